using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Input.Tables;
using Carryover.Output;
using Carryover.Output.Plans;
using Carryover.Planning.Control;
using Carryover.Planning.Judging;
using MathNet.Numerics.Distributions;

namespace Carryover.Tests.Core;

/// <summary>Days that differ in their uncertainty, and busy days that come in runs.</summary>
public sealed class BusyDayTests : IDisposable
{
    private const double Mean = 100;
    private const double Correlation = 0.6;

    private static readonly double[] Variations = [0.2, 0.2, 0.2, 0.4];

    private static readonly Forecast FourDays = Made.Forecast(
        period => period % 6 is 2 or 3 ? Mean / 2 : null,
        _ => 600,
        days: 4,
        minutes: 240
    ) with
    {
        Customers = new()
        {
            DayVariation = 0.25,
            DayVariations = Variations,
            DayCorrelation = Correlation,
        },
    };

    private static readonly int[] Staff = [.. FourDays.Open.Select(open => open ? 4 : 0)];

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public void Each_day_is_negative_binomial_and_the_correlation_fades_with_the_days_between()
    {
        double[][] horizons = [.. Enumerable.Range(0, 8000).Select(replicate => Came(FourDays, replicate))];
        foreach (var (day, variation) in Variations.Index())
        {
            double shape = 1 / (variation * variation);
            var theory = new NegativeBinomial(shape, shape / (shape + Mean));
            Assert.All([70, 100, 140], most =>
                Sampling.AssertMean(
                    theory.CumulativeDistribution(most),
                    horizons.Select(came => came[day] <= most ? 1.0 : 0),
                    mostError: 0.006
                )
            );
        }

        Assert.All([1, 2, 3], day =>
            Sampling.AssertMean(
                Math.Pow(Correlation, day) * Variations[0] * Variations[day],
                horizons.Select(came => ((came[0] / Mean) - 1) * ((came[day] / Mean) - 1)),
                mostError: 0.0015
            )
        );
    }

    [Fact]
    public void The_error_of_a_horizon_allows_for_runs()
    {
        var goal = new Goal(TargetScope.Horizon, 0, 0, Staff.Length, Measure.ServiceLevel, 0.8);
        var blocks = SimulationBlock.Split(FourDays, [Staff], 20, StreamKey.Of(1), replicates: 4000);
        var tally = SimulationBlock.Merge(blocks.Select(block => block.Run()))[0];
        double betweenHorizons = tally.Total.InTime.PartError();
        Assert.InRange(goal.Error(tally) / betweenHorizons, 1, 1.25);
        Assert.InRange(goal.Error(tally with { DayCorrelation = 0 }) / betweenHorizons, 0.6, 0.92);
    }

    [Fact]
    public void A_forecast_file_gives_the_same_customers_even_without_its_first_day()
    {
        var closedAtFirst = new Forecast(
            FourDays.Timeline,
            [.. FourDays.Open.Select((open, period) => open && period >= 6)],
            [.. FourDays.Arrivals.Select((arrivals, period) => period >= 6 ? arrivals : 0)],
            FourDays.HandleSeconds
        )
        {
            Customers = FourDays.Customers,
        };
        using (var folder = new OutputFolder(_box.At("out")))
        {
            new PlanTables(folder).AddForecast("Leeds", closedAtFirst);
            folder.Commit();
        }

        var read = ForecastFile.Read(new("forecast.csv", _box.At("out/forecast.csv")), _box.Settings(""))[0].Forecast;
        Assert.All(Enumerable.Range(0, 20), replicate =>
            Assert.Equal(Came(FourDays, replicate)[1..], Came(read, replicate))
        );
    }

    [Fact]
    public void A_day_that_is_cut_from_a_plan_keeps_its_own_uncertainty()
    {
        var day = PlanDays.Of(FourDays, 3);
        Assert.Equal(0.4, DayOutlook.Of(day, Actuals.Of(null, day, now: 0)).Forecast.Customers.VariationOn(0));
    }

    private static double[] Came(Forecast forecast, int replicate)
    {
        var block = new SimulationBlock(forecast, [Staff[..forecast.Open.Length]], 20, StreamKey.Of(1), replicate, 1);
        return [.. block.Run()[0].Days.Select(day => day.InTime.Whole)];
    }
}
