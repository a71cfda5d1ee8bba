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
    public void Erlang_C_holds_where_factorials_overflow(int staff, double load, double expected, double tolerance) => Assert.Equal(expected, Erlang.C(staff, load), tolerance);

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
        foreach (var (staff, percent) in Enumerable.Range(1, 300).SelectMany(staff => Enumerable.Range(0, 96).Select(percent => (staff, percent))))
        {
            int scheduled = Shrinkage.Scheduled(staff, percent / 100.0);
            Assert.Equal(((staff * 100) + 99 - percent) / (100 - percent), scheduled);
            Assert.Equal(staff, Shrinkage.Serving(scheduled, percent / 100.0));
        }
    }

    [Fact]
    public void Too_few_staff_are_unstable_and_never_a_negative_wait()
    {
        var measures = new SteadyState(15.91 / 180, 180).With(14, 20);
        Assert.Equal((false, 0, double.PositiveInfinity), (measures.IsStable, measures.ServiceLevel, measures.MeanWaitSeconds));
    }

    [Fact]
    public void Erlang_B_needs_17_lines_for_a_load_of_10_at_2_percent() => Assert.Equal(17, Enumerable.Range(0, 99).First(lines => Erlang.B(lines, 10) <= 0.02));

    [Fact]
    public void No_arrivals_need_no_staff() => Assert.Equal(0, new SteadyState(0, 180).LeastStaff(EightyTwenty).Staff);

    [Fact]
    public void An_occupancy_cap_adds_staff() => Assert.Equal(20, new SteadyState(100 / 1800.0, 180).LeastStaff(EightyTwenty, maxOccupancy: 0.5).Staff);

    [Fact]
    public void The_staff_limit_is_named() => Assert.Contains("20,000", Assert.Throws<PlanningException>(() => new SteadyState(1000, 180).LeastStaff(EightyTwenty)).Message);

    [Fact]
    public void NaN_is_turned_away()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new SteadyState(double.NaN, 180));
        Assert.Throws<ArgumentOutOfRangeException>(() => new ServiceTarget(double.NaN, 20));
        Assert.Throws<ArgumentOutOfRangeException>(() => new StaffingRules { Shrinkage = double.NaN });
    }
}
