using Carryover.Core.Text;
using Carryover.Output.Reports;
using Carryover.Planning.Sites;

namespace Carryover.Output.Plans;

/// <summary>
/// The closing table: each site's hours, cost and service, beside those of the methods that it is compared with.
/// </summary>
internal static class OutcomeSummary
{
    private const int MostSitesShown = 50;

    public static void AddTo(Summary summary, string title, List<(string Site, Outcome[] Outcomes)> sites)
    {
        if (sites.Count == 0)
        {
            return;
        }

        // In a long list, those that need attention are the ones to show.
        var shown =
            sites.Count <= MostSitesShown
                ? sites
                : [.. sites.Where(site => PlanTables.StatusOf(site.Outcomes[0]) != "ok").Take(MostSitesShown)];
        List<string[]> rows =
        [
            .. shown.SelectMany(site =>
                site.Outcomes.Select(
                    (outcome, index) => Row(index == 0 ? site.Site : "", [outcome], index == 0 ? Status(outcome) : "")
                )
            ),
        ];
        if (sites.Count > 1)
        {
            int methods = sites.Max(site => site.Outcomes.Length);
            rows.AddRange(
                Enumerable
                    .Range(0, methods)
                    .Select(index =>
                        Row(
                            index == 0 ? $"All {sites.Count:N0} sites" : "",
                            [
                                .. sites.Select(site =>
                                    site.Outcomes[
                                        Math.Max(0, index - (index == 0 ? 0 : methods - site.Outcomes.Length))
                                    ]
                                ),
                            ],
                            ""
                        )
                    )
            );
        }

        summary.Tables.Add(new(title, ["Site", "Method", "Hours", "Cost", "In time", "Target"], rows, TextColumns: 2));
        int missed = sites.Count(site => !site.Outcomes[0].MeetsTarget());
        summary.Notes.Add(
            sites.TrueForAll(site => site.Outcomes[0].Service.Arrivals == 0) ? "No customers are expected."
            : missed == 0 ? "Every site meets its target."
            : $"{missed:N0} of {sites.Count:N0} sites miss their target."
        );
        if (shown.Count < sites.Count)
        {
            summary.Notes.Add("Only sites that need attention are listed; summary.csv has them all.");
        }

        string[] models = [.. sites.Select(site => site.Outcomes[0].Model).Distinct()];
        summary.Notes.Add(
            models.Length == 1
                ? $"Simulated as: {models[0]}."
                : "Each site is simulated as its history supports; summary.csv names the model."
        );
        List<double> gaps = [.. sites.Select(site => site.Outcomes[0].Gap).OfType<double>()];
        if (gaps.Count > 0 && sites.TrueForAll(site => site.Outcomes[0].UncoveredPeriods == 0))
        {
            summary.Notes.Add(
                gaps.Max() == 0
                    ? "The shifts are proven to be the cheapest that cover the requirements."
                    : $"The shifts are within {Gap(gaps.Max())} of the cheapest that cover the requirements."
            );
        }
    }

    public static string Gap(double gap) => $"{Math.Ceiling(gap * 10_000) / 100:0.00}%";

    private static string Status(Outcome outcome) =>
        $"{outcome.Target} {(outcome.UncoveredPeriods > 0 ? "UNCOVERED" : outcome.MeetsTarget() ? "met" : "MISSED")}";

    private static string[] Row(string site, List<Outcome> outcomes, string status)
    {
        string[] methods = [.. outcomes.Select(PlanTables.MethodOf).Distinct()];
        return
        [
            site,
            methods.Length == 1 ? methods[0] : "mixed",
            $"{outcomes.Sum(outcome => outcome.ScheduledHours):N1}",
            $"{outcomes.Sum(outcome => outcome.Cost):N0}",
            Parts.Percent(Outcome.ServiceOf(outcomes)),
            status,
        ];
    }
}
