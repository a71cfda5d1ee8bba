using Carryover.Core.Text;
using Carryover.Output.Rosters;
using Carryover.Planning.Sites;

namespace Carryover.Output.Plans;

/// <summary>Writes the files of the step <c>schedule</c>, site by site.</summary>
internal sealed class ScheduleFiles(OutputFolder folder, Summary summary, Exports exports)
{
    private readonly PlanTables _tables = new(folder);
    private readonly SummaryTable _shown = new(
        "Schedule",
        ["Site", "Shifts", "Paid hours", "Cost", "Solver", "Uncovered periods"],
        []
    );
    private RosterFiles? _rosters;

    public void Add(string site, SiteSchedule result)
    {
        var schedule = result.Schedule;
        _tables.AddShifts(site, result.Timeline, schedule, result.ToCover);
        _tables.AddStaffing(site, result.Timeline, result.Open, result.Serving, result.Labor);
        if (result.Roster is { } roster)
        {
            (_rosters ??= new(folder, exports)).Add(site, roster);
        }

        summary.Warnings.AddRange(result.Warnings.Select(warning => $"{site}: {warning}"));
        _shown.Rows.Add([
            site,
            $"{schedule.Shifts.Sum(shift => shift.Count):N0}",
            $"{schedule.PaidHours:N1}",
            $"{schedule.Cost:N2}",
            schedule.Gap == 0 ? "proven optimal" : $"gap {Labels.Gap(schedule.Gap)}",
            $"{schedule.Uncovered.Length:N0}",
        ]);
    }

    public Task Finish()
    {
        summary.AddFirstRows(_shown, "sites");
        return _rosters?.Finish(summary) ?? Task.CompletedTask;
    }
}
