using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Output.Budgets;
using Carryover.Output.Calendars;
using Carryover.Output.Rosters;
using Carryover.Planning.Sites;

namespace Carryover.Output.Plans;

/// <summary>Writes the files of a plan from its sites' results.</summary>
internal static class PlanOutput
{
    public static async Task Write(
        string[] siteNames,
        IAsyncEnumerable<UnitOutcome<SitePlan>> results,
        OutputFolder folder,
        Summary summary,
        Exports exports = Exports.None,
        Frontier? frontier = null
    )
    {
        var tables = new PlanTables(folder);
        var rosterTables = new RosterTables(folder);
        var rosterExports = new RosterExports(folder, exports);
        var workbook = new PlanWorkbook();
        var report = new PlanReport("Plan", siteNames.Length);
        tables.BeginAll();
        var specialDays = new SpecialDaysTable(folder);
        summary.Warnings.ForEach(warning => tables.AddWarning(site: null, warning));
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
            specialDays.Add(plan.Name, plan.Forecast.SpecialDays);
            if (plan.Roster is { } roster)
            {
                rosterTables.Add(plan.Name, roster);
                rosterExports.Add(plan.Name, roster);
            }

            workbook.Add(plan);
            await report.Add(unit, plan, summary);
        }

        workbook.Save(folder.Create("plan.xlsx"));
        await report.Write(folder, summary, frontier);
        summary.Notes.AddRange(rosterExports.Notes());
    }
}
