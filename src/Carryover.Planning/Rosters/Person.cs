using Carryover.Core.Time;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Rosters;

/// <summary>A stretch that somebody cannot work. Its paid hours are spread evenly over the dates it touches.</summary>
internal sealed record TimeOff(WrittenTime Start, WrittenTime End, double PaidHours);

/// <summary>A wish to work, or not to work, a shift on a date; a null shift is any.</summary>
internal sealed record ShiftRequest(DateOnly Date, string? Shift, bool Wants, double Weight)
{
    public bool IsMetBy(string? worked) => Wants == (worked is not null && (Shift is null || Shift == worked));
}

/// <summary>Somebody who can be rostered. None of this may reach a log, a trace or a metric.</summary>
internal sealed record Person(string Name, Contract Contract)
{
    public string? ContractName { get; init; }

    /// <summary>Null for the site's.</summary>
    public double? Wage { get; init; }

    /// <summary>How fast they serve, in percent of the history's speed.</summary>
    public int Pace { get; init; } = Core.Forecasting.Pace.Usual;

    public string[] Skills { get; init; } = [];

    /// <summary>A shift has to lie wholly within these times; null for any.</summary>
    public WeeklyTimes? Available { get; init; }

    public string? Email { get; init; }

    /// <summary>The first date on which a shift may start.</summary>
    public DateOnly? From { get; init; }

    /// <summary>The last such date.</summary>
    public DateOnly? Until { get; init; }

    public TimeOff[] TimeOff { get; init; } = [];

    public ShiftRequest[] Requests { get; init; } = [];

    /// <summary>Shifts that are pinned, and those worked before the plan.</summary>
    public GivenShift[] Fixed { get; init; } = [];

    public override string ToString() => nameof(Person);
}
