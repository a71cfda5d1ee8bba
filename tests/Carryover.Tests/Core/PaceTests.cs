using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;

namespace Carryover.Tests.Core;

public class PaceTests
{
    /// <summary>Taking the longest idle has the same steady state as taking one at random.</summary>
    [Fact]
    public void With_servers_of_rates_two_and_one_six_in_eleven_wait()
    {
        var forecast = Made.Forecast(_ => 30, _ => 60, days: 28);
        var lineup = new Lineup([200, 100], [.. forecast.Open.Select(_ => new[] { 0, 1 })]);
        int[] two = [.. forecast.Open.Select(_ => 2)];
        var waiting = Enumerable
            .Range(0, 12)
            .Select(seed =>
                1
                - new SimulationBlock(forecast, [two], 0, StreamKey.Of(seed), 0, 2) { Lineups = [lineup] }
                    .Run()[0]
                    .Total.InTime.Share()
            );

        // Fastest first would give 9/17, which is 0.016 less.
        Sampling.AssertMean(6 / 11.0, waiting, mostError: 0.002);
    }

    [Fact]
    public void Those_on_duty_take_even_turns_at_serving()
    {
        var lineup = new Lineup(
            [50, 100, 150, 200],
            [
                [0, 1, 2, 3],
            ]
        );
        List<int> all = [];
        List<int> serving = [];
        for (int lane = 0; lane < CustomerBatch.FullWidth; lane++)
        {
            lineup.Serving(0, lane, count: 3, serving);
            all.AddRange(serving);
        }

        Assert.Equal([12, 12, 12, 12], all.CountBy(person => person).Select(person => person.Value));
    }

    [Theory]
    [InlineData(StaffingMethod.Traditional)]
    [InlineData(StaffingMethod.Effective)]
    [InlineData(StaffingMethod.OfferedLoad)]
    public void Half_the_pace_throughout_is_twice_the_handle_time(StaffingMethod method)
    {
        var slow = Made.Forecast(period => 5 + (period % 17), _ => 600) with
        {
            Customers = new() { SitePace = [.. Enumerable.Repeat(50, 96)] },
        };
        var expected = StaffRequirements.For(Made.Forecast(period => 5 + (period % 17), _ => 1200), method, new());
        var actual = StaffRequirements.For(slow, method, new());
        Assert.Equal(expected.Required, actual.Required);
        Assert.Equal(expected.EffectiveArrivals, actual.EffectiveArrivals, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    /// <summary>With staff to spare nobody waits, so offered load is exactly the work that each period does.</summary>
    [Fact]
    public void Carried_work_is_done_at_the_pace_of_the_period_that_does_it()
    {
        int[] paces =
        [
            .. Enumerable
                .Range(0, 96)
                .Select(period =>
                    period switch
                    {
                        41 => 50,
                        42 => 200,
                        _ => 100,
                    }
                ),
        ];
        var forecast = Made.Forecast(period => period == 40 ? 200 : 0, _ => 1200) with
        {
            Customers = new() { SitePace = paces },
        };
        double[] carried = StaffRequirements.For(forecast, StaffingMethod.OfferedLoad, new()).EffectiveArrivals;
        Assert.Equal(200, carried.Sum(), 0.01);

        var report = QueueSimulator.Simulate(forecast, [.. paces.Select(_ => 300)], 20, replicates: 640);
        foreach (int period in Enumerable.Range(40, 5))
        {
            double busy = carried[period] * forecast.PacedHandleSeconds(period) / 900;
            Assert.Equal(busy, report.Periods[period].Occupancy * 300, busy * 0.03);
        }
    }

    [Fact]
    public void Effective_rates_leave_more_for_later_behind_a_slow_period()
    {
        // A service of one period from a uniform moment: half is done at once, and of the rest 3/8 in a period at half
        // pace. The target is so strict that nobody waits.
        int[] paces = [.. Enumerable.Range(0, 96).Select(period => period == 41 ? 50 : 100)];
        var forecast = Made.Forecast(period => period == 40 ? 80 : 0, _ => 900) with
        {
            Customers = new() { SitePace = paces },
        };
        var needs = StaffRequirements.For(forecast, StaffingMethod.Effective, new() { Target = new(0.999999, 0) });
        Assert.Equal([40, 30, 10, 0], needs.EffectiveArrivals[40..44], (a, b) => Math.Abs(a - b) < 0.01);
    }
}
