using Carryover.Contracts;
using Carryover.Core;
using Carryover.Planning.Budgets;
using Carryover.Planning.Sites;

namespace Carryover.Jobs;

/// <summary>The stages of a plan with a budget: each site's curve, the sharing, and each site's plan.</summary>
internal sealed class BudgetWork(Budget budget, int sites) : IJobWork
{
    private const int Curves = 0;
    private const int Sharing = 1;
    private const int Plans = 2;

    public Stages Stages => new(new Stage(sites), new Stage(1), new Stage(sites));

    public async Task<byte[]> WorkOut(IUnit unit)
    {
        if (unit.Stage == Sharing)
        {
            var curves = await unit
                .EarlierResults.Of<SiteCurve>(Curves)
                .Select(PointsOf)
                .ToArrayAsync(unit.Cancellation);
            return await unit.Compute(() => Payload.Pack(BudgetSharing.WithHalfSteps(curves, budget).Shares()));
        }

        var site = await unit.Input<SiteTask>(unit.Index);
        if (unit.Stage == Curves)
        {
            return Payload.Pack(await BudgetStages.Curve(site, budget, unit, unit.Cancellation));
        }

        var curve = Needed(await unit.EarlierResults.Of<SiteCurve>(Curves, unit.Index));
        var share = budget with { Amount = (await SharesIn(unit.EarlierResults))[unit.Index] };
        var plan = await BudgetStages.Plan(site, curve, share, unit, unit.Cancellation);
        return await unit.Compute(() => Payload.Pack(plan));
    }

    /// <exception cref="PlanningException">The budget was refused, so there is nothing to write.</exception>
    public static async Task<IAsyncEnumerable<UnitOutcome<SharedPlan>>> PlansIn(IStageResults results)
    {
        await SharesIn(results);
        return results.Of<SharedPlan>(Plans);
    }

    /// <summary>A site that has failed has none.</summary>
    public static CurvePoint[] PointsOf(UnitOutcome<SiteCurve> curve) => curve.Result?.Points() ?? [];

    /// <summary>A unit fails for the same cause as one that it needs.</summary>
    public static T Needed<T>(UnitOutcome<T> earlier)
        where T : class => earlier.Result ?? throw new PlanningException(earlier.Failure!);

    private static async Task<double[]> SharesIn(IStageResults results) =>
        Needed(await results.Of<double[]>(Sharing, 0));
}
