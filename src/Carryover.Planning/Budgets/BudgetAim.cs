using Carryover.Core.Requirements;
using Carryover.Planning.Judging;
using Carryover.Planning.Sites;
using Carryover.Planning.Verifying;

namespace Carryover.Planning.Budgets;

/// <summary>Turns a site's search from its target to what a budget is spent for.</summary>
internal sealed class BudgetAim
{
    private readonly ScheduleEvaluator _evaluator;
    private readonly Budget _budget;

    public BudgetAim(IOpenSearch search, Budget budget, SiteSettings settings, bool[] open)
    {
        _evaluator = search.Evaluator;
        _budget = budget;
        Costs = settings.Method == StaffingMethod.TotalCost ? settings.CustomerCosts() : null;
        _evaluator.Aims.HoldTo(Goal.FloorsOf(open, settings));
        if (budget.IsHours && Costs is null && search.Reshaping is Reshaping shifts)
        {
            shifts.CountHoursAlone();
        }
    }

    /// <summary>Null where the aim is the most customers in time.</summary>
    public CustomerCosts? Costs { get; }

    public void SetPrice(double price) => _evaluator.Worth = new(Costs, price);

    public double RoomFor(Evaluation tried) => _budget.RoomFor(PointOf(tried));

    public CurvePoint PointOf(Evaluation tried)
    {
        var (total, replicates) = (tried.Tally.Total, tried.Tally.Replicates);
        return new(
            new(tried.Schedule.PaidHours, tried.Schedule.Cost),
            new(total.OvertimeHours(replicates), _evaluator.OvertimeCost(tried.Tally)),
            total.InTime.Whole / replicates,
            total.InTime.Part / replicates,
            Costs?.Of(total) / replicates
        );
    }
}
