using Carryover.Planning.Judging;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;
using Carryover.Planning.Verifying;

namespace Carryover.Planning.Budgets;

/// <summary>One staffing of a site: what it takes and what it gives.</summary>
/// <param name="Scheduled">Its shifts.</param>
/// <param name="Overtime">As simulated.</param>
/// <param name="Arrivals">Customers who come.</param>
/// <param name="InTime">Those served in time.</param>
/// <param name="CustomerCost">Null where the aim is service, not total cost.</param>
internal sealed record CurvePoint(Labor Scheduled, Labor Overtime, double Arrivals, double InTime, double? CustomerCost)
{
    public Labor Labor() => Scheduled + Overtime;

    public CurvePoint HalfwayTo(CurvePoint next) =>
        new(
            Half(Scheduled + next.Scheduled),
            Half(Overtime + next.Overtime),
            (Arrivals + next.Arrivals) / 2,
            (InTime + next.InTime) / 2,
            (CustomerCost + next.CustomerCost) / 2
        );

    /// <summary>What the sharing makes greatest.</summary>
    public double Value() => CustomerCost is { } cost ? -(cost + Labor().Cost) : InTime;

    private static Labor Half(Labor both) => new(both.PaidHours / 2, both.Cost / 2);
}

/// <summary>A point, and what is needed to plan on from it.</summary>
/// <param name="Point">Its figures.</param>
/// <param name="Price">Of service, at which it was found.</param>
/// <param name="Snapshot">Its shifts.</param>
internal sealed record CurveStep(CurvePoint Point, double Price, Snapshot Snapshot);

/// <summary>A site's service against its cost.</summary>
/// <param name="Steps">From the least that keeps its rules; each uses more and gives more than the one before.</param>
/// <param name="Unnamed">The shifts that the search for its target found.</param>
internal sealed record SiteCurve(CurveStep[] Steps, ScheduledShift[] Unnamed)
{
    /// <summary>The site's plan for its own target, as it would be without a budget.</summary>
    public Outcome? OneTarget { get; init; }

    /// <summary>False where even the best staffing that was found misses it, as with too few people.</summary>
    public bool KeepsItsFloor { get; init; }

    public CurvePoint[] Points() => Array.ConvertAll(Steps, step => step.Point);
}
