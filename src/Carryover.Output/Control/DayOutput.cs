using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Output.Plans;
using Carryover.Output.Rosters;
using Carryover.Planning.Control;

namespace Carryover.Output.Control;

/// <summary>What is known of an adjustment before its work.</summary>
/// <param name="Moment">The day and the time, in words.</param>
/// <param name="Notes">Such as the sites that are left out.</param>
/// <param name="HasPeople">At any site, adjusted or not.</param>
internal sealed record DayHeading(string Moment, string[] Notes, bool HasPeople);

/// <summary>Writes the folder of an adjusted day: a plan's files, the actions, and what a further run reads.</summary>
internal static class DayOutput
{
    public static async Task Write(
        DayHeading heading,
        string[] sites,
        IAsyncEnumerable<UnitOutcome<AdjustedDay>> results,
        IEnumerable<StandingDay> standing,
        OutputFolder folder,
        Summary summary
    )
    {
        var days = new DayTables(folder);
        var tables = new PlanTables(folder);
        var rosters = new RosterTables(folder);
        var workbook = new PlanWorkbook();
        var report = new DayReport(heading, sites.Length);
        tables.BeginAll();
        if (heading.HasPeople)
        {
            rosters.BeginAll();
        }

        summary.Warnings.ForEach(warning => tables.AddWarning(site: null, warning));
        await foreach (var (unit, day, failure) in results)
        {
            if (day is null)
            {
                tables.AddFailure(sites[unit], failure!);
                workbook.AddFailure(sites[unit], failure!);
                summary.Failures.Add($"{sites[unit]}: {failure}");
                continue;
            }

            days.Add(day);
            tables.Add(day.Plan);
            workbook.Add(day.Plan);
            if (day.Plan.Roster is { } roster)
            {
                rosters.Add(day.Plan.Name, roster);
            }

            await report.Add(unit, day);
        }

        foreach (var site in standing)
        {
            days.CarryOn(site);
        }

        workbook.Save(folder.Create("plan.xlsx"));
        await report.Write(folder, summary);
    }
}
