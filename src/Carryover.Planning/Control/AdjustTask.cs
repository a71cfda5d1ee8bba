using Carryover.Core.Forecasting;
using Carryover.Core.Time;
using Carryover.Planning.Rosters;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Control;

/// <summary>Somebody who does not come, or comes late.</summary>
/// <param name="Person">Null in a plan without people.</param>
/// <param name="Shift">Its place among the task's shifts; null for a person who has none today.</param>
/// <param name="ArrivesAt">A minute on the day's timeline; null if they do not come at all.</param>
internal sealed record Absence(string? Person, int? Shift, int? ArrivesAt);

/// <summary>What the rules of a site's people need to know beyond the day.</summary>
/// <param name="Horizon">The whole plan's.</param>
/// <param name="People">All of the site's.</param>
/// <param name="OtherDays">The shifts that start on the plan's other days, on <paramref name="Horizon"/>.</param>
internal sealed record RosterAround(Timeline Horizon, Person[] People, WorkedShift[] OtherDays);

/// <summary>All that goes into adjusting one site's day. Minutes are on the timeline of that day alone.</summary>
/// <param name="Name">The site.</param>
/// <param name="Settings">Its own.</param>
/// <param name="Planned">The plan's forecast of the day, never an updated one; see <see cref="PlanDays"/>.</param>
/// <param name="Actuals">What has come.</param>
/// <param name="Shifts">As they stand, with any that runs in from the night before.</param>
/// <param name="Seed">Picks the simulated customers.</param>
internal sealed record AdjustTask(
    string Name,
    SiteSettings Settings,
    Forecast Planned,
    Actuals Actuals,
    WorkedShift[] Shifts,
    long Seed
)
{
    /// <summary>Those that the shifts do not show yet.</summary>
    public Absence[] Absences { get; init; } = [];

    /// <summary>The day's earlier changes, which the shifts show already.</summary>
    public Change[] Earlier { get; init; } = [];

    /// <summary>Null in a plan without people.</summary>
    public RosterAround? Roster { get; init; }

    /// <summary>Scales the simulation behind each decision.</summary>
    public double Effort { get; init; } = 1;
}
