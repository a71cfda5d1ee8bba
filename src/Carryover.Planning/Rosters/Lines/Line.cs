namespace Carryover.Planning.Rosters.Lines;

/// <summary>One person's shifts over the horizon.</summary>
/// <param name="Choices">For each day, the place of the shift among the person's offers, or <see cref="Off"/>.</param>
/// <param name="Cost">Of everything that depends on this person alone.</param>
internal sealed record Line(int[] Choices, double Cost)
{
    public const int Off = -1;

    /// <summary>For each day, the minutes at which the breaks start.</summary>
    public int[][] BreakStarts { get; init; } = [];

    public bool IsSameAs(Line other) =>
        Choices.AsSpan().SequenceEqual(other.Choices)
        && BreakStarts.Zip(other.BreakStarts).All(day => day.First.AsSpan().SequenceEqual(day.Second));
}

/// <summary>What a roster's aims count for against each other, in the search's own unit.</summary>
/// <param name="Money">One unit of pay.</param>
/// <param name="Weight">One unit of the requests' weights.</param>
/// <param name="WorstFault">The dearest single fault, such as an open shift. Rules outweigh it many times.</param>
internal sealed record Exchange(double Money, double Weight, double WorstFault)
{
    /// <summary>A limit on a shift's use holds even against guaranteed hours, which can be paid instead.</summary>
    public double BrokenLimit => 1e5 * WorstFault;

    public double MissedLeast(int minutes) => minutes <= 0 ? 0 : (200 + (10.0 * minutes)) * WorstFault;
}

/// <summary>A person's even part of a site's work.</summary>
internal readonly record struct FairShare(double Minutes, double Weekends);
