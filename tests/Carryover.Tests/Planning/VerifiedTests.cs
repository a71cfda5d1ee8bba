using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Planning.Judging;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Tests.Planning;

public class VerifiedTests
{
    private static readonly Forecast TwoDays = Made.Forecast(
        period => period % 96 is >= 32 and < 80 ? 25 - (12 * Math.Cos((period % 96 - 32) * Math.PI / 12)) : null,
        _ => 240,
        days: 2
    ) with
    {
        Customers = new() { DayVariation = 0.1, PatienceSeconds = 400 },
    };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Each_scope_is_met_on_fresh_days_and_a_wider_one_costs_less(bool hasShifts)
    {
        var settings = new SiteSettings { Shifts = hasShifts ? ShiftType.Defaults : [] };
        var (period, day, horizon) = (
            Plan(settings with { Scope = TargetScope.Period }),
            Plan(settings),
            Plan(settings with { Scope = TargetScope.Horizon })
        );
        Assert.All(period.Service.Periods, measures => Assert.InRange(measures.ServiceLevel.High, 0.79, 1));
        Assert.All(day.Service.Days, measures => Assert.InRange(measures.ServiceLevel.Value, 0.8, 0.84));
        Assert.All(day.Service.Periods, measures => Assert.InRange(measures.ServiceLevel.High, 0.4, 1));
        Assert.InRange(horizon.Service.Total.ServiceLevel.Value, 0.8, 0.84);
        Assert.True(day.Staffing.Schedule.Cost < period.Staffing.Schedule.Cost);
    }

    [Fact]
    public void It_matches_Erlang_C_where_that_is_exact()
    {
        // 100 calls a half hour need 14 staff for 80/20: 13 give 79.6%.
        var (staffing, _) = Plan(new() { Shifts = [new("all day", 1440)] }, Made.Forecast(_ => 50, _ => 180));
        Assert.All(staffing.ForCustomers, staff => Assert.Equal(14, staff));
    }

    [Fact]
    public void Breaks_shrinkage_minimum_staff_and_further_targets_all_hold_together()
    {
        var rules = new StaffingRules
        {
            Target = new(0.7, 20) { MaxMeanWaitSeconds = 9, MaxAbandoned = 0.03 },
            Shrinkage = 0.25,
            MinStaff = 6,
        };
        var (staffing, service) = Plan(
            new()
            {
                Rules = rules,
                Shifts =
                [
                    new("full", 510) { EveryMinutes = 30, Breaks = [new(30, 180, 300)] },
                    new("part", 240) { EveryMinutes = 60, MaxPerDay = 5 },
                ],
            }
        );
        Assert.All(service.Days, day =>
            Assert.True(rules.Target.IsMetBy(day.ServiceLevel.Value, day.MeanWaitSeconds, day.Abandoned))
        );
        Assert.InRange(service.Total.MeanWaitSeconds, 6, 9);
        Assert.DoesNotContain(staffing.Serving().Where((_, period) => TwoDays.Open[period]), staff => staff < 6);
        Assert.Empty(staffing.Warnings);
    }

    [Fact]
    public void Periods_that_no_shift_reaches_are_listed_and_do_not_make_it_overstaff_the_rest()
    {
        var (staffing, service) = Plan(new() { Shifts = [new("early", 240) { Start = new(480, 840) }] });
        Assert.Equal([.. Enumerable.Range(72, 8), .. Enumerable.Range(168, 8)], staffing.Schedule.Uncovered);
        Assert.InRange(service.Periods[32..72].Average(measures => measures.ServiceLevel.Value), 0.7, 0.9);
    }

    private static (Staffing Staffing, ServiceReport Service) Plan(SiteSettings settings, Forecast forecast = null)
    {
        var staffing = new SitePipeline(settings, StreamKey.Of(1), default).Staff(
            forecast ??= TwoDays,
            StaffingMethod.Verified
        );
        var blocks = new SitePipeline(settings, StreamKey.Of(2), default).Blocks(
            forecast,
            [staffing],
            replicates: 2000
        );
        var tally = SimulationBlock.Merge(blocks.Select(block => block.Run()))[0];
        return (staffing, ServiceReport.Of(tally, forecast.Timeline, staffing.ForCustomers, staffing.Shrinkage));
    }
}
