using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Time;
using Carryover.Planning.Control;
using Carryover.Planning.Rosters;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;
using MathNet.Numerics.Distributions;

namespace Carryover.Tests.Control;

/// <summary>A call centre's verified day, adjusted at 11:00.</summary>
public sealed class DayAdjusterTests
{
    private const int Eleven = 660;

    private static readonly SiteSettings Settings = SiteSettings.ForNewJobs with
    {
        Wage = 20,
        Shifts =
        [
            new("full", 510) { EveryMinutes = 60, Breaks = [new(30, 180, 300)] },
            new("part", 240) { EveryMinutes = 60 },
        ],
    };

    private static readonly Forecast Planned = Made();
    private static readonly Schedule Shifts = SitePipeline
        .For("site", Settings, 1, default)
        .Staff(Planned, StaffingMethod.Verified)
        .Schedule;

    [Fact]
    public void On_days_drawn_from_the_forecast_the_median_day_gets_no_action()
    {
        int left = Enumerable
            .Range(0, 41)
            .Count(seed => new DayAdjuster(At(Drawn(1, seed)), default).Decide().Actions.Count == 0);
        Assert.InRange(left, 21, 41);
    }

    [Fact]
    public void With_a_confidence_a_day_that_would_do_on_average_gets_more_people()
    {
        var asForecast = At(Drawn(1, 0) with { Arrivals = Array.ConvertAll(Planned.Arrivals, mean => (float)mean) });
        Assert.Empty(new DayAdjuster(asForecast, default).Decide().Actions);
        var surer = asForecast with { Settings = Settings with { Confidence = 0.99 } };
        Assert.InRange(new DayAdjuster(surer, default).Decide().Actions.Sum(action => action.MinutesAdded()), 30, 2000);
    }

    [Fact]
    public void Whatever_the_day_the_past_is_fixed_and_adjusting_again_proposes_nothing()
    {
        HashSet<DayState> states = [];
        HashSet<ChangeKind> kinds = [];
        foreach (int seed in Enumerable.Range(0, 24))
        {
            var task = At(Drawn(0.6 + (0.05 * seed), seed));
            var (state, actions, shifts) = new DayAdjuster(task, default).Decide();
            Assert.InRange(actions.Count, 0, 6);
            Assert.Equal(OnDuty(task.Shifts)[..23], OnDuty(shifts)[..23]);
            Assert.Empty(
                new DayAdjuster(task with { Shifts = shifts, Earlier = [.. actions] }, default)
                    .Decide()
                    .Actions.Select(action => $"seed {seed}: {action}")
            );
            states.Add(state);
            kinds.UnionWith(actions.Select(action => action.Kind));
        }

        Assert.Equal(4, states.Count);
        Assert.Superset(new HashSet<ChangeKind> { ChangeKind.Extend, ChangeKind.CallIn, ChangeKind.SendHome }, kinds);
    }

    [Theory]
    [InlineData(1.25, 1.5)]
    [InlineData(0.65, 0.5)]
    public void Actions_cost_their_premium_and_their_gains_add_up_to_the_difference_in_service(
        double volume,
        double pay
    )
    {
        var day = DayAdjuster.Adjust(At(Drawn(volume, 1)), default);
        var (adjusted, unchanged) = (day.Plan.Outcomes[0], day.Plan.Outcomes[1]);
        Assert.NotEmpty(day.Actions);
        Assert.Equal(
            (adjusted.ScheduledHours - unchanged.ScheduledHours) * 20 * pay,
            day.Actions.Sum(action => action.Cost),
            6
        );
        Assert.Equal(Shifts.Cost + day.Actions.Sum(action => action.Cost), adjusted.ShiftCost!.Value, 6);
        Assert.Equal(
            adjusted.Service.ServiceLevel.Value - unchanged.Service.ServiceLevel.Value,
            day.Actions.Sum(action => action.ServiceGain),
            0.02
        );
    }

    [Fact]
    public void On_a_lost_day_the_aim_is_the_target_for_those_still_to_come()
    {
        var task = At(Drawn(2, 1));
        var day = DayAdjuster.Adjust(
            task with
            {
                Settings = Settings with { Control = new() { MaxChanges = 40 } },
            },
            default
        );
        Assert.Equal(DayState.Lost, day.State);
        Assert.InRange(day.Figures.RestAdjusted, 0.72, 0.85);
        Assert.InRange(day.Figures.RestUnchanged, 0, 0.5);
    }

    [Fact]
    public void Only_breaks_move_where_nothing_else_is_allowed()
    {
        var together = PlanDays
            .Of(PlanDays.ShiftsOf(Shifts, Planned.Timeline), Planned.Timeline, 0)
            .Select(worked =>
                worked.Shift is { Breaks.Length: 1, StartMinute: <= 600 }
                    ? worked with
                    {
                        Shift = worked.Shift with { Breaks = [new(780, 810)] },
                    }
                    : worked
            );
        var task = At(Drawn(1.15, 1)) with
        {
            Shifts = [.. together],
            Settings = Settings with
            {
                Control = new() { CallIn = false, ExtendMinutes = 0 },
            },
        };
        var actions = DayAdjuster.Adjust(task, default).Actions;
        Assert.NotEmpty(actions);
        Assert.All(actions, action =>
        {
            Assert.Equal((ChangeKind.MoveBreak, 0.0), (action.Kind, action.Cost));
            Assert.Empty(ScheduleCheck.BrokenRules(action.After!, Settings.Shifts[0], Planned.Timeline));
        });
    }

    [Fact]
    public void Somebody_who_is_called_in_has_the_missing_skill_and_the_rest_that_they_are_owed()
    {
        var week = new Timeline(Planned.Timeline.FirstDay, 7, 30);
        var contract = new Contract { RestMinutes = 660, DayMinutes = 480 };
        var shifts = At(Drawn(1, 1)).Shifts.Select((worked, index) => worked with { Person = $"P{index}" }).ToArray();
        int last = Array.FindIndex(shifts, worked => worked.Shift is { EndMinute: 1200 });
        Person[] people =
        [
            .. shifts.Select(
                (worked, index) => new Person(worked.Person!, contract) { Skills = index == last ? ["key"] : [] }
            ),
            new("cheap", contract) { Wage = 1 },
            new("early tomorrow", contract) { Wage = 2, Skills = ["key"] },
            new("free", contract) { Wage = 30, Skills = ["key"] },
        ];
        var evening = new WeeklyTimes(
            Enum.GetValues<DayOfWeek>().ToDictionary(day => day, _ => new OpenStretch[] { new(1140, 1200) }),
            null
        );
        var task = At(Drawn(1, 1)) with
        {
            Shifts = shifts,
            Settings = Settings with { Needs = [new("key", evening, 1)] },
            Absences = [new(shifts[last].Person, last, ArrivesAt: null)],
            Roster = new(week, people, [new("early tomorrow", new("part", 1440 + 300, 1440 + 540, [], 1, 240))]),
        };
        var day = DayAdjuster.Adjust(task, default);
        Assert.Contains(day.Actions, action =>
            action is { Kind: ChangeKind.CallIn, Person: "free", After.EndMinute: 1200 }
        );
        Assert.DoesNotContain(day.Shifts, worked =>
            worked.Person == shifts[last].Person || worked is { Person: "early tomorrow", Shift.EndMinute: > 1080 }
        );
        Assert.All(day.Shifts, worked => Assert.InRange(worked.Shift.PaidMinutes, 1, 480));
    }

    [Fact]
    public void A_past_day_is_decided_from_what_had_come_by_each_moment()
    {
        var came = Drawn(1.25, 2);
        var otherEvening = came with
        {
            Arrivals = [.. came.Arrivals.Select((count, period) => period < 28 ? count : 3 * count)],
        };
        var otherNoon = came with
        {
            Arrivals = [.. came.Arrivals.Select((count, period) => period < 24 ? count : 2 * count)],
        };
        int[] Staffing(HistoryDay day) => DayControl.Run(At(day), day, [Eleven, 840], default).ForCustomers;
        Assert.Equal(Staffing(came), Staffing(otherEvening));
        Assert.NotEqual(Staffing(came), Staffing(otherNoon));
    }

    private static Forecast Made()
    {
        double[] arrivals =
        [
            .. Enumerable
                .Range(0, 48)
                .Select(period => period is >= 16 and < 40 ? 80.0 - Math.Abs(period - 26) * 3 : 0),
        ];
        return new(
            new(new(2027, 1, 4), 1, 30),
            Array.ConvertAll(arrivals, count => count > 0),
            arrivals,
            Array.ConvertAll(arrivals, count => count > 0 ? 200.0 : 0)
        )
        {
            Customers = new() { DayVariation = 0.12, PatienceSeconds = 300 },
        };
    }

    private static HistoryDay Drawn(double volume, int seed)
    {
        var random = new Random(seed);
        return HistoryDay.Empty(Planned.Timeline.FirstDay, 48) with
        {
            Arrivals = Array.ConvertAll(Planned.Arrivals, mean =>
                mean > 0 ? Poisson.Sample(random, mean * volume) : 0f
            ),
        };
    }

    private static AdjustTask At(HistoryDay came) =>
        new(
            "site",
            Settings,
            Planned,
            Actuals.Of(came, Planned, Eleven),
            PlanDays.Of(PlanDays.ShiftsOf(Shifts, Planned.Timeline), Planned.Timeline, 0),
            1
        );

    private static int[] OnDuty(WorkedShift[] shifts) =>
        Headcount.OnDuty(shifts.Select(worked => worked.Shift), 30, Planned.Open);
}
