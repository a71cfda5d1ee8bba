using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;

namespace Carryover.Planning.Sites;

/// <summary>A site's schedules, waiting for their simulation, whose blocks may run anywhere and in any order.</summary>
internal sealed class SiteDraft
{
    private readonly SiteTask _task;
    private readonly Forecast _forecast;
    private readonly List<string> _warnings;
    private readonly Staffing[] _staffings;

    /// <summary>Forecasts, and schedules by the site's method and by the traditional one.</summary>
    public SiteDraft(SiteTask task, CancellationToken cancellation = default)
    {
        _task = task;
        (_forecast, _warnings) = task.Predict();
        StaffingMethod[] methods = [task.Settings.Method, StaffingMethod.Traditional];
        _staffings = [.. methods.Distinct().Select(method => Staffing.For(_forecast, method, task.Settings, cancellation))];
        Blocks = SimulationBlock.Split(
            _forecast, [.. _staffings.Select(staffing => staffing.Serving)], task.Settings.Rules.Target.WaitSeconds, SiteTask.CustomersOf(task.Name, task.Seed), task.Settings.Replicates);
    }

    public SimulationBlock[] Blocks { get; }

    /// <summary>Takes the result of each of <see cref="Blocks"/>, in their order.</summary>
    public SitePlan Finish(IEnumerable<ServiceTally[]> blocks)
    {
        ServiceReport[] reports = [.. SimulationBlock.Merge(blocks).Zip(_staffings, (tally, staffing) => ServiceReport.Of(tally, _forecast.Timeline, staffing.Serving))];
        Outcome[] outcomes = [.. _staffings.Zip(reports, (staffing, report) => staffing.Judged(report.Total, _task.Settings))];
        var own = _staffings[0];
        return new(_task.Name, _forecast, own.Requirements, own.Schedule, own.Serving, reports[0], outcomes,
            [.. _warnings, .. PlanWarnings.For(own.Schedule, _forecast.Timeline), .. PlanWarnings.For(outcomes[0])]);
    }
}
