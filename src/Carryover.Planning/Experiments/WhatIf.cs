using Carryover.Core;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Experiments;

/// <summary>A site's settings in one cell, and what its forecast is multiplied by.</summary>
internal sealed record Variant(SiteSettings Settings, double Demand = 1, double HandleTime = 1)
{
    public DayConditions Conditions { get; init; } = new();
}

/// <summary>
/// One real site planned under one variant. Each replicate is a block of simulated horizons, drawn from the site's own
/// streams, so that every cell meets the same customers as far as its demand allows.
/// </summary>
internal sealed class WhatIf
{
    private readonly SitePipeline _pipeline;
    private readonly Staffing _staffing;
    private readonly DayConditions _conditions;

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
        _conditions = variant.Conditions;
        Blocks = _pipeline.Blocks(forecast, [_staffing], replicates * CustomerBatch.FullWidth);
    }

    public SimulationBlock[] Blocks { get; }

    /// <summary>Takes the result of each of <see cref="Blocks"/>, in their order.</summary>
    public Run[] Finish(IEnumerable<ServiceTally[]> blocks)
    {
        var duties = _pipeline.DutiesOn(Blocks[0].Forecast);
        return [.. blocks.Select(block => RunOf(block[0], duties))];
    }

    /// <summary>Runs the customers of one of <see cref="Blocks"/> with the variant's absence and control.</summary>
    public Run Work(SimulationBlock block)
    {
        using var span = Telemetry.Child("simulate");
        var (forecast, first, lanes) = (block.Forecast, block.FirstReplicate, block.Replicates);
        var customers = DrawnCustomers.Draw(Demand.Of(forecast), block.Key, first, lanes, _pipeline.Cancellation);
        var worked = new WorkedPlan(_pipeline, forecast, _staffing, _conditions).Run(customers, first, lanes);
        return RunOf(worked.Tally, _pipeline.DutiesOn(forecast)).With(worked, unitsPerHour: 1);
    }

    private Run RunOf(ServiceTally tally, Duties duties)
    {
        var outcome = _pipeline.Judge(_staffing, tally, duties).Outcome(model: "");
        return new(
            100 * outcome.Service.ServiceLevel.Value,
            outcome.ScheduledHours + outcome.Service.OvertimeHours,
            outcome.Cost,
            outcome.Service.Arrivals,
            outcome.Gap
        )
        {
            Customers = CustomerFigures.Of(tally.Total, _pipeline.Settings, scale: 1.0 / tally.Replicates),
        };
    }
}
