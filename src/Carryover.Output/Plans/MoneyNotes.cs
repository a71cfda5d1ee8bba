using Carryover.Core.Text;
using Carryover.Planning.Judging;

namespace Carryover.Output.Plans;

/// <summary>What a plan's service costs its customers, and what its target says of that cost.</summary>
internal static class MoneyNotes
{
    public static IEnumerable<string> Of(List<PlannedSite> sites) => [.. TotalCost(sites), .. ImpliedCost(sites)];

    /// <summary>Where every site has a price on waiting.</summary>
    public static IEnumerable<string> TotalCost(List<PlannedSite> sites)
    {
        if (sites.Count == 0 || sites.Exists(site => site.Own.CustomerCost is null))
        {
            yield break;
        }

        var methods = OutcomeSummary.ByMethod(sites).ToList();
        var own = methods[0];
        var others = methods
            .Skip(1)
            .Select(outcomes => $"{OutcomeSummary.Figures(outcomes)[0]} {Total(outcomes):N0}")
            .ToList();
        yield return $"The total cost is {Total(own):N0}: {own.Sum(outcome => outcome.Cost):N0} in pay and "
            + $"{own.Sum(outcome => outcome.CustomerCost):N0} in waiting and lost "
            + $"customers{(others.Count > 0 ? $" (against {Words.List(others)})" : "")}.";

        static double? Total(List<Outcome> outcomes) => outcomes.Sum(outcome => outcome.TotalCost());
    }

    /// <summary>Also in paid hours, which says something where no wage is set.</summary>
    public static IEnumerable<string> ImpliedCost(List<PlannedSite> sites)
    {
        var implying = sites
            .Select(site => site.Own)
            .Where(own => own.ImpliedWaitingCost is not null && own.ShiftCost > 0)
            .OrderBy(own => own.ImpliedWaitingCost)
            .ToList();
        if (implying.Count == 0)
        {
            yield break;
        }

        var middle = implying[implying.Count / 2];
        double cost = middle.ImpliedWaitingCost!.Value;
        double paidHours = cost * middle.ScheduledHours / middle.ShiftCost!.Value;
        string range =
            implying.Count > 1
                ? $"; by site from {Rounded(implying[0].ImpliedWaitingCost!.Value)} "
                    + $"to {Rounded(implying[^1].ImpliedWaitingCost!.Value)}"
                : "";
        string inHours = $"{Rounded(paidHours)} paid hours";
        string amount = Rounded(cost) == Rounded(paidHours) ? inHours : $"{Rounded(cost)} ({inHours})";
        yield return $"The target implies that an hour of one customer's waiting costs about {amount}{range}.";
    }

    /// <summary>To about two figures.</summary>
    private static string Rounded(double value) =>
        value.ToString($"N{Math.Clamp(1 - (int)Math.Floor(Math.Log10(value)), 0, 6)}");
}
