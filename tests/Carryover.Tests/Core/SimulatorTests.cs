using Carryover.Core.Forecasting;
using Carryover.Core.Queueing;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;

namespace Carryover.Tests.Core;

public class SimulatorTests
{
    [Theory]
    [InlineData(3, 2)]
    [InlineData(50, 12)]
    [InlineData(50, 14)]
    [InlineData(900, 192)]
    public void In_steady_state_it_agrees_with_Erlang_C_within_sampling_error(double arrivals, int staff)
    {
        var theory = new SteadyState(arrivals / 900, 180).With(staff, 20);
        var runs = Steady(arrivals, staff, CustomerModel.Textbook);
        Sampling.AssertMean(theory.ServiceLevel, runs.Select(run => run.ServiceLevel.Value), mostError: 0.003);
        Sampling.AssertMean(
            theory.MeanWaitSeconds,
            runs.Select(run => run.MeanWaitSeconds),
            mostError: theory.MeanWaitSeconds * 0.03
        );
        Sampling.AssertMean(theory.Occupancy, runs.Select(run => run.Occupancy), mostError: 0.002);
    }

    [Theory]
    [InlineData(50, 14, 300)]
    [InlineData(50, 8, 120)]
    [InlineData(4, 1, 600)]
    [InlineData(500, 95, 30)]
    public void With_patience_it_agrees_with_Erlang_A_within_sampling_error(double arrivals, int staff, double patience)
    {
        var theory = new SteadyState(arrivals / 900, 180) { PatienceSeconds = patience }.With(staff, 20);
        var runs = Steady(arrivals, staff, new() { PatienceSeconds = patience });
        Sampling.AssertMean(theory.ServiceLevel, runs.Select(run => run.ServiceLevel.Value), mostError: 0.003);
        Sampling.AssertMean(theory.Abandoned, runs.Select(run => run.Abandoned), mostError: theory.Abandoned * 0.02);
        Sampling.AssertMean(
            theory.MeanWaitSeconds,
            runs.Select(run => run.MeanWaitSeconds),
            mostError: theory.MeanWaitSeconds * 0.02
        );
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(0.7, false)]
    [InlineData(0.6, true)]
    public void Other_service_times_give_the_mean_wait_of_Pollaczek_and_Khinchine(double variation, bool resampled)
    {
        // Half the log at one length and half at four times that: a variation of 0.6.
        var counts = new float[HandleHistogram.Bins];
        counts[HandleHistogram.BinOf(65)] = counts[HandleHistogram.BinOf(260)] = 500;
        var runs = Steady(
            3,
            1,
            resampled
                ? new() { ServiceTimes = ServiceTimeShape.Resampled, HandleCounts = counts }
                : new() { ServiceTimes = ServiceTimeShape.Lognormal, HandleVariation = variation }
        );
        Sampling.AssertMean(
            180 * 0.6 / (1 - 0.6) * (1 + (variation * variation)) / 2,
            runs.Select(run => run.MeanWaitSeconds),
            mostError: 2
        );
    }

    [Theory]
    [InlineData(0.2, 0)]
    [InlineData(0.1, 0.3)]
    [InlineData(0, 1.4)]
    public void Uncertain_days_have_the_mean_and_variance_of_their_factors(double day, double period)
    {
        var forecast = Made.Forecast(index => index == 0 ? 40 : null, _ => 1) with
        {
            Customers = new() { DayVariation = day, PeriodVariation = [period, .. new double[95]] },
        };
        var sums = SimulationBlock
            .Split(forecast, [new int[96]], 20, StreamKey.Of(1), 16 * 2000)
            .Chunk(100)
            .Select(blocks => SimulationBlock.Merge(blocks.Select(block => block.Run()))[0].Total.InTime)
            .ToList();
        Sampling.AssertMean(40, sums.Select(sum => sum.Whole / 1600), mostError: 0.5);
        Sampling.AssertMean(
            40 + (1600 * (1 + (day * day)) * (1 + (period * period))),
            sums.Select(sum => sum.WholeSquares / 1600),
            mostError: 120
        );
    }

    [Fact]
    public void The_interval_covers_the_long_run_value_about_95_times_in_100()
    {
        var forecast = Made.Forecast(period => period is >= 32 and < 64 ? 30 : null, _ => 180);
        int[] staff = [.. forecast.Open.Select(open => open ? 8 : 0)];
        double truth = QueueSimulator
            .Simulate(forecast, staff, 20, seed: -1, replicates: 20_000)
            .Total.ServiceLevel.Value;
        int covered = Enumerable
            .Range(0, 500)
            .Select(seed => QueueSimulator.Simulate(forecast, staff, 20, seed, 32).Total.ServiceLevel)
            .Count(level => level.Low <= truth && truth <= level.High);

        // Three standard deviations of a binomial count either side of 475.
        Assert.InRange(covered, 460, 490);
    }

    [Fact]
    public void Arrivals_follow_a_varying_rate_and_every_staffing_meets_the_same_ones()
    {
        var forecast = Made.Forecast(period => period % 3 * 20, _ => 60);
        var (few, many) = (Run(1), Run(5));
        Assert.Equal(few.Periods.Select(period => period.Arrivals), many.Periods.Select(period => period.Arrivals));
        Assert.All(few.Periods.Zip(forecast.Arrivals), pair =>
            Assert.Equal(pair.Second, pair.First.Arrivals, 4.5 * Math.Sqrt(pair.Second / 400))
        );
        Assert.Equal(1, few.Periods[0].ServiceLevel.Value);

        ServiceReport Run(int staff) =>
            QueueSimulator.Simulate(forecast, [.. forecast.Open.Select(_ => staff)], 20, replicates: 400);
    }

    [Fact]
    public void A_replay_serves_the_logged_customers_and_counts_those_who_came_while_closed()
    {
        var forecast = Made.Forecast(period => period < 2 ? 0 : null, _ => 60);
        var midnight = forecast.Timeline.UtcAt(0);
        LoggedCustomer[] log =
        [
            .. new[] { (-5, 9), (0, 20), (1, 25), (16, 5), (40, 1) }.Select(row => new LoggedCustomer(
                midnight.AddMinutes(row.Item1),
                row.Item2 * 60_000
            )),
        ];
        var replay = new Replay(log, forecast.Timeline, forecast.Open, null, CustomerModel.Textbook, StreamKey.Of(1));
        int[] staff = [2, 1, .. new int[94]];
        var report = ServiceReport.Of(replay.Against(staff, 20), forecast.Timeline, staff);
        int whileClosed = replay.WhileClosed;
        Assert.Equal(
            (3, 2 / 3.0, 200, 0.1, 1),
            (
                report.Total.Arrivals,
                report.Total.ServiceLevel.Value,
                report.Total.MeanWaitSeconds,
                report.Total.OvertimeHours,
                whileClosed
            )
        );
        Assert.Equal(0.1, report.Periods[1].OvertimeHours);
    }

    [Fact]
    public void Exponential_draws_pass_a_Kolmogorov_Smirnov_test_and_have_the_right_tail()
    {
        const int Draws = 1_000_000;
        var random = new RandomStream(StreamKey.Of(1));
        double[] draws = [.. Enumerable.Range(0, Draws).Select(_ => random.NextExponential()).Order()];
        Assert.InRange(
            draws.Select((x, rank) => Math.Abs(1 - Math.Exp(-x) - ((double)rank / Draws))).Max() * Math.Sqrt(Draws),
            0,
            1.95
        );
        Assert.Equal(Draws * Math.Exp(-8), draws.Count(x => x > 8), 4 * Math.Sqrt(Draws * Math.Exp(-8)));
    }

    private static List<ServiceMeasures> Steady(double arrivals, int staff, CustomerModel customers)
    {
        var forecast = Made.Forecast(_ => arrivals, _ => 180, days: 28) with { Customers = customers };
        return
        [
            .. Enumerable
                .Range(0, 12)
                .Select(seed =>
                    QueueSimulator
                        .Simulate(forecast, [.. forecast.Open.Select(_ => staff)], 20, seed, arrivals > 100 ? 2 : 16)
                        .Total
                ),
        ];
    }

    [Fact]
    public void Stream_keys_are_SplitMix64() =>
        Assert.Equal(
            (0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4UL),
            (new StreamKey(0).Then(0).Value, new StreamKey(0).Then(1).Value)
        );
}
