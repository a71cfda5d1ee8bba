using Carryover.Planning.Judging;
using Carryover.Planning.Rosters;

namespace Carryover.Tests.Rosters;

/// <summary>Verified plans with people.</summary>
public sealed class RosteredPlanTests : IDisposable
{
    private const string Bank = """
        start: 1999-04-11
        contracts:
          full: {week_hours: 32-40, week_days: 5, shifts: [full], rest: 11h}
          part: {week_hours: 12-24, week_days: 5, shifts: [part, six], rest: 11h}
        defaults:
          week_starts: sun
          shrinkage: 15%
          shifts:
            - {name: full, length: 8h30m, every: 30m, breaks: [{length: 30m, after: 3h-5h}]}
            - {name: six, length: 6h, every: 30m}
            - {name: part, length: 4h, every: 30m}
        """;

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    [Acceptance]
    public async Task The_bank_meets_its_target_each_day_with_forty_people_and_says_what_it_lacks_with_fewer()
    {
        _box.Input("plan.yaml", Bank);
        await Task.WhenAll(Plan("enough", 18, 22), Plan("few", 11, 13));
        Assert.All(_box.Csv("enough/days.csv"), day => Assert.InRange(day.Number("service_level"), 0.8, 1));
        Assert.Equal("ok", _box.Csv("enough/summary.csv")[0]["status"]);
        Assert.All(_box.Csv("enough/hours.csv"), week => Assert.Equal(0, week.Number("unworked_hours")));
        Assert.DoesNotContain(_box.Csv("enough/roster.csv"), shift => shift["person"] == "");
        await _box.Ok(
            "check",
            "enough/roster.csv",
            "--config",
            "plan.yaml",
            "--people",
            "enough.csv",
            "--out",
            "checked"
        );

        Assert.Equal("uncovered", _box.Csv("few/summary.csv")[0]["status"]);
        Assert.Contains(_box.Csv("few/warnings.csv"), row => row["warning"].Contains("It would help to have"));

        // With somebody on each open shift, and on other customers, the target is met.
        var filled = _box.Csv("few/roster.csv").Select(shift => $"\n{shift["start"]},{shift["end"]},{shift["breaks"]}");
        _box.Input("filled.csv", "start,end,breaks" + string.Concat(filled));
        await _box.Ok(
            "simulate",
            "filled.csv",
            "--forecast",
            "few/forecast.csv",
            "--shrinkage",
            "15%",
            "--seed",
            "2",
            "--out",
            "filled"
        );
        Assert.All(_box.Csv("filled/days.csv"), day => Assert.InRange(day.Number("service_level_high"), 0.8, 1));

        Task Plan(string name, int full, int part)
        {
            var people = Enumerable
                .Range(0, full + part)
                .Select(index => $"\nP{index},{(index < full ? "full" : "part")}");
            _box.Input($"{name}.csv", "person,contract" + string.Concat(people));
            var months = Enumerable
                .Range(2, 2)
                .Select(month => Repository.Shared($"data/bank-calls/1999-0{month}.csv"));
            return _box.Ok(["plan", .. months, "--config", "plan.yaml", "--people", $"{name}.csv", "--out", name]);
        }
    }

    [Fact]
    public async Task Round_the_clock_the_night_before_counts_and_the_days_add_up_to_the_cost()
    {
        var hours = Enumerable
            .Range(0, 14 * 24)
            .Select(hour => $"\n{new DateTime(2026, 12, 21).AddHours(hour):s},{10 + (hour % 24)},300");
        var task = _box.Site(
            "timestamp,arrivals,handle_seconds" + string.Concat(hours),
            "days: 2\ndefaults: {shifts: [{name: day, length: 8h, start: 06:00-14:00, every: 4h}, {name: night, "
                + "length: 8h, start: 22:00}]}"
        );
        var night = _box.Shifts("start,end\n2027-01-03 22:00,2027-01-04 06:00");
        var contract = new Contract { RestMinutes = 660, WeekMinutes = new(2400, 2400) };
        Person[] people =
        [
            .. Enumerable
                .Range(0, 20)
                .Select(index => new Person($"P{index}", contract)
                {
                    Wage = 10 + index,
                    Fixed = index < 4 ? night : [],
                }),
        ];
        var plan = await (task with { People = people }).Plan();

        Assert.Equal(Status.Ok, plan.Outcomes[0].Status());
        Assert.Equal([4, 4, 4, 4, 4, 4], plan.Schedule.OnDuty[..6]);
        Assert.DoesNotContain(plan.Roster!.Shifts, shift => shift.Person < 4 && shift.Shift.StartMinute < 17 * 60);
        Assert.Equal(plan.Roster.Cost(), plan.Outcomes[0].ShiftCost!.Value, 6);
        Assert.Equal(plan.Outcomes[0].Cost, plan.Days().Sum(day => day.Cost!.Value), 6);
    }
}
