using Carryover.Contracts;
using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Planning.Judging;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Tests.Planning;

public sealed class ShiftRuleTests : IDisposable
{
    private static readonly string History = Made.Counts(Made.OfficeHours);

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("verified")]
    [InlineData("effective")]
    public async Task Every_rule_holds_together(string method)
    {
        var plan = await _box.Site(
                History,
                $$"""
                defaults:
                  method: {{method}}
                  interval: 30m
                  max_starts: 3
                  holidays: {2027-02-03: {volume: 50%}, 2027-02-04: closed}
                  min_staff: [{when: {mon: 16:00-17:00, holiday: 09:00-10:00}, staff: 8}]
                  tasks: [{name: restock, when: {mon-fri: 08:00-10:00}, staff: 2}]
                  shifts:
                    - {name: full, length: 8h, min: 2, days: mon-fri, between_breaks: 2h,
                       breaks: [{length: 30m, after: 2h-4h}, {length: 30m, after: 3h-6h}]}
                    - {name: part, length: 4h}
                """
            )
            .Plan();
        var timeline = plan.Forecast.Timeline;
        var days = plan.Schedule.Shifts.ToLookup(shift => timeline.DayAt(shift.StartMinute));
        Assert.Equal(Status.Ok, plan.Outcomes[0].Status());
        Assert.Equal([0, 1, 2, 4, 5, 6], days.Select(day => day.Key));
        Assert.All(days, day =>
        {
            Assert.InRange(day.DistinctBy(shift => shift.StartMinute).Count(), 1, 3);
            int full = day.Where(shift => shift.Type == "full").Sum(shift => shift.Count);
            Assert.InRange(full, day.Key < 5 ? 2 : 0, day.Key < 5 ? 99 : 0);

            // Before opening the task has its people, and after it they are not counted as serving.
            int nine = (day.Key * 48) + 18;
            Assert.InRange(plan.Schedule.OnDuty[nine - 2], day.Key < 5 ? 2 : 0, 99);
            Assert.Equal(plan.Schedule.OnDuty[nine] - (day.Key < 5 ? 2 : 0), plan.Serving[nine]);
        });
        Assert.All(plan.Schedule.Shifts.Where(shift => shift.Type == "full"), shift =>
            Assert.InRange(shift.Breaks[1].StartMinute - shift.Breaks[0].EndMinute, 120, 999)
        );
        Assert.All([32, 33, 96 + 18, 96 + 19], period => Assert.InRange(plan.Serving[period], 8, 99));
        Assert.InRange(plan.Serving[48 + 33], 1, 7);
    }

    [Fact]
    public void A_limit_on_starts_is_met_at_the_cost_that_trying_every_set_of_starts_gives()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 8; trial++)
        {
            int[] need = [.. Enumerable.Range(0, 24).Select(hour => hour is >= 8 and < 19 ? random.Next(1, 6) : 0)];
            var problem = new ShiftProblem(
                new(Made.Monday, 1, 60),
                Array.ConvertAll(need, staff => staff > 0),
                need,
                [new("4h", 240), new("7h", 420)]
            )
            {
                MaxStarts = 3,
            };
            var covers =
                from second in Enumerable.Range(9, 7)
                from third in Enumerable.Range(second + 1, 15 - second)
                select ShiftScheduler.Solve(
                    problem with
                    {
                        MaxStarts = null,
                        Types = [.. At(8), .. At(second), .. At(third)],
                    }
                );
            Assert.Equal(
                covers.Where(cover => cover.Uncovered.Length == 0).Min(cover => cover.Cost),
                ShiftScheduler.Solve(problem).Cost
            );
        }

        static IEnumerable<ShiftType> At(int hour) =>
            ((int[])[4, 7])
                .Where(hours => hour + hours <= 19)
                .Select(hours => new ShiftType($"{hours} at {hour}", hours * 60) { Start = new(hour * 60, hour * 60) });
    }

    [Theory]
    [InlineData("max_starts: 1, shifts: [4h]", "cannot be met with max_starts (1)")]
    [InlineData("min_staff: 9, shifts: [{length: 8h, max: 8}]", "min_staff (9) cannot be met with '8h' (max 8)")]
    [InlineData("shifts: [{length: 8h, days: mon-sat}]", "cannot be met with the days of '8h'")]
    [InlineData(
        "tasks: [{name: clean, when: 07:00-08:00}], shifts: [{length: 8h, start: 09:00}]",
        "the task 'clean' cannot be met with the start of '8h'"
    )]
    public async Task Rules_that_cannot_all_hold_are_named(string rules, string message)
    {
        var plan = await _box.Site(History, $"defaults: {{{rules}}}").Plan();
        Assert.Equal(Status.Uncovered, plan.Outcomes[0].Status());
        Assert.Contains(message, string.Join('\n', plan.Warnings));
    }

    [Theory]
    [InlineData("shifts: [{length: 8h, min: 3, max: 2}]", "its min of 3 and its max of 2 cannot both hold")]
    [InlineData(
        "shifts: [{length: 8h, between_breaks: 3h, breaks: [{length: 1h, after: 2h}, {length: 1h, after: 4h-5h}]}]",
        "between_breaks of 180m and its breaks' windows"
    )]
    [InlineData(
        "max_starts: 1, shifts: [{length: 8h, start: 09:00, min: 1}, {length: 4h, start: 13:00, min: 1}]",
        "max_starts (1) and the min of the shifts '8h' and '4h'"
    )]
    [InlineData("min_staff: [{when: 09:00-10:00}]", "needs its times and its staff")]
    [InlineData("tasks: [{when: {someday: 09:00-10:00}}]", "'someday' is not accepted")]
    public async Task Rules_that_allow_no_schedule_are_refused(string rules, string message)
    {
        var error = await Assert.ThrowsAnyAsync<Exception>(() => _box.Site(History, $"defaults: {{{rules}}}").Plan());
        Assert.True(error is InputException or PlanningException, $"{error}");
        Assert.Contains(message, error.Message);
    }

    [Fact]
    public async Task Somebody_is_there_by_default_and_the_old_defaults_can_be_set()
    {
        const string Hours = "open: 06:00-17:00, shifts: none";
        var usual = await _box.Site(History, $"{{days: 1, defaults: {{{Hours}}}}}").Plan();
        var old = await _box.Site(History, $"{{days: 1, defaults: {{{Hours}, min_staff: 0, period_floor: half}}}}")
            .Plan();
        Assert.Equal((1, 0.6), (usual.Serving[6], Math.Round(usual.Outcomes[0].Verdict.Floor, 6)));
        Assert.Equal(0.4, old.Outcomes[0].Verdict.Floor);
        Assert.InRange(old.Schedule.PaidHours, 1, usual.Schedule.PaidHours);

        // What a stored job lacks is as it was then.
        var stored = Payload.Unpack<SiteSettings>(Payload.Pack(new { Wage = 2 }));
        Assert.Equal(
            (0.4, 0),
            (stored.Floor(), new Duties(usual.Forecast.Timeline, usual.Forecast.Open, stored).MinStaff.Max())
        );
    }

    [Fact]
    public async Task A_formulas_plan_stays_close_to_given_shifts_only_at_about_equal_cost()
    {
        var site = _box.Site(
            Made.Counts(time => time.Hour is >= 9 and < 17 ? 50 : null),
            "{days: 1, defaults: {method: traditional}}"
        );
        int staff = (await site.Plan()).Serving[9];
        var halves = await (
            site with
            {
                Like = _box.Shifts(
                    $"date,start,end,count\n2027-01-04,9:00,13:00,{staff}\n2027-01-04,13:00,17:00,{staff + 3}"
                ),
            }
        ).Plan();
        Assert.Equal([("4h", staff), ("4h", staff)], halves.Schedule.Shifts.Select(shift => (shift.Type, shift.Count)));
    }
}
