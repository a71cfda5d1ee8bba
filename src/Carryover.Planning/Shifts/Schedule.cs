using Carryover.Core.Simulation;

namespace Carryover.Planning.Shifts;

/// <summary>A break, in real minutes from the timeline's start.</summary>
/// <param name="StartMinute">When it begins.</param>
/// <param name="EndMinute">When it ends.</param>
public readonly record struct ScheduledBreak(int StartMinute, int EndMinute);

/// <summary>Some people who work the same hours and take the same breaks.</summary>
/// <param name="Type">The name of the shift type.</param>
/// <param name="StartMinute">
/// Real minutes from the timeline's start; negative for a night shift that began the day before.
/// </param>
/// <param name="EndMinute">When it ends.</param>
/// <param name="Breaks">In order.</param>
/// <param name="Count">How many people.</param>
/// <param name="PaidMinutes">For each of them.</param>
public sealed record ScheduledShift(
    string Type,
    int StartMinute,
    int EndMinute,
    ScheduledBreak[] Breaks,
    int Count,
    int PaidMinutes
)
{
    /// <summary>Equal for shifts that differ only in how many work them.</summary>
    internal (string Type, int StartMinute, int EndMinute, int PaidMinutes, string Breaks) Pattern() =>
        (Type, StartMinute, EndMinute, PaidMinutes, string.Join(' ', Breaks));
}

/// <summary>Shifts that cover a site's requirements, with the evidence of how good they are.</summary>
/// <param name="Shifts">In order of start.</param>
/// <param name="OnDuty">People on duty and off break throughout each open period.</param>
/// <param name="Uncovered">Periods left short, because no shift reaches them or a limit forbids it.</param>
/// <param name="PaidHours">Of all shifts.</param>
/// <param name="Cost">Of all shifts.</param>
/// <param name="Gap">
/// The share of the cost that a better schedule could save at most; 0 where it is proven optimal.
/// </param>
public sealed record Schedule(
    ScheduledShift[] Shifts,
    int[] OnDuty,
    int[] Uncovered,
    double PaidHours,
    double Cost,
    double Gap
)
{
    /// <summary>For each of the shifts, the cost of one person on it.</summary>
    internal double[] CostEach { get; init; } = [];

    /// <summary>Who is on duty when, where the shifts have people who differ in pace.</summary>
    internal Lineup? Lineup { get; init; }
}
