using Carryover.Core;
using Carryover.Core.Queueing;
using Carryover.Core.Requirements;

namespace Carryover.Tests.Core;

public class ErlangTests
{
    private static readonly ServiceTarget EightyTwenty = new(0.8, 20);

    [Theory]
    [InlineData(11, .6821, .390)]
    [InlineData(12, .4494, .640)]
    [InlineData(13, .2853, .796)]
    [InlineData(14, .1741, .888)]
    public void A_hundred_calls_in_half_an_hour_give_the_textbook_values(int staff, double waits, double serviceLevel)
    {
        var measures = new SteadyState(100 / 1800.0, 180).With(staff, 20);
        Assert.Equal(waits, measures.WaitProbability, 0.00005);
        Assert.Equal(serviceLevel, measures.ServiceLevel, 0.0005);
    }

    [Theory]
    [InlineData(50, 48, .694456, 5e-7)]
    [InlineData(144, 143, .901283, 5e-7)]
    [InlineData(500, 487, .446475, 5e-7)]
    [InlineData(12421, 12345, .3812, 5e-5)]
    public void Erlang_C_holds_where_factorials_overflow(int staff, double load, double expected, double tolerance) =>
        Assert.Equal(expected, Erlang.C(staff, load), tolerance);

    [Theory]
    [InlineData(100, 14, 20)]
    [InlineData(170, 21, 30)]
    public void Shrinkage_rounds_up_without_a_floating_point_extra(double calls, int staff, int scheduled)
    {
        Assert.Equal(staff, new SteadyState(calls / 1800, 180).LeastStaff(EightyTwenty).Staff);
        Assert.Equal(scheduled, Shrinkage.Scheduled(staff, 0.3));
    }

    [Fact]
    public void Those_scheduled_are_the_fewest_that_leave_enough_serving()
    {
        foreach (
            var (staff, percent) in Enumerable
                .Range(1, 300)
                .SelectMany(staff => Enumerable.Range(0, 96).Select(percent => (staff, percent)))
        )
        {
            int scheduled = Shrinkage.Scheduled(staff, percent / 100.0);
            Assert.Equal(((staff * 100) + 99 - percent) / (100 - percent), scheduled);
            Assert.InRange(Shrinkage.Serving(scheduled, percent / 100.0), staff, staff + 1);
            int onDuty = Shrinkage.OnDutyFor(staff, percent / 100.0);
            Assert.Equal(
                (staff - 1, staff),
                (Shrinkage.Serving(onDuty - 1, percent / 100.0), Shrinkage.Serving(onDuty, percent / 100.0))
            );
        }
    }

    [Fact]
    public void Too_few_staff_are_unstable_and_never_a_negative_wait()
    {
        var measures = new SteadyState(15.91 / 180, 180).With(14, 20);
        Assert.Equal(
            (false, 0, double.PositiveInfinity),
            (measures.IsStable, measures.ServiceLevel, measures.MeanWaitSeconds)
        );
    }

    [Fact]
    public void Erlang_B_needs_17_lines_for_a_load_of_10_at_2_percent() => Assert.Equal(17, Erlang.Lines(10, 0.02));

    [Fact]
    public void Erlang_A_gives_the_published_values()
    {
        var measures = new SteadyState(100 / 1800.0, 180) { PatienceSeconds = 300 }.With(14, 20);
        Assert.Equal(.14526, measures.WaitProbability, 5e-6);
        Assert.Equal(.013984, measures.Abandoned, 5e-7);
    }

    [Theory]
    [InlineData(3, 10.0)]
    [InlineData(500, 487.0)]
    [InlineData(100, 2000.0)]
    [InlineData(12421, 12345.0)]
    public void With_patience_equal_to_handle_time_the_number_present_is_Poisson(int staff, double load) =>
        Assert.Equal(
            MathNet.Numerics.SpecialFunctions.GammaLowerRegularized(staff, load),
            new SteadyState(load / 180, 180) { PatienceSeconds = 180 }
                .With(staff, 20)
                .WaitProbability,
            1e-8
        );

    [Fact]
    public void Erlang_A_runs_from_Erlang_B_to_Erlang_C_as_patience_grows()
    {
        var queue = new SteadyState(1, 10);
        Assert.Equal(Erlang.B(14, 10), (queue with { PatienceSeconds = 0.001 }).With(14, 2).Abandoned, 1e-4);
        Assert.Equal(
            queue.With(14, 2).ServiceLevel,
            (queue with { PatienceSeconds = 86_400 }).With(14, 2).ServiceLevel,
            1e-4
        );
    }

    [Fact]
    public void Limits_on_mean_wait_and_abandonment_get_the_least_staff_that_meet_them()
    {
        var queue = new SteadyState(100 / 1800.0, 180) { PatienceSeconds = 300 };
        Assert.Equal(13, queue.LeastStaff(EightyTwenty).Staff);
        Assert.Equal(14, queue.LeastStaff(EightyTwenty with { MaxAbandoned = 0.014 }).Staff);
        Assert.Equal(15, queue.LeastStaff(EightyTwenty with { MaxMeanWaitSeconds = 0.0139 * 300 }).Staff);
    }

    [Fact]
    public void No_arrivals_need_no_staff() => Assert.Equal(0, new SteadyState(0, 180).LeastStaff(EightyTwenty).Staff);

    [Fact]
    public void An_occupancy_cap_adds_staff() =>
        Assert.Equal(20, new SteadyState(100 / 1800.0, 180).LeastStaff(EightyTwenty, maxOccupancy: 0.5).Staff);

    [Fact]
    public void The_staff_limit_is_named() =>
        Assert.Contains(
            "20,000",
            Assert.Throws<PlanningException>(() => new SteadyState(1000, 180).LeastStaff(EightyTwenty)).Message
        );

    [Fact]
    public void NaN_is_turned_away()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new SteadyState(double.NaN, 180));
        Assert.Throws<ArgumentOutOfRangeException>(() => new ServiceTarget(double.NaN, 20));
        Assert.Throws<ArgumentOutOfRangeException>(() => new StaffingRules { Shrinkage = double.NaN });
    }
}
