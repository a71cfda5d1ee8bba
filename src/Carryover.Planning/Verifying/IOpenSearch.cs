using Carryover.Planning.Rosters.Lines;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Verifying;

/// <summary>A staffing that a search found, in a form that can be stored and taken up again.</summary>
/// <param name="Shifts">At a site without people.</param>
/// <param name="Lines">At a site with people, one for each.</param>
internal sealed record Snapshot(ScheduledShift[] Shifts, Line[] Lines)
{
    public static Snapshot Of(Evaluation found) =>
        found.Team is { } team ? new([], team.Lines) : new(found.Schedule.Shifts, []);
}

/// <summary>A search that others may take further, with shifts alone or with people.</summary>
internal interface IOpenSearch : IVerifiedPlan
{
    ScheduleEvaluator Evaluator { get; }

    IReshaping Reshaping { get; }

    Checks Checks { get; }

    /// <summary>What <see cref="IVerifiedPlan.Result"/> is made from.</summary>
    Evaluation Found { get; set; }

    /// <summary>The shifts that a roster's search began from, or else those that were found.</summary>
    ScheduledShift[] Unnamed { get; }

    Evaluation Restored(Snapshot snapshot);

    /// <summary>Drops what can go while the goals hold.</summary>
    Evaluation Trimmed(Evaluation found);
}
