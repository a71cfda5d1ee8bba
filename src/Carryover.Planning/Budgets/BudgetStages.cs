using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Budgets;

/// <summary>A site's plan within its share, with the curve that the share was chosen from.</summary>
internal sealed record SharedPlan(SitePlan Plan, CurvePoint[] Curve);

/// <summary>What a site does before the budget is shared, and after.</summary>
internal static class BudgetStages
{
    public const string Label = "budget";

    private const int MostRepairsOfTheLeast = 2;

    /// <summary>The site's plan for its target is the one that it would get without a budget.</summary>
    public static async Task<SiteCurve> Curve(
        SiteTask site,
        Budget budget,
        IWorkers workers,
        CancellationToken cancellation
    )
    {
        var method = site.Settings.Method is null or StaffingMethod.TotalCost
            ? StaffingMethod.Verified
            : site.Settings.Method.Value;
        var forTheTarget = site with { Settings = site.Settings with { Method = method }, Current = null };
        var planner = await workers.Compute(() => new SitePlanner(forTheTarget, cancellation));
        var search = await workers.Compute(() => planner.ScheduleBy(method));
        var oneTarget = (await planner.Judge(workers)).Outcomes[0];
        var pipeline = site.Pipeline(cancellation) with { IsForABudget = true };
        search ??= await workers.Compute(() =>
            pipeline.Search(planner.Forecast, StaffingMethod.Verified, planner.Like)
        );
        var tracer = await workers.Compute(() =>
            CurveTracer.Traced(search, budget, site.Settings, planner.Forecast.Open)
        );

        // A share at the least has nothing to mend a miss with, so the least meets the report's days beforehand.
        for (int repair = 0; repair < MostRepairsOfTheLeast; repair++)
        {
            var least = await workers.Compute(search.Result);
            var report = (await pipeline.Simulate(planner.Forecast, [least], workers))[0];
            if (!await workers.Compute(() => search.TryRepair(report, least)))
            {
                break;
            }
        }

        return tracer.Curve() with
        {
            OneTarget = oneTarget,
        };
    }

    public static async Task<SharedPlan> Plan(
        SiteTask site,
        SiteCurve curve,
        Budget share,
        IWorkers workers,
        CancellationToken cancellation
    )
    {
        var planner = await workers.Compute(() => new SitePlanner(site, cancellation));
        await workers.Compute(() =>
        {
            planner.ScheduleWithin(new(site.Pipeline(cancellation), planner.Forecast, planner.Like, curve, share));
            return planner;
        });
        var plan = await planner.Judge(workers);
        plan = plan with { Outcomes = [plan.Outcomes[0] with { Label = Label }, curve.OneTarget!] };
        return new(plan, curve.Points());
    }
}
