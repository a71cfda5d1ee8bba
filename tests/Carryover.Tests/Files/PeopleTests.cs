using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input;
using Carryover.Input.People;
using Carryover.Jobs;
using Carryover.Planning.Rosters;
using MiniExcelLibs;

namespace Carryover.Tests.Files;

/// <summary>Reading people, contracts, time off, requests and fixed shifts.</summary>
public sealed class PeopleTests : IDisposable
{
    private const string Two = "person\nAnn\nBob\n";
    private const string Shifts = "shifts: [{name: early, length: 8h}, {name: late, length: 8h}]";

    private readonly Sandbox _box = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _box.Dispose();

    [Fact]
    public void A_contract_has_every_rule_and_a_cell_replaces_one()
    {
        const string Yaml = """
            contracts:
              full: {week_hours: 35-37.5, hours: 70h-80h30m, day_hours: 10, week_days: 5, shifts: [early],
                     days_running: 5, days_off_running: 2, max_weekends: 1, rest: 11h, weekly_rest: 35h,
                     start_spread: 90m, overtime: {after: 40h, pay: 150%}}
            """;
        var people = Read(
            "person;contract;week_hours;days_running;rest;shifts;overtime\nAnn;full\n"
                + "Bob;full;7,5-20:15;2-4;none;{early: 3, late: 0};after: 20, pay: 2\nCy;;;;;early, late\n",
            Yaml
        );
        var full = new Contract
        {
            WeekMinutes = new(2100, 2250),
            Minutes = new(4200, 4830),
            DayMinutes = 600,
            WeekDays = 5,
            DaysRunning = new(0, 5),
            DaysOffRunning = 2,
            MaxWeekends = 1,
            RestMinutes = 660,
            WeeklyRestMinutes = 2100,
            StartSpreadMinutes = 90,
            Overtime = new(2400, 1.5),
        };
        Assert.Equal(full, people[0].Contract with { Shifts = null });
        Assert.Equal(
            full with
            {
                WeekMinutes = new(450, 1215),
                DaysRunning = new(2, 4),
                RestMinutes = null,
                Overtime = new(1200, 2),
            },
            people[1].Contract with
            {
                Shifts = null,
            }
        );
        Assert.Equal(
            ["[early, ]", "[early, 3][late, 0]", "[early, ][late, ]"],
            people.Select(person => string.Concat(person.Contract.Shifts))
        );
    }

    [Theory]
    [InlineData("09:00-10:00, 12:00-13:00", "2 2 2 2 2 2 2")]
    [InlineData("{mon-fri: [09:00-12:00, 13:00-17:00], sun: 24h}", "7 7 7 7 7 0 24")]
    [InlineData("mon-fri: 09:00-12:00, 13:00-17:00, sat, sun: 10:00-12:00", "7 7 7 7 7 2 2")]
    [InlineData("Tue 09:00-12:00; Saturday - Sunday", "0 3 0 0 0 24 24")]
    [InlineData("mon-sun: 24h, wed: closed, holiday: closed", "24 24 0 24 24 24 24")]
    public void Availability_is_read_with_or_without_braces(string cell, string hoursFromMonday)
    {
        var weekly = Read($"person,available\nAnn,\"{cell}\"\n")[0].Available.Weekly;
        var hours = Enumerable
            .Range(1, 7)
            .Select(day => weekly[(DayOfWeek)(day % 7)].Sum(times => times.ToMinute - times.FromMinute) / 60);
        Assert.Equal(hoursFromMonday, string.Join(' ', hours));
    }

    [Theory]
    [InlineData("start,end\nAnn,2027-01-05,2027-01-06", "05 00:00", "07 00:00")]
    [InlineData("start,end\nAnn,2027-01-05,", "05 00:00", "06 00:00")]
    [InlineData("start,end\nAnn,05/01/2027,13/01/2027", "05 00:00", "14 00:00")]
    [InlineData("start,end\nAnn,2027-01-05 13:00,2027-01-05", "05 13:00", "06 00:00")]
    [InlineData("start,end\nAnn,2027-01-05T00:00,2027-01-06T00:00", "05 00:00", "06 00:00")]
    [InlineData("date,from,to\nAnn,2027-01-05,22:00,02:00", "05 22:00", "06 02:00")]
    [InlineData("date,from,to\nAnn,2027-01-05,,", "05 00:00", "06 00:00")]
    [InlineData("date\nAnn,2027-01-05", "05 00:00", "06 00:00")]
    public void Plain_dates_off_are_whole_days(string table, string start, string end)
    {
        var off = Assert.Single(Read(Two, other: ("time_off", $"person,{table}\n"))[0].TimeOff);
        Assert.Equal((start, end), ($"{off.Start.Time:dd HH:mm}", $"{off.End.Time:dd HH:mm}"));
    }

    [Fact]
    public void One_workbook_can_hold_all_the_tables()
    {
        var day = new DateTime(2027, 1, 5);
        MiniExcel.SaveAs(
            _box.At("all.xlsx"),
            new Dictionary<string, object>
            {
                ["Wishes"] = new[]
                {
                    new
                    {
                        Person = "Ann",
                        Date = day,
                        Wants = false,
                        Weight = 2.5,
                    },
                },
                ["Away"] = new[]
                {
                    new
                    {
                        Person = "Ann",
                        Start = day,
                        End = day.AddDays(1),
                    },
                },
                ["Staff"] = new[]
                {
                    new
                    {
                        Person = "Ann",
                        Wage = 12.5,
                        From = day,
                    },
                },
            }
        );
        var book = InputFile.At(_box.At("all.xlsx"));
        var ann = Assert.Single(Read("", [new("people", book), new("time_off", book), new("requests", book)]));
        Assert.Equal((12.5, DateOnly.FromDateTime(day)), (ann.Wage, ann.From));
        Assert.Equal(day.AddDays(2), Assert.Single(ann.TimeOff).End.Time);
        Assert.Equal(new(ann.From.Value, null, false, 2.5), Assert.Single(ann.Requests));
    }

    [Fact]
    public void Titles_and_totals_are_nobody_and_a_name_is_the_same_however_it_is_stored()
    {
        var people = Read(
            "Our staff\n\nName,Skills,Wage\nZoe\u0308  Sum,\"Till; first aid\",12\nBob\nTotal,,12\n",
            other: ("requests", "person,date,shift,wants\nZoë\u00A0Sum,2027-01-05,late,Yes\nBob,2026-01-05,old,no\n")
        );
        Assert.Equal(["Zoë Sum", "Bob"], people.Select(person => person.Name));
        Assert.Equal(["till", "first aid"], people[0].Skills);
        Assert.Equal([1, 0], people.Select(person => person.Requests.Length));
    }

    [Fact]
    public void A_column_of_pay_under_another_name_is_pointed_to_wage()
    {
        Read("person,Hourly rate\nAnn,12.5\n");
        Assert.Contains("'Hourly rate' is not used; the nearest known is 'wage'", Assert.Single(_warnings));
    }

    [Fact]
    public void What_is_not_used_gets_a_warning()
    {
        var people = Read(
            "site,person,pace,week_hour,rest\nLeeds,Ann,90%,40,11h\nLeeds,Bob\nYork,Cy,,,11h\n",
            "sites: {York: {wage: 2}}",
            (
                "fixed",
                "person,start,end\nAnn,2027-01-03 09:00,17:00\n,2027-01-05 09:00,17:00\nAnn,2027-01-11 09:00,17:00\n"
            )
        );
        Assert.Equal([90, 100], people.Select(person => person.Pace));
        Assert.Single(people[0].Fixed);
        Assert.Collection(
            _warnings,
            warning => Assert.Contains("'week_hour' is not used; the nearest known is 'week_hours'", warning),
            warning => Assert.StartsWith("people.csv, line 3: 'Bob' has no contract", warning),
            warning => Assert.StartsWith("people.csv, line 4: the data has nothing for 'York'", warning),
            warning => Assert.StartsWith("fixed.csv, line 3: left out 1 shift with no person", warning),
            warning => Assert.StartsWith("fixed.csv, line 4: left out 1 shift after the last day", warning)
        );
    }

    [Theory]
    [InlineData("person\nAnn\nBob\nAnn", "line 4: 'Ann' is listed twice, first in people.csv, line 2")]
    [InlineData("site,person\nLeds,Ann", "line 2: there is no site 'Leds' in the data; the nearest is 'Leeds'")]
    [InlineData(
        "person,contract\nAnn,ful",
        "line 2, column 2 (contract): there is no contract 'ful'; the nearest is 'full'"
    )]
    [InlineData(
        "person,shifts\nAnn,erly",
        "line 2, column 2 (shifts): there is no shift 'erly'; the nearest is 'early'"
    )]
    [InlineData("person,days_running\nAnn,05-Feb", "line 2, column 2 (days_running): '05-Feb' is a date")]
    [InlineData("person,days_running\nAnn,2027-02-05 00:00:00", "what a spreadsheet makes of a range")]
    [InlineData("person,week_hours\nAnn,40-35", "line 2, column 2 (week_hours): '40-35' is not accepted")]
    [InlineData("person,available\nAnn,mornings", "line 2, column 2 (available): 'mornings' is not accepted")]
    [InlineData("person,email\nAnn,ann", "line 2, column 2 (email): 'ann' is not accepted")]
    [InlineData("person,pace\nAnn,5%", "line 2, column 2 (pace): '5%' is not accepted; expected a pace from 10%")]
    [InlineData("person,wage\nAnn,0", "line 2, column 2 (wage): '0' is not accepted")]
    [InlineData("person,from,until\nAnn,2027-01-05,2027-01-04", "line 2, column 3 (until)")]
    [InlineData("person,wage,email\n,12,a@example.com", "line 2, column 1 (person): is empty")]
    [InlineData("who,wage\nAnn,12", "line 1: no person column among 'who', 'wage'")]
    [InlineData("person,wage", "has a header but no people")]
    public void A_bad_people_file_is_refused(string people, string message)
    {
        string error = Assert.Throws<InputException>(() => Read(people, "contracts: {full: {}, part: {}}")).Message;
        Assert.StartsWith("people.csv", error);
        Assert.Contains(message, error);
    }

    [Theory]
    [InlineData(
        "time_off",
        "person,start,end\nAn,2027-01-05,2027-01-05",
        "there is no person 'An'; the nearest is 'Ann'"
    )]
    [InlineData("time_off", "person,start,end\nAnn,2027-01-05,2027-01-04", "an end after the start")]
    [InlineData("time_off", "person,start,end,paid_hours\nAnn,2027-01-05,2027-01-05,40", "no more hours than")]
    [InlineData("requests", "person,date,wants\nAnn,2027-01-05,maybe", "expected yes or no")]
    [InlineData("requests", "person,date,shift,wants\nAnn,2027-01-05,lat,no", "no shift 'lat'; the nearest is 'late'")]
    [InlineData("fixed", "person,shift,start,end\nAnn,lat,2027-01-05 09:00,17:00", "no shift 'lat'")]
    [InlineData(
        "fixed",
        "person,start,end\nAnn,2027-01-04 06:00,14:00\nAnn,2027-01-03 14:00,22:00",
        "'Ann' break the rule 'rest' on 2027-01-04"
    )]
    public void A_bad_row_about_somebody_is_refused(string field, string table, string message)
    {
        string error = Assert
            .Throws<InputException>(() => Read("person,rest,week_hours\nAnn,11h,35-40\nBob", other: (field, table)))
            .Message;
        Assert.StartsWith($"{field}.csv, line 2", error);
        Assert.Contains(message, error);
    }

    [Theory]
    [InlineData("contracts: {full: {rests: 11h}}", "unknown key 'rests'; did you mean 'rest'?")]
    [InlineData("contracts: {full: {shifts: [erly]}}", "there is no shift 'erly'; the nearest is 'early'")]
    [InlineData("contracts: {full: {overtime: {after: 40h, pay: 50%}}}", "100% or more")]
    [InlineData(
        "sites: {Leeds: {needs: {keyholder: 1}}}",
        "nobody at 'Leeds' has the skill 'keyholder'; the nearest is 'keyhold'"
    )]
    [InlineData("sites: {Leeds: {shifts: none}}", "'Leeds' has people, and they need shifts")]
    [InlineData("sites: {Leeds: {shifts: [{name: a, length: 8h, never_followed_by: [b]}]}}", "there is no shift 'b'")]
    [InlineData("sites: {Leeds: {week_starts: mon-fri}}", "expected a weekday")]
    [InlineData("export: [ical]", "expected one of ics, deputy")]
    public void Bad_settings_about_people_are_refused(string yaml, string message)
    {
        string contracts = yaml.StartsWith("contracts", StringComparison.Ordinal) ? "" : "\ncontracts: {full: {}}";
        string error = Assert
            .Throws<InputException>(() => Read("person,contract,skills\nAnn,full,keyhold", yaml + contracts))
            .Message;
        Assert.StartsWith("plan.yaml, line 1", error);
        Assert.Contains(message, error);
    }

    [Fact]
    public void A_site_has_a_limit_on_people()
    {
        var names = Enumerable.Range(0, Limits.PeopleAtASite + 1).Select(person => $"P{person}\n");
        string people = $"person\n{string.Concat(names)}";
        Assert.Contains("limit of 5,000 people", Assert.Throws<InputException>(() => Read(people)).Message);
    }

    private Person[] Read(string people, string yaml = "", params (string Field, string Table)[] other) =>
        Read(
            yaml,
            [
                .. other
                    .Prepend((Field: "people", Table: people))
                    .Select(file => new RequestFile(file.Field, _box.Input($"{file.Field}.csv", file.Table))),
            ]
        );

    private Person[] Read(string yaml, List<RequestFile> files)
    {
        var settings = _box.Settings($"{yaml}\ndefaults: {{{Shifts}}}");
        var team = new Team("Leeds", settings.For("Leeds"), new Timeline(Made.Monday, 7, 15));
        new JobRequest(PlanJob.Kind, files, new Dictionary<string, string>()).ReadPeople(settings, [team], _warnings);
        return team.People();
    }
}
