using Carryover.Core.Text;
using Carryover.Output.Plans;
using Carryover.Output.Reports;
using Carryover.Planning.Budgets;
using Carryover.Planning.Judging;

namespace Carryover.Output.Budgets;

/// <summary>What a budget bought, and who gained and lost against one target for all.</summary>
internal sealed class BudgetSummary(Budget budget, ChainCurve curve, List<PlannedSite> sites)
{
    private const double LastHours = 100;

    // Less than this share of a budget is left over only because shifts come whole.
    private const double LeftOverByRounding = 0.02;
    private const int MostSitesEachWay = 25;

    private readonly List<Outcome> _planned = sites.ConvertAll(site => site.Own);
    private readonly List<Outcome> _oneTarget = sites.ConvertAll(site => site.Outcomes[1]);

    public bool IsOfTotalCost => curve.Points[0].CustomerCost is not null;

    public string Across => budget.IsHours ? "Hours, with overtime" : "Cost, with overtime";

    private double Used => _planned.Sum(budget.UseOf);

    public IEnumerable<string> Warnings()
    {
        if (Used > budget.Amount)
        {
            yield return "the simulation found more overtime than the search allowed for, so the plan takes "
                + $"{budget.InWords(Used)}, over the budget of {budget.InWords(budget.Amount)}; "
                + "leave 'replicates' unset, or lower the budget by the difference";
        }
    }

    public string Lead() =>
        $"The plan uses {budget.InWords(Used)} of the budget of {budget.InWords(budget.Amount)}, with overtime, "
        + $"and serves {Parts.Percent(Outcome.ServiceOf(_planned))} of customers in time. "
        + $"One target for all would take {budget.InWords(_oneTarget.Sum(budget.UseOf))} "
        + $"and serve {Parts.Percent(Outcome.ServiceOf(_oneTarget))}.";

    public IEnumerable<string> Notes()
    {
        double hours = _planned.Sum(own => own.ScheduledHours + own.Service.OvertimeHours);
        double least = curve.Points[0].Labor().PaidHours;
        double most = curve.Points[^1].Labor().PaidHours;
        double last = Math.Min(LastHours, Math.Min(hours, most) - least);
        if (last >= 1)
        {
            yield return $"The last {last:N0} hours bought "
                + $"{Between(Math.Min(hours, most) - last, Math.Min(hours, most))}.";
        }

        double next = Math.Min(LastHours, most - hours);
        if (next >= 1)
        {
            yield return $"The next {next:N0} would buy {Between(hours, hours + next)}.";
        }

        yield return "The least that keeps the floors and rules is "
            + $"{budget.InWords(Math.Ceiling(budget.RoomFor(curve.Points[0])))}.";
        if (Used < (1 - LeftOverByRounding) * budget.Amount)
        {
            string cause = IsOfTotalCost
                ? "would cost more than they save"
                : "would serve hardly anybody sooner, or the rules allow none";
            yield return "The rest is not spent: "
                + $"{(next >= 1 ? "no further whole shift was found that fits" : $"further hours {cause}")}.";
        }
    }

    /// <summary>The chain's curve, the plan, and one target for all.</summary>
    public Points[] Chart() =>
        [
            new(
                "Best for each budget",
                Stroke.Line,
                [.. curve.Points.Select(point => (budget.UseOf(point.Labor()), Height(point), ""))]
            )
            {
                HasDots = false,
            },
            new("", Stroke.Line, [(Used, Height(_planned), "This plan")], IsJoined: false),
            new("", Stroke.Dash, [(_oneTarget.Sum(budget.UseOf), Height(_oneTarget), "One target")], IsJoined: false),
        ];

    /// <summary>From those that gained most service to those that lost most; of a large chain, both ends.</summary>
    public SummaryTable GainsAndLosses()
    {
        var ordered = sites.OrderByDescending(site => Points(site)).ToList();
        if (ordered.Count > 2 * MostSitesEachWay)
        {
            ordered.RemoveRange(MostSitesEachWay, ordered.Count - (2 * MostSitesEachWay));
        }

        return new(
            "",
            ["Site", "Hours", "Change", "In time", "Change,\npoints", "Customers\nin time"],
            [.. ordered.Select(Row)]
        );

        static double Points(PlannedSite site) =>
            100 * (site.Own.Service.ServiceLevel.Value - site.Outcomes[1].Service.ServiceLevel.Value);

        static string[] Row(PlannedSite site) =>
            [
                site.Name,
                $"{site.Own.ScheduledHours:N0}",
                $"{site.Own.ScheduledHours - site.Outcomes[1].ScheduledHours:+#,0;−#,0;0}",
                Parts.Percent(site.Own.Service.ServiceLevel.Value),
                $"{Points(site):+0.0;−0.0;0.0}",
                $"{Points(site) / 100 * site.Own.Service.Arrivals:+#,0;−#,0;0}",
            ];
    }

    private double Height(CurvePoint point) => IsOfTotalCost ? -point.Value() : 100 * point.InTime / point.Arrivals;

    private double Height(List<Outcome> outcomes) =>
        IsOfTotalCost ? outcomes.Sum(outcome => outcome.TotalCost() ?? 0) : 100 * Outcome.ServiceOf(outcomes);

    private string Between(double fromHours, double toHours)
    {
        if (IsOfTotalCost)
        {
            return $"{-Change(point => point.CustomerCost!.Value):N0} less in customers' cost, "
                + $"for {Change(point => point.Labor().Cost):N0} in pay";
        }

        double customers = Change(point => point.InTime);
        return $"{customers:N0} more customers served in time "
            + $"({100 * customers / curve.Points[0].Arrivals:0.0#} points)";

        double Change(Func<CurvePoint, double> figure) => curve.At(toHours, figure) - curve.At(fromHours, figure);
    }
}
