using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Core.Time;
using Carryover.Input.Settings;
using Carryover.Planning.Control;
using Carryover.Planning.Rosters;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;
using Carryover.Tests.Rosters;

namespace Carryover.Tests.Planning;

/// <summary>
/// One late shift a day, at a wage of 16. Its unpaid break straddles 18:00, so 3.75 hours are plain and 3.75 are
/// evening: 60 + 75. On Sunday all 7.5 hours are at 150%, and on Wednesday, a holiday, at 200%.
/// </summary>
public sealed class PayTests : IDisposable
{
    private const string Late = """
        wage: 16
        holidays: {2027-01-06: {volume: 1}}
        pay:
          - {when: {holiday: 24h}, rate: 200%}
          - {when: 18:00-06:00, rate: 125%}
          - {when: {sun: 24h}, rate: 1.5}
        shifts:
          - name: late
            length: 8h
            start: 14:00
            breaks: [{length: 30m, after: 3h45m}, {length: 30m, after: 6h, paid: true}]
        """;

    private static readonly double[] Prices = [135, 135, 240, 135, 135, 135, 180];
    private static readonly SiteSettings Settings = Read(Late);
    private static readonly Timeline Week = new(Made.Monday, 7, 15);
    private static readonly GivenShift[] Given = [.. Enumerable.Range(0, 7).Select(day => LateOn(day))];

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public void The_solver_a_given_list_and_a_list_of_another_week_come_to_the_price()
    {
        var duties = DutiesIn(Settings, 14, 17);
        var lastWeek = Enumerable.Range(-14, 7).Select(day => LateOn(day) with { Name = "" });
        Staffing[] staffings =
        [
            Pipeline(Settings).Cover(duties, OneWhileOpen(duties)),
            new GivenSchedule(duties, Settings).Of(Given),
            new GivenSchedule(duties, Settings).Of([.. lastWeek]),
        ];
        Assert.All(staffings, staffing =>
        {
            AssertPrices(staffing.LaborByDay(duties).Select(day => day.Cost));
            Assert.Equal(1095, staffing.Schedule.Cost, 9);
            Assert.Equal(1095, staffing.ByPeriod(duties).Paid.Sum(period => period.Cost), 9);
        });
    }

    [Fact]
    public void Rosters_that_are_made_filled_and_checked_come_to_the_price()
    {
        var duties = DutiesIn(Settings, 14, 17);
        Person[] people = [new("Ann", new())];
        var made = (Pipeline(Settings) with { People = people }).Cover(duties, OneWhileOpen(duties)).Roster;
        var filled = new ShiftFilling(new(Week, Settings, people), Given).Run(default, default);
        var edited = new EditedRoster(Settings, Week, people, [Given]).Check().Roster;
        Assert.All([made, filled, edited], roster => AssertPrices(roster.Shifts.Select(shift => shift.Cost)));
        Assert.Equal((1095, 0), (made.LowerBound, filled.Score));
    }

    [Fact]
    public void Overtime_adds_to_a_rate_and_unworked_hours_are_plain()
    {
        var contract = new Contract { Overtime = new(50 * 60, 1.5), WeekMinutes = new(55 * 60, null) };
        var roster = new EditedRoster(Settings, Week, [new("Ann", contract)], [Given]).Check().Roster;
        Assert.Equal(180 + (2.5 * 8), roster.Shifts[^1].Cost, 9);
        Assert.Equal(2.5 * 16, roster.UnworkedCost, 9);
    }

    [Fact]
    public void Changes_during_the_day_are_priced_by_the_minutes_that_they_touch()
    {
        var planned = Made.Forecast(period => period is >= 56 and < 88 ? 1 : null, _ => 60);
        var shift = new RosterSite(Week, Settings, []).Place(Given[0]);
        var task = new AdjustTask("", Settings, planned, Actuals.Of(null, planned, 0), [new(null, shift)], Seed: 1);
        var day = new DayShifts(task, task.Shifts);
        var actions = new PossibleActions(task, Pipeline(Settings).DutiesOn(planned), rules: null);
        Assert.Equal(135, day.PlainCost(null, shift), 9);
        Assert.Equal(16 * 1.5, CostOf(ChangeKind.Extend, day.Resized(shift, 13 * 60, 22 * 60)), 9);
        Assert.Equal(20 * 1.5, CostOf(ChangeKind.Extend, day.Resized(shift, 14 * 60, 23 * 60)), 9);
        Assert.Equal(-3 * 20 * 0.5, CostOf(ChangeKind.SendHome, day.Resized(shift, 14 * 60, 19 * 60)), 9);
        Assert.Equal(-1, CostOf(ChangeKind.MoveBreak, shift with { Breaks = [new(1080, 1110), shift.Breaks[1]] }), 9);
        Assert.Equal(-32, day.ChangeFor(new(null, Shift: 0, ArrivesAt: 16 * 60)).Cost, 9);

        double CostOf(ChangeKind kind, ScheduledShift after) =>
            actions.CostOf(new(kind, shift, after, [null]), day, null);
    }

    [Fact]
    public void Staff_who_follow_the_requirements_are_paid_by_period_and_overtime_by_when_it_is_worked()
    {
        var settings = Settings with { Shifts = [] };
        var duties = DutiesIn(settings, 17, 19);
        var staffing = Pipeline(settings).Cover(duties, OneWhileOpen(duties));
        Assert.Equal([36, 36, 64, 36, 36, 36, 48], staffing.LaborByDay(duties).Select(day => day.Cost));
        Assert.Equal([4, 5], staffing.ByPeriod(duties).Paid[71..73].Select(period => period.Cost));

        var periods = new PeriodTally[Week.Count];
        periods[70].Overtime = periods[71].Overtime = TimeSpan.MillisecondsPerHour;
        var tally = new ServiceTally(Replicates: 1, periods, [], default);
        Assert.Equal(16 + 16, duties.OvertimeCost(tally, 0, Week.Count));
        Assert.Equal(16 + 20, DutiesIn(settings, 17, 18).OvertimeCost(tally, 0, Week.Count));
    }

    [Theory]
    [InlineData("2027-01-09", "0 22:00-08:00", (2 * 1.25) + (8 * 1.5))]
    [InlineData("2027-01-05", "0 22:00-08:00", (2 * 1.25) + (8 * 2))]
    [InlineData("2027-01-07", "-1 22:00-08:00", (2 * 2) + (6 * 1.25) + 2)]
    [InlineData("2027-03-27", "0 22:00-08:00", (2 * 1.25) + (7 * 1.5))]
    [InlineData("2027-10-30", "0 22:00-08:00", (2 * 1.25) + (9 * 1.5))]
    [InlineData("2027-01-04", "0 17:53-18:11", (7 + (11 * 1.25)) / 60)]
    [InlineData("2027-02-02", "0 22:00-08:00", (2 * 1.25) + (8 * 2))]
    public void Each_real_minute_is_paid_by_the_wall_clock(string firstDay, string shift, double hoursOfPay)
    {
        var settings = Settings.With("holidays", new Scalar("", "2027-02-03"));
        var site = new RosterSite(new(DateOnly.Parse(firstDay), 1, 60, "Europe/London"), settings, []);
        Assert.Equal(hoursOfPay, site.CostOf(site.Place(shift)[0], wage: 1), 9);
    }

    [Fact]
    public void A_shifts_own_cost_stands_for_its_hours_at_the_wage()
    {
        var settings = Settings with { Shifts = [Settings.Shifts[0] with { Cost = 240 }], Wage = 1 };
        var duties = DutiesIn(settings, 14, 17);
        AssertPrices(Pipeline(settings).Cover(duties, OneWhileOpen(duties)).Schedule.CostEach.Select(cost => cost / 2));
    }

    [Theory]
    [InlineData("08:00-11:00", 11, false)]
    [InlineData("13:00-16:00", 9, false)]
    [InlineData("08:00-11:00", 11, true)]
    [InlineData("13:00-16:00", 9, true)]
    public void The_solver_moves_work_away_from_dear_hours(string dear, int start, bool hasPeople)
    {
        var settings = Read($"{{shifts: [4h], pay: [{{when: {dear}, rate: 110%}}]}}");
        var duties = DutiesIn(settings, 8, 16);
        var pipeline = Pipeline(settings) with { People = hasPeople ? [new("Ann", new())] : [] };
        var schedule = pipeline.Cover(duties, OneWhileOpen(DutiesIn(settings, 11, 13))).Schedule;
        Assert.Equal(28, schedule.Cost, 9);
        Assert.All(schedule.Shifts, shift => Assert.Equal(start * 60, shift.StartMinute % Timeline.MinutesPerDay));
    }

    [Theory]
    [InlineData(11, 17, 9 * 60)]
    [InlineData(15, 15, 8 * 60)]
    public void An_unpaid_break_goes_to_the_dearest_hour_that_cover_allows(int neededUntil, int dearUntil, double paid)
    {
        var settings = Read(
            "{wage: 60, shifts: [{length: 8h, start: 09:00, breaks: [{length: 1h, after: 2h-6h}]}], "
                + $"pay: [{{when: 14:00-{dearUntil}:00, rate: 200%}}, {{when: 15:00-16:00, rate: 150%}}]}}"
        );
        var duties = DutiesIn(settings, 9, 17);
        var schedule = Pipeline(settings).Cover(duties, OneWhileOpen(DutiesIn(settings, 9, neededUntil))).Schedule;
        Assert.Equal((7 * paid, 0), (Math.Round(schedule.Cost, 6), schedule.Gap));
    }

    [Fact]
    [Acceptance]
    public async Task A_plan_its_files_simulated_and_the_plan_as_the_current_schedule_cost_the_same()
    {
        _box.Write("history.csv", Made.Counts(Made.OfficeHours, days: 14));
        _box.Write(
            "plan.yaml",
            "{history: history.csv, defaults: {wage: 16, method: effective, replicates: 16, "
                + "pay: [{when: {sun: 24h, sat: 12:00-24:00}, rate: 150%}]}}"
        );
        await _box.Ok("plan", "--config", "plan.yaml");
        string[] simulate = ["--config", "plan.yaml", "--forecast", "out/forecast.csv", "--out"];
        await Task.WhenAll(
            _box.Ok(["simulate", "out/shifts.csv", .. simulate, "shifts"]),
            _box.Ok(["simulate", "out/staffing.csv", .. simulate, "staffing"]),
            _box.Ok("plan", "--config", "plan.yaml", "--current", "out/shifts.csv", "--out", "current")
        );
        double cost = _box.Csv("out/summary.csv")[0].Number("cost");
        Assert.Equal(cost, _box.Csv("shifts/summary.csv")[0].Number("cost"), 1);
        Assert.Equal(cost, _box.Csv("staffing/summary.csv")[0].Number("cost"), 1);
        Assert.Equal(cost, _box.Csv("current/summary.csv")[^1].Number("cost"), 1);
        var days = _box.Csv("out/days.csv");
        Assert.InRange(days[6].Number("cost") / days[0].Number("cost"), 1.49, 1.51);
    }

    [Fact]
    [Acceptance]
    public async Task A_backtest_prices_each_replayed_day_at_its_rate()
    {
        _box.Write("history.csv", Made.Counts(Made.OfficeHours, days: 21));
        _box.Write("pay.yaml", "defaults: {pay: [{when: {sun: 24h}, rate: 200%}]}");
        string[] backtest =
        [
            "backtest",
            "history.csv",
            "--weeks",
            "1",
            "--method",
            "traditional",
            "--replicates",
            "16",
        ];
        await Task.WhenAll(_box.Ok([.. backtest, "--out", "plain"]), _box.Ok([.. backtest, "--config", "pay.yaml"]));
        var days = _box.Csv("out/backtest-days.csv").Zip(_box.Csv("plain/backtest-days.csv"));
        Assert.Equal(
            [1, 1, 1, 1, 1, 1, 2],
            days.Select(day => Math.Round(day.First.Number("cost") / day.Second.Number("cost"), 3))
        );
    }

    private static GivenShift LateOn(int day) => Written.Shift($"{day} 14:00-22:00 late 17:45-18:15 20:00-20:30");

    private static SiteSettings Read(string yaml) => new SiteSettings().With(Yaml.Parse("plan.yaml", yaml));

    private static SitePipeline Pipeline(SiteSettings settings) => SitePipeline.For("site", settings, 1, default);

    private static Duties DutiesIn(SiteSettings settings, int fromHour, int toHour)
    {
        var hours = Enumerable.Range(0, Week.Count).Select(period => Week.StartOf(period).Hour);
        return new(Week, [.. hours.Select(hour => hour >= fromHour && hour < toHour)], settings);
    }

    private static int[] OneWhileOpen(Duties duties) => Array.ConvertAll(duties.Open, isOpen => isOpen ? 1 : 0);

    private static void AssertPrices(IEnumerable<double> costs) =>
        Assert.Equal(Prices, costs.Select(cost => Math.Round(cost, 9)));
}
