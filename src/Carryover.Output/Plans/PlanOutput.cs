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
        await foreach (var ((unit, plan, failure), rows, section) in results.AwaitInOrder(one => Draft(one, report)))
        {
            if (plan is null)
            {
                tables.AddFailure(siteNames[unit], failure!);
                workbook.AddFailure(siteNames[unit], failure!);
                summary.Failures.Add($"{siteNames[unit]}: {failure}");
                continue;
            }

            rows.MoveTo(folder);
            specialDays.Add(plan.Name, plan.Forecast.SpecialDays);
            if (plan.Roster is { } roster)
            {
                rosterTables.Add(plan.Name, roster);
                rosterExports.Add(plan.Name, roster);
            }

            workbook.Add(plan);
            report.Add(unit, plan, section, summary);
        }

        workbook.Save(folder.Create("plan.xlsx"));
        await report.Write(folder, summary, frontier);
        summary.Notes.AddRange(rosterExports.Notes());
    }

    private static async Task<SiteDraft> Draft(UnitOutcome<SitePlan> outcome, PlanReport report)
    {
        var rows = new TableDrafts();
        if (outcome is not (var unit, { } plan, _))
        {
            return new(outcome, rows, Section: null);
        }

        var section = report.StartSection(unit, plan);
        await Task.Run(() => new PlanTables(rows).Add(plan));
        return new(outcome, rows, await section);
    }

    /// <summary>What can be written of a site before its turn.</summary>
    private sealed record SiteDraft(UnitOutcome<SitePlan> Outcome, TableDrafts Rows, string? Section);
}
