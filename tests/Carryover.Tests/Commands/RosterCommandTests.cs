namespace Carryover.Tests.Commands;

public sealed class RosterCommandTests : IDisposable
{
    private const string Header = "person,shift,start,end,paid_hours\n";

    private readonly Sandbox _box = new();

    public RosterCommandTests() =>
        _box.Write("people.csv", "person,rest,week_hours,skills\nAnn,11h,16,key\nBob,11h,8\n");

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task Shifts_are_given_out_under_their_own_names_and_the_roster_can_be_checked_and_simulated()
    {
        _box.Write(
            "shifts.csv",
            "shift,date,start,end,count\nE,2027-01-04,09:00,17:00,3\nL,2027-01-05,09:00,17:00,0\n"
        );
        _box.Write("wishes.csv", "person,date,shift,wants,weight\nAnn,2027-01-05,L,yes,5\n");
        await _box.Ok(
            "roster",
            "shifts.csv",
            "--people",
            "people.csv",
            "--requests",
            "wishes.csv",
            "--export",
            "ics,deputy"
        );
        Assert.Equal(
            [" E", "Ann E", "Ann L", "Bob E"],
            _box.Csv("out/roster.csv").Select(row => $"{row["person"]} {row["shift"]}").Order(StringComparer.Ordinal)
        );
        Assert.All(["calendars.zip", "deputy.csv"], name => Assert.True(File.Exists(_box.At($"out/{name}"))));

        await _box.Ok(
            "check",
            "out/roster.csv",
            "--people",
            "people.csv",
            "--requests",
            "wishes.csv",
            "--out",
            "checked"
        );
        Assert.Empty(_box.Csv("checked/breaches.csv"));
        Assert.Equal(_box.Csv("out/hours.csv"), _box.Csv("checked/hours.csv"));

        _box.Write(
            "forecast.csv",
            "start,arrivals,handle_seconds\n2027-01-04 09:00,5,60\n2027-01-04 10:00,5,60\n2027-01-05 09:00,5,60\n"
        );
        await _box.Ok("simulate", "out/roster.csv", "--forecast", "forecast.csv", "--out", "simulated");
        Assert.Equal(["2", "2", "1"], _box.Csv("simulated/service.csv").Select(row => row["staff"]));
    }

    [Fact]
    public async Task An_edited_roster_is_judged_by_its_times_and_by_the_days_before_its_start()
    {
        _box.Write("plan.yaml", "people: people.csv\nstart: 2027-01-04\ndefaults: {needs: {key: 1}}");
        _box.Write(
            "roster.csv",
            $"{Header}Ann,late,2027-01-03 14:00,22:00,8\nAnn,early,2027-01-04 06:00,14:00,8\n"
                + "Bob,early,2027-01-04 06:00,15:00,8\n,early,2027-01-05 06:00,14:00,8\n"
        );
        var run = await _box.Run("check", "roster.csv", "--config", "plan.yaml");
        Assert.Equal(1, run.Code);
        Assert.Matches("Ann +Mon 4 Jan +rest", run.Output);
        Assert.Equal(
            ["Ann rest", "Bob week_hours", " needs"],
            _box.Csv("out/breaches.csv").Select(row => $"{row["person"]} {row["rule"]}")
        );
        Assert.Equal([8, 9], _box.Csv("out/hours.csv").Select(row => row.Number("paid_hours")));
        Assert.False(Directory.Exists(_box.At("home")));
    }

    [Theory]
    [InlineData("09:00-17:00", 0)]
    [InlineData("08:00-17:00", 1)]
    [InlineData("{mon: from-history}", 0)]
    public async Task A_skill_is_needed_during_the_opening_hours(string open, int code)
    {
        _box.Write("plan.yaml", $"people: people.csv\ndefaults:\n  needs: [{{skill: Key}}]\n  open: {open}");
        _box.Write("roster.csv", $"{Header}Ann,,2027-01-04 09:00,17:00,\n");
        Assert.Equal(code, (await _box.Run("check", "roster.csv", "--config", "plan.yaml")).Code);
    }

    [Fact]
    public async Task A_schedule_names_people_only_at_sites_that_have_them()
    {
        var rows = Enumerable.Range(9, 8).Select(hour => $"A,2027-01-04 {hour:00}:00,2\nB,2027-01-04 {hour:00}:00,1\n");
        _box.Write("needs.csv", $"site,start,required\n{string.Concat(rows)}");
        _box.Write("people.csv", "site,person\nA,Ann\nA,Bob\n");
        await _box.Ok("schedule", "needs.csv", "--people", "people.csv");
        Assert.Equal(
            ["A Ann", "A Bob"],
            _box.Csv("out/roster.csv").Select(row => $"{row["site"]} {row["person"]}").Order()
        );
        Assert.Equal(24, _box.Csv("out/staffing.csv").Sum(row => row.Number("paid_hours")));
        Assert.Empty(_box.Csv("out/uncovered.csv"));
    }

    [Theory]
    [InlineData("roster roster.csv", "no file of people was given")]
    [InlineData("roster roster.csv --people people.csv --start 2027-02-01", "has no shift at 'Leds' from 2027-02-01")]
    [InlineData(
        "check roster.csv --people sited.csv",
        "line 2: the people file has nobody at the site 'Leds'; the nearest with people is 'Leeds'"
    )]
    [InlineData(
        "check roster.csv --people people.csv",
        "roster.csv, line 2: there is no person 'Anne'; the nearest is 'Ann'"
    )]
    [InlineData(
        "schedule needs.csv --time-off people.csv",
        "people.csv: is about people, but no file of people was given"
    )]
    public async Task Bad_input_gets_exit_2(string command, string message)
    {
        _box.Write("roster.csv", $"site,{Header}Leds,Anne,,2027-01-04 09:00,17:00,\n");
        _box.Write("sited.csv", "site,person\nLeeds,Anne\n");
        _box.Write("needs.csv", "start,required\n2027-01-04 09:00,1\n");
        var run = await _box.Run(command.Split(' '));
        Assert.Equal(2, run.Code);
        Assert.Contains(message, run.Error);
    }
}
