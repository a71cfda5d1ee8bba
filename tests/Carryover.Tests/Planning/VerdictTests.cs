using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Planning.Judging;
using Carryover.Planning.Sites;
using Carryover.Planning.Verifying;

namespace Carryover.Tests.Planning;

public sealed class VerdictTests
{
    // Three days of 09:00 to 17:00 in hours, for which 14 staff give 89% and 13 give 80%.
    private static readonly Forecast ThreeDays = Made.Forecast(
        hour => hour % 24 is >= 9 and < 17 ? 200 : null,
        _ => 180,
        days: 3,
        minutes: 60
    );

    [Theory]
    [InlineData("Day", 12, 33, 41, "misses its target of 80/20s on Tue 5 Jan (6")]
    [InlineData("Horizon", 12, 33, 41, null)]
    [InlineData("Day", 10, 36, 37, "misses its floor of 60% in one period, on Tue 5 Jan 12:00")]
    [InlineData("Day", 12, 36, 37, null)]
    [InlineData("Period", 12, 36, 37, "misses its target of 80/20s in one period, on Tue 5 Jan 12:00")]
    public async Task The_status_follows_the_scope_and_the_floor(string scope, int staff, int from, int to, string miss)
    {
        var settings = SiteSettings.ForNewJobs with { Scope = Enum.Parse<TargetScope>(scope) };
        var plan = await Judge(ThreeDays, settings, period => period >= from && period < to ? staff : 16);
        Assert.InRange(plan.Service.Total.ServiceLevel.Value, 0.82, 1);
        Assert.Equal(miss is null ? Status.Ok : Status.BelowTarget, plan.Outcomes[0].Status());
        Assert.Equal([Status.Ok, plan.Outcomes[0].Status(), Status.Ok], plan.Days().Select(day => day.Status));
        Assert.StartsWith(miss ?? "", plan.Warnings.SingleOrDefault() ?? "");
    }

    [Fact]
    public async Task An_open_site_with_nobody_in_it_is_not_ok_even_if_nobody_comes()
    {
        var quiet = Made.Forecast(hour => hour is >= 9 and < 17 ? 0 : null, _ => 180, minutes: 60);
        var plan = await Judge(quiet, SiteSettings.ForNewJobs, hour => hour == 12 ? 0 : 1);
        Assert.Equal(Status.Uncovered, plan.Outcomes[0].Status());
        Assert.Contains("12:00: 0 on duty for min_staff (1)", Assert.Single(plan.Warnings));
        Assert.Equal(
            Status.Ok,
            (await Judge(quiet, SiteSettings.ForNewJobs.WithoutDefaultMinStaff(), _ => 0)).Outcomes[0].Status()
        );
    }

    [Fact]
    public async Task The_chance_is_the_share_of_single_days_that_meet_the_target()
    {
        var forecast = ThreeDays with { Customers = new() { DayVariation = 0.15 } };
        var plan = await Judge(forecast, SiteSettings.ForNewJobs with { Replicates = 2000 }, _ => 14);
        int[] staff = Array.ConvertAll(forecast.Open, open => open ? 14 : 0);
        var days = Enumerable
            .Range(0, 400)
            .SelectMany(seed => QueueSimulator.Simulate(forecast, staff, 20, seed, replicates: 1).Days);
        Sampling.AssertMean(
            plan.Days().Average(day => day.Chance.Value),
            days.Select(day => day.ServiceLevel.Value >= 0.8 ? 1.0 : 0),
            mostError: 0.015
        );
    }

    [Fact]
    public async Task A_verified_plan_holds_in_a_separate_simulation_and_never_when_one_day_is_made_short()
    {
        var forecast = Made.Forecast(
            period => period % 48 is >= 16 and < 44 ? 30 - (18 * Math.Cos(period % 48 / 3.0)) : null,
            _ => 240,
            days: 3,
            minutes: 30
        ) with
        {
            Customers = new()
            {
                DayVariation = 0.12,
                PatienceSeconds = 500,
                PeriodVariation = [.. Enumerable.Repeat(0.1, 144)],
            },
        };
        var settings = SiteSettings.ForNewJobs with { Rules = new() { Shrinkage = 0.15 } };
        var pipeline = new SitePipeline(settings, StreamKey.Of(1), default);
        var staffing = pipeline.Staff(forecast, StaffingMethod.Verified);
        var separate = new SeparateSimulator(forecast, staffing.Schedule.Shifts, settings.Rules);
        separate.Run(1000);
        Assert.All([0, 48, 96], from => Assert.InRange(separate.ServiceLevel(from, from + 48), 0.79, 0.86));
        Assert.All(Enumerable.Range(0, 144), period =>
            Assert.InRange(separate.ServiceLevel(period, period + 1), 0.55, 1)
        );
        Assert.Equal(
            Status.Ok,
            (await Judge(forecast, settings, period => staffing.ForCustomers[period])).Outcomes[0].Status()
        );

        for (int day = 0; day < 3; day++)
        {
            var cut = await Judge(forecast, settings, period =>
                staffing.ForCustomers[period] - (period / 48 == day ? 1 : 0)
            );
            Assert.Equal(Status.BelowTarget, cut.Outcomes[0].Status());
            Assert.Equal(
                forecast.Timeline.FirstDay.AddDays(day),
                Assert.Single(cut.Days(), one => one.Status != Status.Ok).Date
            );
        }
    }

    [Fact]
    public void A_miss_on_fresh_days_is_repaired()
    {
        var pipeline = new SitePipeline(SiteSettings.ForNewJobs, StreamKey.Of(1), default);
        var search = pipeline.Search(ThreeDays, StaffingMethod.Verified, like: null);
        var found = search.Result();
        Assert.False(search.TryRepair(Report(ThreeDays, found), found));

        // Days that are busier than the search believed stand in for bad luck.
        var busier = ThreeDays with
        {
            Arrivals = [.. ThreeDays.Arrivals.Select((count, period) => period < 24 ? count * 1.1 : count)],
        };
        Assert.True(search.TryRepair(Report(busier, found), found));
        var repaired = search.Result();
        Assert.InRange(Report(busier, repaired).Days[0].InTime.Share(), 0.78, 0.9);
        Assert.Equal(found.ForCustomers[24..], repaired.ForCustomers[24..]);

        ServiceTally Report(Forecast forecast, Staffing staffing) =>
            SimulationBlock.Merge(pipeline.Blocks(forecast, [staffing], 1024).Select(block => block.Run()))[0];
    }

    [Fact]
    public void At_equal_cost_people_are_moved_to_where_service_is_worst()
    {
        var forecast = Made.Forecast(hour => hour is >= 9 and < 17 ? 40 : null, _ => 180, minutes: 60);
        var settings = SiteSettings.ForNewJobs with
        {
            Shifts = [new("4h", 240)],
            Rules = new() { Target = new(0.7, 20) },
            PeriodFloor = 0,
        };
        var duties = new Duties(forecast.Timeline, forecast.Open, settings);
        var trials = new Trials(forecast, settings.Rules, 320, keepsCustomers: true, StreamKey.Of(1), default);
        var evaluator = new ScheduleEvaluator(
            forecast,
            duties,
            settings,
            duties.ToCover(new int[24]),
            forecast.Arrivals,
            trials
        );
        var uneven = evaluator.Try([
            new("4h", 540, 780, [], 4, 240),
            new("4h", 660, 900, [], 1, 240),
            new("4h", 780, 1020, [], 3, 240),
        ]);
        Assert.True(uneven.Holds);
        var even = new ServiceEvening(evaluator, target: 0.7).Run(uneven);
        Assert.Equal(uneven.Schedule.Cost, even.Schedule.Cost);
        Assert.Equal(Enumerable.Repeat(4, 8), even.Staff[9..17]);
    }

    [Fact]
    public void At_a_large_site_shrinkage_of_30_percent_adds_about_43()
    {
        var large = Made.Forecast(hour => hour is >= 8 and < 20 ? 2000 : null, _ => 240, minutes: 60) with
        {
            Customers = new() { DayVariation = 0.08 },
        };
        Assert.Equal(1 / 0.7, Hours(0.3) / Hours(0), 0.05);

        double Hours(double shrinkage) =>
            new SitePipeline(
                SiteSettings.ForNewJobs with
                {
                    Rules = new() { Shrinkage = shrinkage },
                },
                StreamKey.Of(1),
                default
            )
                .Staff(large, StaffingMethod.Verified)
                .Schedule.PaidHours;
    }

    private static Task<SitePlan> Judge(Forecast forecast, SiteSettings settings, Func<int, int> staff)
    {
        var pipeline = new SitePipeline(settings, StreamKey.Of(2), default);
        int[] onDuty = [.. forecast.Open.Select((open, period) => open ? staff(period) : 0)];
        var given = new GivenSchedule(pipeline.DutiesOn(forecast), settings).Of(
            new PeriodLabor(onDuty, new Labor[onDuty.Length]),
            settings.Rules.Shrinkage
        );
        return GivenPlan.OnForecast("site", forecast, given, pipeline);
    }
}
