using Carryover.Core;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Experiments;

/// <summary>A site's settings in one cell, and what its forecast is multiplied by.</summary>
internal sealed record Variant(SiteSettings Settings, double Demand = 1, double HandleTime = 1);

/// <summary>
/// One real site planned under one variant. Each replicate is a block of simulated horizons, drawn from the site's own
/// streams, so that every cell meets the same customers as far as its demand allows.
/// </summary>
internal sealed class WhatIf
{
    private readonly SitePipeline _pipeline;
    private readonly Staffing _staffing;

    public WhatIf(SiteTask site, Variant variant, int replicates, CancellationToken cancellation)
    {
        site = site with { Settings = variant.Settings };
        var forecast = site.Predict().Forecast;
        if (
            forecast.Arrivals.Max() * variant.Demand > Limits.ArrivalsPerPeriod
            || forecast.HandleSeconds.Max() * variant.HandleTime > Limits.HandleSeconds
        )
        {
            throw new PlanningException(
                "the multipliers take a period past the limit of "
                    + $"{Limits.ArrivalsPerPeriod:N0} arrivals or a day's handle time"
            );
        }

        forecast = forecast with
        {
            Arrivals = Array.ConvertAll(forecast.Arrivals, arrivals => arrivals * variant.Demand),
            HandleSeconds = Array.ConvertAll(forecast.HandleSeconds, seconds => seconds * variant.HandleTime),
        };
        _pipeline = site.Pipeline(cancellation);
        _staffing = _pipeline.Staff(forecast, site.Settings.Method ?? StaffingMethod.Verified);
        Blocks = _pipeline.Blocks(forecast, [_staffing], replicates * CustomerBatch.FullWidth);
    }

    public SimulationBlock[] Blocks { get; }

    /// <summary>Takes the result of each of <see cref="Blocks"/>, in their order.</summary>
    public Run[] Finish(IEnumerable<ServiceTally[]> blocks)
    {
        var duties = _pipeline.DutiesOn(Blocks[0].Forecast);
        var outcomes = blocks.Select(block => _pipeline.Judge(_staffing, block[0], duties).Outcome(model: ""));
        return
        [
            .. outcomes.Select(outcome => new Run(
                100 * outcome.Service.ServiceLevel.Value,
                outcome.ScheduledHours + outcome.Service.OvertimeHours,
                outcome.Cost,
                outcome.Service.Arrivals,
                outcome.Gap
            )),
        ];
    }
}
