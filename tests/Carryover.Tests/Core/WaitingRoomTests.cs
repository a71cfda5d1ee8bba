using Carryover.Core;
using Carryover.Core.Queueing;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;

namespace Carryover.Tests.Core;

public class WaitingRoomTests
{
    [Theory]
    [InlineData(40, 30, 3, 7, 0.255037, 0.003931, 0.003184)]
    [InlineData(50, 10, 4, 6, 0.007214, 0.293543, 0.023269)]
    [InlineData(3, 2, 2, 5, 0.179335, 0.085114, 0.230858)]
    public void Known_values_of_the_finite_queue(
        double arrivalRate,
        double serviceRate,
        int staff,
        int capacity,
        double empty,
        double turnedAway,
        double waitOfThoseLetIn
    )
    {
        var queue = new SteadyState(arrivalRate, 1 / serviceRate) { WaitingRoom = capacity - staff };
        var measures = queue.With(staff, 0);
        Assert.Equal(turnedAway, measures.TurnedAway, 1e-6);
        Assert.Equal(waitOfThoseLetIn, measures.MeanWaitSeconds / (1 - measures.TurnedAway), 1e-6);

        // While somebody is free, the number being served is Poisson.
        double withSomebodyFree = Enumerable.Range(0, staff).Sum(busy => Math.Pow(queue.Load, busy) / Factorial(busy));
        Assert.Equal(empty, (1 - measures.WaitProbability) / withSomebodyFree, 1e-6);

        static int Factorial(int number) => number == 0 ? 1 : number * Factorial(number - 1);
    }

    [Theory]
    [InlineData(17, 10, null)]
    [InlineData(5, 10, 60.0)]
    [InlineData(20_000, 25_000, null)]
    public void No_room_is_Erlang_B(int staff, double load, double? patience)
    {
        var measures = new SteadyState(load / 180, 180) { WaitingRoom = 0, PatienceSeconds = patience }.With(staff, 20);
        Assert.Equal(Erlang.B(staff, load), measures.TurnedAway, 1e-12);
        Assert.Equal(1 - measures.TurnedAway, measures.ServiceLevel, 1e-12);
        Assert.Equal((0, 0), (measures.MeanWaitSeconds, measures.Abandoned));
    }

    [Theory]
    [InlineData(12, 10, null)]
    [InlineData(14, 10, 300.0)]
    [InlineData(8, 10, 120.0)]
    [InlineData(0, 10, 120.0)]
    [InlineData(20_000, 19_900, null)]
    [InlineData(18_000, 20_000, 60.0)]
    public void A_room_that_never_fills_is_Erlang_C_or_A(int staff, double load, double? patience)
    {
        var queue = new SteadyState(load / 180, 180) { PatienceSeconds = patience };
        var expected = queue.With(staff, 5);
        var actual = (queue with { WaitingRoom = 10_000 }).With(staff, 5);
        Assert.Equal(expected.ServiceLevel, actual.ServiceLevel, 1e-7);
        Assert.Equal(expected.WaitProbability, actual.WaitProbability, 1e-7);
        Assert.Equal(expected.MeanWaitSeconds, actual.MeanWaitSeconds, 1e-6);
        Assert.Equal(expected.Abandoned, actual.Abandoned, 1e-7);
        Assert.Equal(expected.Occupancy, actual.Occupancy, 1e-7);
    }

    [Fact]
    public void Under_overload_all_that_the_staff_cannot_serve_are_turned_away()
    {
        var measures = new SteadyState(40_000 / 180.0, 180) { WaitingRoom = 10_000 }.With(20_000, 20);
        Assert.True(measures.IsStable);
        Assert.Equal(0.5, measures.TurnedAway, 1e-9);
        Assert.Equal(1, measures.Occupancy, 1e-9);
        Assert.Equal(0, measures.ServiceLevel, 1e-9);
    }

    [Fact]
    public void The_least_staff_is_that_found_by_trying_each()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            var queue = new SteadyState(random.NextDouble() / 4, 180)
            {
                WaitingRoom = random.Next(30),
                PatienceSeconds = trial % 2 == 0 ? null : random.Next(10, 600),
            };
            var target = new ServiceTarget(random.Next(10, 99) / 100.0, random.Next(120))
            {
                MaxMeanWaitSeconds = trial % 3 == 0 ? random.Next(1, 60) : null,
                MaxAbandoned = trial % 5 == 0 ? 0.03 : null,
            };
            var least = Enumerable
                .Range(1, 200)
                .Select(staff => queue.With(staff, target.WaitSeconds))
                .First(tried =>
                    target.IsMetBy(tried.ServiceLevel, tried.MeanWaitSeconds, tried.Abandoned, tried.TurnedAway)
                );
            Assert.Equal(least, queue.LeastStaff(target));
        }
    }

    [Fact]
    public void Turning_people_away_meets_no_limit()
    {
        var anyService = new ServiceTarget(0.01, 20);
        var lines = new SteadyState(10 / 180.0, 180) { WaitingRoom = 0 };
        Assert.Equal(17, lines.LeastStaff(anyService with { MaxAbandoned = 0.02 }).Staff);

        // With one member of staff nine in ten are turned away, so the mean over all is 16 s.
        var onePlace = lines with { WaitingRoom = 1 };
        Assert.InRange(onePlace.With(1, 20).MeanWaitSeconds, 0, 20);
        var staffed = onePlace.LeastStaff(anyService with { MaxMeanWaitSeconds = 20 });
        Assert.InRange(staffed.MeanWaitSeconds / (1 - staffed.TurnedAway), 10, 20);
    }

    [Theory]
    [InlineData(StaffingMethod.Traditional)]
    [InlineData(StaffingMethod.Effective)]
    [InlineData(StaffingMethod.OfferedLoad)]
    public void Every_formula_staffs_for_the_room(StaffingMethod method)
    {
        var rules = new StaffingRules { Target = new(0.98, 20), WaitingRoom = 0 };
        Assert.All(StaffRequirements.For(Made.Forecast(_ => 50, _ => 180), method, rules).Required, staff =>
            Assert.Equal(17, staff)
        );
    }

    [Theory]
    [InlineData(50, 8, 3, null)]
    [InlineData(50, 12, 0, null)]
    [InlineData(50, 9, 4, 90.0)]
    [InlineData(6, 1, 20, null)]
    public void The_simulator_agrees_within_sampling_error(double arrivals, int staff, int room, double? patience)
    {
        const int Limit = 60;
        var theory = new SteadyState(arrivals / 900, 180) { WaitingRoom = room, PatienceSeconds = patience }.With(
            staff,
            Limit
        );
        var forecast = Made.Forecast(_ => arrivals, _ => 180, days: arrivals < 10 ? 182 : 7) with
        {
            Customers = new() { PatienceSeconds = patience },
        };
        int[] staffing = [.. forecast.Open.Select(_ => staff)];
        var runs = Enumerable
            .Range(0, 12)
            .Select(seed =>
                QueueSimulator.SimulateWithRoom(forecast, staffing, room, Limit, seed, arrivals < 10 ? 2 : 16).Total
            )
            .ToList();
        Sampling.AssertMean(theory.ServiceLevel, runs.Select(run => run.ServiceLevel.Value), mostError: 0.002);
        Sampling.AssertMean(theory.TurnedAway, runs.Select(run => run.TurnedAway), mostError: 0.002);
        Sampling.AssertMean(theory.Abandoned, runs.Select(run => run.Abandoned), mostError: 0.002);
        Sampling.AssertMean(
            theory.MeanWaitSeconds,
            runs.Select(run => run.MeanWaitSeconds),
            mostError: theory.MeanWaitSeconds * 0.01
        );
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(10_001)]
    public void The_library_refuses_a_room_out_of_range(int room)
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new SteadyState(1, 1) { WaitingRoom = room });
        Assert.Throws<ArgumentOutOfRangeException>(() => new StaffingRules { WaitingRoom = room });
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            QueueSimulator.SimulateWithRoom(Made.Forecast(_ => 1, _ => 1), new int[96], room, 20)
        );
    }

    [Fact]
    public void Too_great_a_load_is_refused() =>
        Assert.Throws<PlanningException>(() => new SteadyState(1e6, 1) { WaitingRoom = 5 }.LeastStaff(new(0.8, 20)));
}
