using Carryover.Core.Time;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Rosters;

/// <summary>One person's shift, or an open one.</summary>
/// <param name="Person">Their place among the roster's people; null for an open shift.</param>
/// <param name="Shift">With a count of 1.</param>
/// <param name="Cost">With overtime pay; for an open shift, at the site's wage.</param>
internal sealed record RosteredShift(int? Person, ScheduledShift Shift, double Cost);

/// <summary>One person's week.</summary>
/// <param name="FirstDay">Of the week, which may begin before the horizon.</param>
/// <param name="PaidHours">Of the roster's shifts.</param>
/// <param name="LeastHours">Null where the contract has none.</param>
/// <param name="MostHours">Likewise.</param>
/// <param name="Shifts">How many.</param>
/// <param name="Weekends">Those worked whose first worked day is in this week.</param>
/// <param name="RequestsMet">Of this week's dates.</param>
/// <param name="RequestsMissed">Likewise.</param>
/// <param name="LeaveHours">Paid time off.</param>
/// <param name="UnworkedHours">Guaranteed, and so paid, but not worked.</param>
internal sealed record PersonWeek(
    DateOnly FirstDay,
    double PaidHours,
    double? LeastHours,
    double? MostHours,
    int Shifts,
    int Weekends,
    int RequestsMet,
    int RequestsMissed,
    double LeaveHours,
    double UnworkedHours
);

/// <summary>What a roster's files show of a person.</summary>
internal sealed record RosteredPerson(
    string Name,
    string? Contract,
    string? Email,
    PersonWeek[] Weeks,
    DateOnly[] DaysOfTimeOff
);

/// <summary>Who works when.</summary>
/// <param name="Timeline">The horizon.</param>
/// <param name="People">In the order of their file.</param>
/// <param name="Shifts">Those that start within the horizon, in order of start, open ones too.</param>
/// <param name="UnworkedCost">Of guaranteed hours that are not worked.</param>
internal sealed record Roster(Timeline Timeline, RosteredPerson[] People, RosteredShift[] Shifts, double UnworkedCost)
{
    /// <summary>For given shifts: the sum of the roster's weights and of missed requests.</summary>
    public double? Score { get; init; }

    /// <summary>No roster has a lower score or, where there is no score, a lower cost. Null if none is known.</summary>
    public double? LowerBound { get; init; }

    /// <summary>Given shifts that have more people than were asked for.</summary>
    public int ExtraShifts { get; init; }

    /// <summary>What it lacks and what would help, and people whose rules contradict each other.</summary>
    public string[] Warnings { get; init; } = [];

    /// <summary>Of the shifts that have a person, and of guaranteed hours.</summary>
    public double Cost() => Shifts.Where(shift => shift.Person is not null).Sum(shift => shift.Cost) + UnworkedCost;
}
