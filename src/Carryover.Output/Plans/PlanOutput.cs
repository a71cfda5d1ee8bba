using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Output.Reports;
using Carryover.Planning.Sites;

namespace Carryover.Output.Plans;

/// <summary>
/// What is kept of a site once its rows are written: its lines of the summary, and its section of the report if it has
/// one.
/// </summary>
internal sealed record PlannedSite(int Unit, string Name, Outcome[] Outcomes, string? Section);

/// <summary>Writes the files of a plan from its sites' results, holding one site's periods at a time.</summary>
internal static class PlanOutput
{
    // Past these numbers of sites, the report's sections start folded, then have coarser charts, then are only for
    // those that need attention.
    private const int MostUnfolded = 12,
        MostInFullDetail = 200,
        MostSections = 1000;

    public static async Task Write(
        string[] siteNames,
        IAsyncEnumerable<UnitOutcome<SitePlan>> results,
        OutputFolder folder,
        Summary summary
    )
    {
        var (tables, workbook) = (new PlanTables(folder), new PlanWorkbook());

        // Every file is replaced even if it gets no row, so that none is left over from an earlier plan.
        _ = (
            tables.Forecast,
            tables.Requirements,
            tables.Shifts,
            tables.Staffing,
            tables.Service,
            tables.Summary,
            tables.Uncovered,
            tables.Warnings
        );
        summary.Warnings.ForEach(warning => tables.Warnings.Text(null).Text(warning).EndRow());
        List<PlannedSite> sites = [];
        var (title, sections) = ("Plan", 0);
        await foreach (var (unit, plan, failure) in results)
        {
            if (plan is null)
            {
                tables.AddFailure(siteNames[unit], failure!);
                workbook.AddFailure(siteNames[unit], failure!);
                summary.Failures.Add($"{siteNames[unit]}: {failure}");
                continue;
            }

            tables.Add(plan);
            workbook.Add(plan);
            bool hasSection =
                (siteNames.Length <= MostSections || plan.Warnings.Length > 0) && sections++ < MostSections;
            sites.Add(
                new(
                    unit,
                    plan.Name,
                    plan.Outcomes,
                    hasSection
                        ? await Html.Render(
                            SiteView.Section(
                                plan,
                                unit,
                                siteNames.Length <= MostUnfolded,
                                siteNames.Length <= MostInFullDetail ? 700 : 175
                            )
                        )
                        : null
                )
            );
            summary.Warnings.AddRange(plan.Warnings.Select(warning => $"{plan.Name}: {warning}"));
            var timeline = plan.Forecast.Timeline;
            title =
                $"Plan for {timeline.FirstDay:ddd yyyy-MM-dd} to "
                + $"{timeline.FirstDay.AddDays(timeline.Days - 1):ddd yyyy-MM-dd}";
        }

        OutcomeSummary.AddTo(summary, title, sites.ConvertAll(site => (site.Name, site.Outcomes)));
        workbook.Save(folder.Create("plan.xlsx"));
        await Html.WriteReport(folder, title, PlanView.Report(sites, summary));
    }
}
