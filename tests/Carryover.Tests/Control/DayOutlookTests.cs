using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using MathNet.Numerics.Distributions;

namespace Carryover.Tests.Control;

public sealed class DayOutlookTests
{
    private const int Eleven = 660;

    // Open from 08:00 to 20:00, with 100 customers an hour.
    private static readonly Forecast Flat = new(
        new(new(2027, 1, 4), 1, 60),
        ByHour(_ => 1).Select(open => open > 0).ToArray(),
        ByHour(_ => 100),
        ByHour(_ => 180)
    )
    {
        Customers = new() { DayVariation = 0.2, HandleDayVariation = 0.1 },
    };

    // The rest of each day follows its morning to this power, which is then the weight to learn.
    [Theory]
    [InlineData(0)]
    [InlineData(0.6)]
    [InlineData(1.3)]
    public void The_weight_of_a_morning_is_learnt_from_past_days(double power)
    {
        var random = new Random(1);
        var days = Enumerable
            .Range(0, 400)
            .Select(_ => Math.Exp(Normal.Sample(random, 0, 0.2)))
            .Select(factor =>
                Enumerable
                    .Range(0, 20)
                    .Select(period =>
                        ((double)Poisson.Sample(random, 2000 * Math.Pow(factor, period < 5 ? 1 : power)), 2000.0)
                    )
                    .ToArray()
            );
        var learnt = new PastMornings([.. days], 0.2, _ => 0)
            .Through([.. Enumerable.Repeat(2000.0, 20)], 0.2)
            .ElementAt(5);
        Assert.Equal(power, learnt.Weight, 0.03);
        Assert.InRange(learnt.RestVariation, 0, 0.03);
    }

    [Fact]
    public void With_nothing_learnt_volume_and_handle_time_move_as_one_factor_on_the_day_would_have_them()
    {
        var outlook = DayOutlook.Of(Flat, Actuals.Of(Came(_ => 120, seconds: 216), Flat, Eleven));

        // 300 were due, and 360 handle times of variation 1 were seen.
        Assert.Equal(Math.Pow(1.2, 0.04 / (0.04 + (1 / 300.0))), outlook.RestVolume, 0.002);
        Assert.Equal(1 + (0.2 * 0.01 / (0.01 + (1 / 360.0))), outlook.RestHandleTime, 0.001);
        Assert.Equal(Math.Sqrt(1 / (25 + 300.0)), outlook.Forecast.Customers.DayVariation, 0.001);
    }

    [Fact]
    public void The_morning_is_simulated_as_it_came_and_its_queue_is_still_there()
    {
        double ServiceAtEleven(int morning)
        {
            var forecast = DayOutlook.Of(Flat, Actuals.Of(Came(_ => morning), Flat, Eleven)).Forecast;
            forecast = forecast with { Arrivals = ByHour(hour => hour < 11 ? morning : 100) };
            var tally = new SimulationBlock(
                forecast,
                [Array.ConvertAll(ByHour(_ => 7), staff => (int)staff)],
                20,
                StreamKey.Of(1),
                0,
                16
            ).Run()[0];
            Assert.Equal(
                (16.0 * morning, 16.0 * morning * morning),
                (tally.Periods[9].InTime.Whole, tally.Periods[9].InTime.WholeSquares)
            );
            return tally.Periods[11].InTime.Share();
        }

        Assert.InRange(ServiceAtEleven(100), 0.6, 0.9);
        Assert.InRange(ServiceAtEleven(170), 0, 0.1);
    }

    [Theory]
    [InlineData(0, Eleven, false, "feed that has stopped")]
    [InlineData(double.NaN, Eleven, false, "feed that has stopped")]
    [InlineData(30, Eleven, true, "only partly over")]
    [InlineData(30, Eleven - 40, false, "is not over at 10:20")]
    public void A_last_hour_that_is_missing_or_partial_is_named_and_is_no_quiet_day(
        double last,
        int now,
        bool isGuessed,
        string warning
    )
    {
        var actuals = Actuals.Of(Came(hour => hour < 10 ? 100 : last), Flat, now, isGuessed);
        Assert.Contains(warning, Assert.Single(actuals.Warnings));
        Assert.Equal(1, DayOutlook.Of(Flat, actuals).RestVolume);
    }

    private static double[] ByHour(Func<int, double> of) =>
        [.. Enumerable.Range(0, 24).Select(hour => hour is >= 8 and < 20 ? of(hour) : 0)];

    private static HistoryDay Came(Func<int, double> arrivals, double seconds = 180)
    {
        float[] counts = Array.ConvertAll(ByHour(arrivals), count => (float)count);
        return new(Flat.Timeline.FirstDay, counts, counts, Array.ConvertAll(counts, count => (float)(count * seconds)));
    }
}
