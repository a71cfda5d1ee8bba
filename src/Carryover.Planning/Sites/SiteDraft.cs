using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;

namespace Carryover.Planning.Sites;

/// <summary>A site's schedules, waiting for their simulation, whose blocks may run anywhere and in any order.</summary>
internal sealed class SiteDraft
{
    // A verified plan sits just above its target, so it takes more days to show which side it is on.
    private const int ExtraEffortForVerified = 3;

    private readonly SiteTask _task;
    private readonly SitePipeline _pipeline;
    private readonly List<string> _warnings;

    /// <summary>Forecasts, and schedules by the site's method and by those that it is compared with.</summary>
    public SiteDraft(SiteTask task, CancellationToken cancellation = default)
    {
        _task = task;
        (Forecast, _warnings) = task.Predict();
        _pipeline = task.Pipeline(cancellation);
        Staffings = _pipeline.StaffAndCompare(Forecast);
        int replicates = task.Settings.Replicates
            ?? (
                SimulationBlock.UsualReplicates(Forecast)
                * (Staffings[0].Method == StaffingMethod.Verified ? ExtraEffortForVerified : 1)
            );
        Blocks = _pipeline.Simulation(Forecast, [.. Staffings.Select(staffing => staffing.Serving)], replicates);
    }

    public Forecast Forecast { get; }

    /// <summary>The site's own first.</summary>
    public Staffing[] Staffings { get; }

    public SimulationBlock[] Blocks { get; }

    /// <summary>Takes the result of each of <see cref="Blocks"/>, in their order.</summary>
    public SitePlan Finish(IEnumerable<ServiceTally[]> blocks)
    {
        ServiceReport[] reports =
        [
            .. SimulationBlock
                .Merge(blocks)
                .Zip(Staffings, (tally, staffing) => ServiceReport.Of(tally, Forecast.Timeline, staffing.Serving)),
        ];
        Outcome[] outcomes =
        [
            .. Staffings.Zip(reports, (staffing, report) =>
                _pipeline.Assess(staffing, report.Total, Forecast.Customers.Describe())
            ),
        ];
        var own = Staffings[0];
        return new(
            _task.Name,
            Forecast,
            own.Requirements,
            own.Schedule,
            own.Serving,
            reports[0],
            outcomes,
            [.. _warnings, .. PlanWarnings.For(own, Forecast.Timeline), .. PlanWarnings.For(outcomes[0])]
        );
    }
}
