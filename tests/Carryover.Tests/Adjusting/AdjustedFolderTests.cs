using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Planning.Control;
using static Carryover.Tests.Adjusting.Adjusted;

namespace Carryover.Tests.Adjusting;

public sealed class AdjustedFolderTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task The_same_again_proposes_nothing_and_a_later_adjustment_builds_on_the_first()
    {
        string[] absent = ["absent=09:00-17:00", "absent=09:00-17:00@10:30"];
        _box.WritePlan("decimal: comma\nsites: {Leeds: {shifts: [2h, 4h, 8h]}}");
        _box.WriteActuals(Counts(38));
        var first = DayAdjuster.Adjust(_box.Prepare("week", absent).Tasks().Single(), default);
        Assert.Matches(
            @"Arrivals are 27% over the forecast(.|\n)*\(costs \d+, \+\d",
            await _box.Adjust("week", "day", absent)
        );
        var summary = _box.Csv("day/summary.csv");
        Assert.Equal(["adjusted", "unchanged"], summary.Select(row => row["method"]));
        Assert.Equal(
            summary[0].Number("shift_cost") - summary[1].Number("shift_cost"),
            _box.Csv("day/actions.csv").Sum(row => row.Number("cost")),
            precision: 1
        );

        var rounded = first.Changes.Select(change => change with { ServiceGain = Math.Round(change.ServiceGain, 9) });
        Assert.Equivalent(rounded, _box.Prepare("day", absent).Tasks().Single().Earlier, strict: true);
        string forecast = File.ReadAllText(_box.At("day/forecast.csv"));
        await _box.Adjust("day", "day", absent);
        Assert.Empty(_box.Csv("day/actions.csv"));
        Assert.Equal(summary[0]["cost"], _box.Csv("day/summary.csv")[0]["cost"]);
        Assert.Equal(forecast, File.ReadAllText(_box.At("day/forecast.csv")));

        _box.WriteActuals(Counts(38) + Counts(46, from: 11, until: 13));
        await _box.Adjust("day", "day", [.. absent, "absent=09:00-17:00"]);
        var changes = _box.Csv("day/changes.csv");
        Assert.Equal(3, changes.Count(row => row["action"] == "absent"));
        Assert.Equal(first.Changes.Length, changes.Count(row => row["decided_at"] == $"{Day}T11:00"));
        Assert.NotEmpty(_box.Csv("day/actions.csv"));
        Assert.All(_box.Csv("day/actions.csv"), row =>
            Assert.True(DateTime.Parse(row["start"]).TimeOfDay.TotalHours >= 13.5)
        );

        Assert.Contains(
            "was adjusted at 13:00",
            Assert.Throws<InputException>(() => _box.Prepare("day", "now=12:00")).Message
        );
        _box.WriteActuals(Counts(30, day: "2027-01-05"));
        Assert.Contains("holds only Mon 2027-01-04", Assert.Throws<InputException>(() => _box.Prepare("day")).Message);
    }

    [Fact]
    public async Task A_site_that_is_left_out_keeps_its_day_for_the_next_adjustment()
    {
        _box.WritePlan("", "Leeds", "York");
        _box.WriteActuals(Counts(45));
        Assert.Contains("no actuals and no absences: York", await _box.Adjust("week", "day"));
        var leeds = _box.Prepare("day").Tasks().Single();
        Assert.NotEmpty(leeds.Earlier);

        _box.WriteActuals(Counts(22, site: "York"));
        Assert.Contains("Doing nothing is best", await _box.Adjust("day", "day", "control={send_home: no}"));
        Assert.Equal(5, _box.Csv("day/shifts.csv").Sum(row => row.Number("count")));

        _box.WriteActuals(Counts(45));
        var again = _box.Prepare("day").Tasks().Single();
        Assert.Equivalent((leeds.Shifts, leeds.Earlier), (again.Shifts, again.Earlier), strict: true);
    }

    [Theory]
    [InlineData(38, "control={extend: false, call_in: no, move_breaks: no}", "nothing that is allowed helps")]
    [InlineData(70, "seed=1", "out of reach, so the aim is to meet it for the customers still to come")]
    [InlineData(10, "seed=1", "Offer somebody on the 09:00-1")]
    public async Task It_says_how_the_day_stands(int each, string flag, string words)
    {
        _box.WritePlan();
        _box.WriteActuals(Counts(each));
        Assert.Contains(words, await _box.Adjust("week", "day", flag), StringComparison.OrdinalIgnoreCase);
        Assert.Contains(words, File.ReadAllText(_box.At("day/report.html")), StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void Settings_are_laid_over_those_of_the_folder_key_by_key()
    {
        _box.WritePlan("sites: {Leeds: {target: 90/30, service_time: resampled, control: {call_in: no}}}");
        _box.WriteActuals(Counts(30));
        _box.Write("config.yaml", "start: 2027-03-01\nsites: {Leeds: {control: {extend: 0}}}");
        var settings = _box.Prepare("week", "control={notice: 1h}").Tasks().Single().Settings;
        Assert.Equal((0.9, 10), (settings.Rules.Target.Share, settings.Wage));
        Assert.Equal(
            new()
            {
                CallIn = false,
                ExtendMinutes = 0,
                NoticeMinutes = 60,
            },
            settings.Control
        );

        File.Delete(_box.At("week/plan-settings.yaml"));
        File.Delete(_box.At("config.yaml"));
        Assert.Contains("has no plan-settings.yaml", _box.Prepare("week").Warnings());
    }

    [Fact]
    public void Written_settings_read_back_as_they_were_applied()
    {
        const string Site = "a: \"b\" #ü\\ *";
        var file = _box.Input(
            "plan.yaml",
            $"defaults: &all {{holidays: [2027-01-05], wage: 2}}\nsites: {{'{Site}': {{<<: *all, open: 09:00-12:00}}}}"
        );
        var flags = new Dictionary<string, string> { ["holidays"] = "{2027-01-06: {volume: 2}}", ["wage"] = "3" };
        var applied = new PlanSettings(file, flags);
        var again = _box.Settings(YamlText.Of(applied.Applied));
        Assert.Equal(2, again.Defaults.Forecast.Holidays.Count);
        Assert.All([Site, "other"], site =>
            Assert.Equal(Payload.Pack(applied.For(site)), Payload.Pack(again.For(site)))
        );
    }

    [Fact]
    public async Task Staff_who_follow_the_requirements_work_stretches_and_absences_need_no_actuals()
    {
        _box.WritePlan("sites: {Leeds: {shifts: none}}");
        _box.Write("week/shifts.csv", "site,shift,start,end\n");
        var rows = _box.Csv("week/forecast.csv")
            .Select((row, period) => $"Leeds,{row["start"]},{(period < 4 ? 5 : 4)}\n");
        _box.Write("week/staffing.csv", $"site,start,staff\n{string.Concat(rows)}");
        string[] flags = [$"now={Day} 07:00", "absent=09:00-11:00"];
        Assert.Contains("Somebody on the 09:00-11:00 shift is absent", await _box.Adjust("week", "day", flags));
        Assert.Equal(32, _box.Csv("day/summary.csv")[1].Number("scheduled_hours"));
        Assert.Empty(_box.Prepare("day", flags).Tasks().Single().Absences);
    }

    [Fact]
    public async Task People_keep_their_rules_over_the_whole_week()
    {
        _box.WritePlan("people: plan-people.csv");
        _box.Write(
            "week/plan-people.csv",
            "person,rest,week_hours\nAnn,,\nBob,,\nCy,,\nDi,,\nRests,16h,\nFull,,8\nNight,,\n=Free,,\n"
        );
        string shifts = string.Concat(
            ((string[])["Ann", "Bob", "Cy", "Di", ""]).Select(name => $"{name},8h,{Day} 09:00,17:00\n")
        );
        _box.Write(
            "week/roster.csv",
            $"person,shift,start,end\n{shifts}Rests,4h,2027-01-05 02:00,06:00\nFull,8h,2027-01-05 09:00,17:00\n"
        );
        _box.WriteActuals(Counts(20));
        Assert.Contains(
            "no person 'Anne'; the nearest is 'Ann'",
            Assert.Throws<InputException>(() => _box.Prepare("week", "absent=Anne")).Message
        );

        await _box.Adjust("week", "day", "absent=ann", "absent=Night");
        Assert.Equal(24, _box.Csv("day/summary.csv")[1].Number("scheduled_hours"));
        await _box.Adjust("day", "day", "absent=Leeds/Bob", "absent=Ann");
        Assert.Equal(
            ["'=Free", "Cy", "Di"],
            _box.Csv("day/roster.csv").Select(row => row["person"]).Order(StringComparer.Ordinal)
        );

        var week = _box.Csv("day/plan-roster.csv").Concat(_box.Csv("day/roster.csv"));
        _box.Write(
            "all.csv",
            $"person,start,end\n{string.Concat(week.Select(row => $"{row["person"]},{row["start"]},{row["end"]}\n"))}"
        );
        await _box.Ok("check", "all.csv", "--config", "day/plan-settings.yaml");
        Assert.Equal(5, _box.Csv("out/hours.csv").Sum(row => row.Number("shifts")));
    }

    [Fact]
    public async Task Last_nights_shift_is_carried_on_as_it_was_changed()
    {
        _box.WritePlan("people: plan-people.csv");
        _box.Write("week/plan-people.csv", "person\nAnn\nBob\n");
        _box.Write("week/roster.csv", $"person,start,end\nAnn,{Day} 22:00,10:00\nBob,{Day} 22:00,10:00\n");
        await _box.Adjust("week", "day", "now=2027-01-05T00:30", "absent=Ann", "control={max_changes: 0}");
        var task = _box.Prepare("day", "now=01:00", "absent=Ann").Tasks().Single();
        Assert.Equal([("Bob", -120)], task.Shifts.Select(worked => (worked.Person, worked.Shift.StartMinute)));
        Assert.Equal(["Bob"], task.Roster.OtherDays.Select(worked => worked.Person));
    }
}
