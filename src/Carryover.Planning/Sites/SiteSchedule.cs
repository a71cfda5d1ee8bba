using Carryover.Core.Time;
using Carryover.Planning.Rosters;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Sites;

/// <summary>What covering one site's requirements gives.</summary>
/// <param name="Timeline">The requirements'.</param>
/// <param name="Open">The periods that have any.</param>
/// <param name="Schedule">The shifts.</param>
/// <param name="ToCover">The people on duty that they had to provide.</param>
/// <param name="Serving">After shrinkage.</param>
/// <param name="Labor">By period.</param>
/// <param name="Roster">Null at a site without people.</param>
/// <param name="Warnings">What falls short.</param>
internal sealed record SiteSchedule(
    Timeline Timeline,
    bool[] Open,
    Schedule Schedule,
    int[] ToCover,
    int[] Serving,
    PeriodLabor Labor,
    Roster? Roster,
    string[] Warnings
);

/// <summary>One site of the step <c>schedule</c>.</summary>
/// <param name="Requirements">With the people, if any.</param>
/// <param name="Shrinkage">As set, or else as the requirements show.</param>
/// <param name="Warnings">From reading them.</param>
internal sealed record ScheduleTask(RequirementsTask Requirements, double Shrinkage, string[] Warnings)
{
    public SiteSchedule Solve(CancellationToken cancellation)
    {
        var staffing = Rostering.Cover(Requirements, cancellation);
        var duties = new Duties(Requirements.Timeline, Requirements.Open, Requirements.Settings);
        return new(
            duties.Timeline,
            duties.Open,
            staffing.Schedule,
            staffing.ToCover,
            (staffing with { Shrinkage = Shrinkage }).Serving(),
            staffing.ByPeriod(duties),
            staffing.Roster,
            [.. Warnings, .. staffing.Warnings]
        );
    }
}
