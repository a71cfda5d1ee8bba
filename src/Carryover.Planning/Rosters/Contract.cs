namespace Carryover.Planning.Rosters;

/// <summary>A least and a most; null is no most.</summary>
internal readonly record struct Bounds(int Least, int? Most);

/// <summary>Hours worked in a week beyond some are paid a multiple of the wage.</summary>
internal sealed record Overtime(int AfterMinutes, double Pay);

/// <summary>The rules that one person works by. A rule that is null does not apply.</summary>
internal sealed record Contract
{
    /// <summary>Paid minutes in a week, paid leave included.</summary>
    public Bounds? WeekMinutes { get; init; }

    /// <summary>The same over the horizon.</summary>
    public Bounds? Minutes { get; init; }

    /// <summary>The most paid minutes of one shift.</summary>
    public int? DayMinutes { get; init; }

    public int? WeekDays { get; init; }

    /// <summary>The only shifts that may be worked, each with the most of it in the horizon.</summary>
    public IReadOnlyDictionary<string, int?>? Shifts { get; init; }

    public Bounds? DaysRunning { get; init; }

    public int? DaysOffRunning { get; init; }

    public int? MaxWeekends { get; init; }

    public int? RestMinutes { get; init; }

    public int? WeeklyRestMinutes { get; init; }

    public int? StartSpreadMinutes { get; init; }

    public Overtime? Overtime { get; init; }
}
