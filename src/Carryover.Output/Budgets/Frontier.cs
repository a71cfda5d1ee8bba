using Carryover.Core;
using Carryover.Output.Plans;
using Carryover.Planning.Budgets;
using Carryover.Planning.Sites;

namespace Carryover.Output.Budgets;

/// <summary>Writes each site's curve as its plan passes by, and keeps what the report says of the budget.</summary>
internal sealed class Frontier(Budget budget, OutputFolder folder)
{
    private readonly List<CurvePoint[]> _curves = [];

    private CsvFile Table =>
        folder.Table(
            "frontier.csv",
            "site",
            "scheduled_hours",
            "cost",
            "service_level",
            "chosen",
            "overtime_hours",
            "customer_cost"
        );

    public async IAsyncEnumerable<UnitOutcome<SitePlan>> Through(IAsyncEnumerable<UnitOutcome<SharedPlan>> results)
    {
        _ = Table;
        await foreach (var (unit, shared, failure) in results)
        {
            if (shared is not null)
            {
                Add(shared);
            }

            yield return new(unit, shared?.Plan, failure);
        }
    }

    /// <summary>Null if no site has a plan.</summary>
    public BudgetSummary? Summary(List<PlannedSite> sites) =>
        sites.Count == 0 ? null : new(budget, new([.. _curves], budget), sites);

    private void Add(SharedPlan shared)
    {
        _curves.Add(shared.Curve);
        var own = shared.Plan.Outcomes[0];
        var chosen = new CurvePoint(
            new(own.ScheduledHours, own.ShiftCost!.Value),
            new(own.Service.OvertimeHours, own.Cost - own.ShiftCost.Value),
            own.Service.Arrivals,
            own.Service.Arrivals * own.Service.ServiceLevel.Value,
            shared.Curve[0].CustomerCost is null ? null : own.CustomerCost
        );
        var others = shared.Curve.Where(point =>
            Math.Abs(budget.UseOf(point.Scheduled) - budget.UseOf(chosen.Scheduled)) > 1e-6
        );
        foreach (var point in others.Append(chosen).OrderBy(point => budget.UseOf(point.Labor())))
        {
            Table
                .Text(shared.Plan.Name)
                .Numbers([point.Scheduled.PaidHours, point.Labor().Cost], 2)
                .Number(point.Arrivals > 0 ? point.InTime / point.Arrivals : 1, 4)
                .Text(ReferenceEquals(point, chosen) ? "true" : "false")
                .Number(point.Overtime.PaidHours, 2)
                .Number(point.CustomerCost, 2)
                .EndRow();
        }
    }
}
