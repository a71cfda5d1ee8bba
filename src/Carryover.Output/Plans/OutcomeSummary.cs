using Carryover.Core.Requirements;
using Carryover.Core.Text;
using Carryover.Output.Reports;
using Carryover.Planning.Judging;

namespace Carryover.Output.Plans;

/// <summary>Hours, cost and service, beside those of the other methods and of today's schedule.</summary>
internal static class OutcomeSummary
{
    private const int MostSitesShown = 50;

    public static string[] FigureNames { get; } = ["Hours", "Cost", "In time", "Worst day", "Worst period"];

    public static void AddTo(Summary summary, string title, List<PlannedSite> sites)
    {
        if (sites.Count == 0)
        {
            return;
        }

        // In a long list, those that need attention are the ones to show.
        var shown =
            sites.Count <= MostSitesShown
                ? sites
                : [.. sites.Where(site => site.Own.Status() != Status.Ok).Take(MostSitesShown)];
        List<string[]> rows = [];
        foreach (var site in shown)
        {
            rows.Add([site.Name, .. Figures([site.Own]), $"{site.Own.Target} {Verdict(site.Own)}"]);
            rows.AddRange(
                site.Outcomes.Skip(1)
                    .Append(site.Current)
                    .OfType<Outcome>()
                    .Select(other => (string[])["", .. Figures([other]), Verdict(other).ToLowerInvariant()])
            );
        }

        if (sites.Count > 1)
        {
            rows.AddRange(
                ByMethod(sites)
                    .Select(
                        (outcomes, index) =>
                            (string[])[index == 0 ? $"All {sites.Count:N0} sites" : "", .. Figures(outcomes), ""]
                    )
            );
        }

        summary.Tables.Add(new(title, ["Site", "Method", .. FigureNames, "Target"], rows, TextColumns: 2));
        summary.Headline.AddRange([Totals(title, sites), Headline(sites), .. AgainstCurrent(sites)]);
        summary.Notes.Add(Headline(sites));
        summary.Notes.AddRange(ConfidenceNote.Of(sites));
        summary.Notes.AddRange(TurnedAway(sites));
        if (shown.Count < sites.Count)
        {
            summary.Notes.Add("Only sites that need attention are listed; summary.csv has them all.");
        }

        string[] models = [.. sites.Select(site => site.Own.Model).Distinct()];
        summary.Notes.AddRange(AgainstCurrent(sites));
        summary.Notes.AddRange(MoneyNotes.Of(sites));
        summary.Notes.Add(
            models.Length == 1
                ? $"Simulated as: {models[0]}."
                : "Each site is simulated as its history supports; summary.csv names the model."
        );
        summary.Notes.AddRange(HowCheap(sites));
    }

    /// <summary>
    /// Each method's outcomes over all sites. A site with fewer comparisons counts with its own plan instead.
    /// </summary>
    public static IEnumerable<List<Outcome>> ByMethod(List<PlannedSite> sites)
    {
        yield return sites.ConvertAll(site => site.Own);
        for (int fromLast = sites.Max(site => site.Outcomes.Length) - 1; fromLast > 0; fromLast--)
        {
            yield return sites.ConvertAll(site => site.Outcomes[Math.Max(0, site.Outcomes.Length - fromLast)]);
        }

        if (sites.TrueForAll(site => site.Current is not null))
        {
            yield return sites.ConvertAll(site => site.Current!);
        }
    }

    /// <summary>The method, then what <see cref="FigureNames"/> names.</summary>
    public static string[] Figures(List<Outcome> outcomes)
    {
        string[] methods = [.. outcomes.Select(Labels.Method).Distinct()];
        return
        [
            methods.Length == 1 ? methods[0] : "mixed",
            $"{outcomes.Sum(outcome => outcome.ScheduledHours):N1}",
            $"{outcomes.Sum(outcome => outcome.Cost):N0}",
            Parts.Percent(Outcome.ServiceOf(outcomes)),
            Labels.WorstDay(outcomes),
            Labels.WorstPeriod(outcomes),
        ];
    }

    /// <summary>Over the sites whose current schedule is known, if any is.</summary>
    public static IEnumerable<string> AgainstCurrent(List<PlannedSite> sites)
    {
        var compared = sites.FindAll(site => site.Current is not null);
        if (compared.Count > 0)
        {
            string where = compared.Count < sites.Count ? $" of {Words.Count(compared.Count, "site")}" : "";
            yield return $"Against the current schedule{where}, "
                + $"{Difference(compared.ConvertAll(site => site.Own), compared.ConvertAll(site => site.Current!))}.";
        }
    }

    public static string Difference(List<Outcome> plan, List<Outcome> current)
    {
        double costNow = current.Sum(outcome => outcome.Cost);
        double saved = costNow - plan.Sum(outcome => outcome.Cost);
        double hours = plan.Sum(outcome => outcome.ScheduledHours) - current.Sum(outcome => outcome.ScheduledHours);
        string share = costNow > 0 ? $"{Parts.Percent(Math.Abs(saved) / costNow)}, " : "";
        string money = saved >= 0 ? $"saves {saved:N0}" : $"costs {-saved:N0} more";
        return $"the plan {money} ({share}{hours:+#,0.#;−#,0.#;0} hours) and serves "
            + $"{Parts.Percent(Outcome.ServiceOf(plan))} in time "
            + $"instead of {Parts.Percent(Outcome.ServiceOf(current))}";
    }

    private static string Verdict(Outcome outcome) =>
        outcome.Status() switch
        {
            Status.Ok => "met",
            Status.BelowTarget => outcome.IsByMoney ? "below" : "MISSED",
            _ => "UNCOVERED",
        };

    private static string Totals(string title, List<PlannedSite> sites)
    {
        var outcomes = sites.ConvertAll(site => site.Own);
        return $"{title}: {outcomes.Sum(outcome => outcome.ScheduledHours):#,0.#} hours, "
            + $"with {Parts.Percent(Outcome.ServiceOf(outcomes))} served in time.";
    }

    private static string Headline(List<PlannedSite> sites)
    {
        if (sites.TrueForAll(site => site.Own.Service.Arrivals == 0))
        {
            return "No customers are expected.";
        }

        int missed = sites.Count(site => !site.Own.MeetsTarget());
        int uncovered = sites.Count(site => site.Own.Status() == Status.Uncovered);
        string onTarget =
            missed == 0
                ? "Every site meets its target."
                : $"{missed:N0} of {sites.Count:N0} sites miss their target or their floor.";
        if (sites.TrueForAll(site => site.Own.IsByMoney))
        {
            onTarget =
                "This plan is by money, so the target is only a yardstick: "
                + $"{sites.Count - missed:N0} of {sites.Count:N0} sites meet it.";
        }
        return uncovered == 0
            ? onTarget
            : $"{onTarget} Periods are left short of staff at {Words.Count(uncovered, "site")}.";
    }

    private static IEnumerable<string> TurnedAway(List<PlannedSite> sites)
    {
        double customers = sites.Sum(site => site.Own.Service.Arrivals * site.Own.Service.TurnedAway);
        if (customers > 0)
        {
            double share = customers / sites.Sum(site => site.Own.Service.Arrivals);
            yield return $"A full waiting room turns away {Parts.Percent(share)} of customers ({customers:N0}); "
                + "they count as not served in time.";
        }
    }

    private static IEnumerable<string> HowCheap(List<PlannedSite> sites)
    {
        var covered = sites
            .Select(site => site.Own)
            .Where(own => own.UncoveredPeriods == 0 && !own.IsByMoney)
            .ToLookup(own => own.Method == StaffingMethod.Verified);
        if (sites.Exists(site => site.Own.IsByMoney))
        {
            yield return "A plan by money is the best that the search found; a better one may exist.";
        }

        if (covered[true].Any())
        {
            yield return "A verified plan is the cheapest that the search found; a cheaper one may exist.";
        }

        if (covered[false].Max(own => own.Gap) is { } gap && sites.TrueForAll(site => site.Own.UncoveredPeriods == 0))
        {
            string shifts = covered[true].Any() ? "The other plans' shifts" : "The shifts";
            yield return gap == 0
                ? $"{shifts} are proven to be the cheapest that cover the requirements."
                : $"{shifts} are within {Labels.Gap(gap)} of the cheapest that cover the requirements.";
        }
    }
}
