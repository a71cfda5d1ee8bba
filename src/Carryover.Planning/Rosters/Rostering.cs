using Carryover.Core;
using Carryover.Core.Statistics;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Rosters;

/// <summary>Rosters without a forecast: for given shifts, and for given requirements.</summary>
internal static class Rostering
{
    public static Roster Fill(GivenShiftsTask task, CancellationToken cancellation)
    {
        using var span = Telemetry.Child("solve");
        var site = new RosterSite(task.Timeline, task.Settings, task.People, isFromAList: true);
        return new ShiftFilling(site, task.Shifts).Run(StreamKey.Of(task.Seed).Then(task.Name), cancellation);
    }

    public static Staffing Cover(RequirementsTask task, CancellationToken cancellation)
    {
        using var span = Telemetry.Child("solve");
        var pipeline = SitePipeline.For(task.Name, task.Settings, task.Seed, cancellation) with
        {
            People = task.People,
        };

        // The requirements are covered as they stand, with any minimum already in them.
        var duties = new Duties(task.Timeline, task.Open, task.Settings.WithoutDefaultMinStaff());
        var staffing = pipeline.Cover(duties, task.OnDuty);
        return staffing with
        {
            Warnings = [.. staffing.Roster?.Warnings ?? [], .. PlanWarnings.OfShortage(staffing, duties, cancellation)],
        };
    }
}
