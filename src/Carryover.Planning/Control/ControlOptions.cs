namespace Carryover.Planning.Control;

/// <summary>What a manager may change during the day, and what that costs.</summary>
internal sealed record ControlOptions
{
    /// <summary>Nothing changes sooner than this after now.</summary>
    public int NoticeMinutes { get; init; } = 30;

    public bool MoveBreaks { get; init; } = true;

    /// <summary>The most by which a shift may grow; 0 for not at all.</summary>
    public int ExtendMinutes { get; init; } = 120;

    public bool CallIn { get; init; } = true;

    public bool SendHome { get; init; } = true;

    /// <summary>The multiple of the wage for time that was not on the schedule.</summary>
    public double ExtraPay { get; init; } = 1.5;

    /// <summary>The share of the wage that somebody who goes home keeps.</summary>
    public double UnworkedPay { get; init; } = 0.5;

    /// <summary>The most actions at one moment.</summary>
    public int MaxChanges { get; init; } = 6;
}
