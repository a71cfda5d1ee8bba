using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Planning.Budgets;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Experiments;

/// <summary>A site's settings in one cell, and what its forecast is multiplied by.</summary>
internal sealed record Variant(SiteSettings Settings, double Demand = 1, double HandleTime = 1)
{
    public DayConditions Conditions { get; init; } = new();

    /// <summary>For all the sites of its cell together.</summary>
    public Budget? Budget { get; init; }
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

    /// <summary>Where the variant has a budget, it takes the site's curve and its share.</summary>
    public WhatIf(
        SiteTask site,
        Variant variant,
        int replicates,
        (SiteCurve Curve, double Share)? budgeted,
        CancellationToken cancellation
    )
    {
        site = site.Under(variant.Settings);
        var forecast = ForecastOf(site, variant);
        _pipeline = site.Pipeline(cancellation);
        _staffing = budgeted is var (curve, share)
            ? new BudgetedPlan(_pipeline, forecast, like: null, curve, variant.Budget! with { Amount = share }).Result()
            : _pipeline.Staff(forecast, site.Settings.Method ?? StaffingMethod.Verified);
        _conditions = variant.Conditions;
        Blocks = _pipeline.Blocks(forecast, [_staffing], replicates * CustomerBatch.FullWidth);
    }

    public SimulationBlock[] Blocks { get; }

    /// <summary>It has no points where the variant has no budget.</summary>
    public static SiteCurve CurveOf(SiteTask site, Variant variant, CancellationToken cancellation)
    {
        if (variant.Budget is null)
        {
            return new([], []);
        }

        site = site.Under(variant.Settings);
        var forecast = ForecastOf(site, variant);
        var search = site.Pipeline(cancellation).Search(forecast, StaffingMethod.Verified, like: null);
        return CurveTracer.Traced(search, variant.Budget, site.Settings, forecast.Open).Curve();
    }

    private static Forecast ForecastOf(SiteTask site, Variant variant)
    {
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

        return forecast with
        {
            Arrivals = Array.ConvertAll(forecast.Arrivals, arrivals => arrivals * variant.Demand),
            HandleSeconds = Array.ConvertAll(forecast.HandleSeconds, seconds => seconds * variant.HandleTime),
        };
    }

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
