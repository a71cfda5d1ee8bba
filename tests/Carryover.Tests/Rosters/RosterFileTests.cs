using System.IO.Compression;
using System.Text;
using System.Text.Json;
using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Output;
using Carryover.Output.Rosters;
using Carryover.Planning.Rosters;
using Carryover.Planning.Rosters.Checking;
using MiniExcelLibs;
using static Carryover.Tests.Rosters.Written;

namespace Carryover.Tests.Rosters;

public sealed class RosterFileTests : IDisposable
{
    private const string Hostile = "=<script>x()</script>/../a";
    private const string Site = "Leeds; Nord, Süd";
    private const double Wage = 123;

    private static readonly Person[] Team =
    [
        new("Ann Marie Lee", new() { WeekMinutes = new(30 * Hour, 40 * Hour) })
        {
            Email = "ann@example.org",
            TimeOff = [DayOff(2, 8)],
        },
        new("Khan, Bo", new()),
        new(Hostile, new()),
        new("khan; bo", new()),
    ];

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task The_tables_have_each_shift_each_week_and_each_site()
    {
        var summary = await Write(Small() with { Score = 200, LowerBound = 150, Warnings = ["Wednesday is short"] });
        Assert.Equal(
            [
                "site,person,shift,start,end,breaks,paid_hours,cost",
                $"\"{Site}\",Ann Marie Lee,full,2027-01-04T09:00,2027-01-04T17:30,12:00-12:30,8,984",
                $"\"{Site}\",\"Khan, Bo\",night,2027-01-04T22:00,2027-01-05T06:00,,8,984",
                $"\"{Site}\",'{Hostile},,2027-01-05T10:00,2027-01-05T14:00,,4,492",
                $"\"{Site}\",,,2027-01-06T09:00,2027-01-06T17:00,,8,984",
                $"\"{Site}\",,,2027-01-06T09:00,2027-01-06T17:00,,8,984",
            ],
            Lines("roster.csv")
        );
        Assert.Equal(
            [
                "site,person,week,paid_hours,least_hours,most_hours,shifts,weekends,requests_met,requests_missed,"
                    + "leave_hours,unworked_hours",
                $"\"{Site}\",Ann Marie Lee,2027-01-04,8,30,40,1,0,0,0,8,14",
                $"\"{Site}\",\"Khan, Bo\",2027-01-04,8,,,1,0,0,0,0,0",
            ],
            Lines("hours.csv")[..3]
        );
        Assert.Equal(
            [$"\"{Site}\",uncovered,4,3,2,0,0,20,14,4182,200,150,0.25", "York,failed,,,,,,,,,,,"],
            Lines("summary.csv")[1..]
        );
        Assert.Equal([$"\"{Site}\",Wednesday is short", "York,failed: no luck"], Lines("warnings.csv")[1..]);
        Assert.Equal(
            [Site, "4", "3", "2", "0", "0", "20.0", "14.0", "4,182", "200", "150", "25.00%"],
            summary.Tables.Single().Rows.Single()
        );
    }

    [Fact]
    public async Task Deputy_gets_split_names_unpaid_minutes_and_open_shifts()
    {
        var roster = Small();
        var withPaidBreak = roster.Shifts[1].Shift with { Breaks = [new(23 * Hour, 24 * Hour)] };
        roster.Shifts[1] = roster.Shifts[1] with { Shift = withPaidBreak };
        var summary = await Write(roster);
        Assert.Equal(
            [
                "First Name,Last Name,Email,Start Date,Start Time,End "
                    + "Date,End Time,Location,Area,Meal Break (Mins),Open",
                $"Ann Marie,Lee,ann@example.org,2027-01-04,09:00:00,2027-01-04,17:30:00,\"{Site}\",full,30,No",
                $"Bo,Khan,,2027-01-04,22:00:00,2027-01-05,06:00:00,\"{Site}\",night,0,No",
                $"'{Hostile},,,2027-01-05,10:00:00,2027-01-05,14:00:00,\"{Site}\",Staff,0,No",
                $",,,2027-01-06,09:00:00,2027-01-06,17:00:00,\"{Site}\",Staff,0,Yes",
            ],
            Lines("deputy.csv")[..5]
        );
        Assert.Contains(summary.Notes, note => note.Contains("has none for 2"));
    }

    [Theory]
    [InlineData(null, "2027-01-04T09:00:00", "2027-01-04T17:30:00")]
    [InlineData("America/New_York", "2027-01-04T14:00:00+00:00", "2027-01-04T22:30:00+00:00")]
    public async Task Another_library_reads_each_persons_calendar(string zone, string start, string end)
    {
        await Write(Small(zone));
        var calendars = await Calendars();
        Assert.Equal(
            [
                ("Leeds_ Nord_ Süd - Ann Marie Lee.ics", 1),
                ("Leeds_ Nord_ Süd - Khan_ Bo.ics", 1),
                ("Leeds_ Nord_ Süd - __script_x____script_____a.ics", 1),
                ("Leeds_ Nord_ Süd - khan_ bo (2).ics", 0),
            ],
            calendars.Select(file => (file.Key, file.Value.Length))
        );
        Assert.Equal(
            [$"Shift (full) at {Site}", Site, "Breaks: 12:00-12:30", start, end, "2000-01-01T00:00:00+00:00"],
            calendars.First().Value[0][1..]
        );
        using var zip = ZipFile.OpenRead(_box.At("out/calendars.zip"));
        Assert.DoesNotMatch("Khan|night|984|ATTENDEE", new StreamReader(zip.Entries[0].Open()).ReadToEnd());
    }

    [Fact]
    public async Task A_calendar_keeps_odd_text_as_text()
    {
        string site = $@"A\n;B,""C"" {new string('é', 80)}😀";
        await Write(Small(), site: $"{site}\r\nEND:VEVENT");
        using var zip = ZipFile.OpenRead(_box.At("out/calendars.zip"));
        string text = new StreamReader(zip.Entries[0].Open()).ReadToEnd();
        Assert.All(text.Split("\r\n"), line => Assert.InRange(Encoding.UTF8.GetByteCount(line), 0, 75));
        Assert.Contains($@"LOCATION:A\\n\;B\,{site[6..]}  END:VEVENT", text.Replace("\r\n ", ""));
    }

    [Fact]
    public async Task A_shift_that_is_moved_within_its_day_keeps_its_id_and_no_other_has_it()
    {
        await Write(Small());
        string[] before = await Ids();
        await Write(Small(annsShift: "0 14:00-18:00"));
        Assert.Equal(before, await Ids());
        await Write(Small(annsShift: "1 14:00-18:00"));
        Assert.Equal(4, before.Union(await Ids()).Count());

        async Task<string[]> Ids() =>
            [.. (await Calendars()).Values.SelectMany(events => events).Select(cells => cells[0])];
    }

    [Fact]
    public async Task The_same_roster_gives_the_same_bytes()
    {
        await Write(Small("Europe/London"), "first");
        await Write(Small("Europe/London"), "second");
        _box.AssertSameFiles("first", "second");
        using var zip = ZipFile.OpenRead(_box.At("first/calendars.zip"));
        Assert.All(zip.Entries, entry => Assert.Equal(2000, entry.LastWriteTime.Year));
    }

    [Fact]
    public async Task The_workbook_has_people_by_days_and_their_hours()
    {
        await Write(Small());
        var grid = Sheet("Roster");
        Assert.Equal($"{Site}: 4 January to 10 January 2027", grid[0][0]);
        Assert.Equal(
            [
                "Ann Marie Lee",
                "09:00-17:30\nbreak 12:00-12:30",
                null,
                "Time off",
                null,
                null,
                null,
                null,
                "8 + 8 leave\nof 30-40",
            ],
            grid[2]
        );
        Assert.Equal(Hostile, grid[4][0]);
        Assert.Equal(["Open shifts", null, null, "09:00-17:00 ×2"], grid[6][..4]);
        Assert.Equal([8.0, 30.0, 40.0, 8.0, 14.0], Sheet("Hours")[1][4..9]);

        List<object[]> Sheet(string name) =>
            [
                .. MiniExcel
                    .Query(_box.At("out/roster.xlsx"), sheetName: name)
                    .Select(row => ((IDictionary<string, object>)row).Values.ToArray()),
            ];
    }

    [Fact]
    public async Task A_plan_with_people_has_their_weeks_and_says_what_is_paid_but_not_worked()
    {
        _box.Write("history.csv", Made.Counts(time => Made.OfficeHours(time) / 10));
        _box.Write("people.csv", "person,week_hours\nAnn,40-40\nBo,40-40\nCy,40-40\nDee,40-40\n");
        string[] plan = ["plan", "history.csv", "--method", "effective", "--export", "ics,deputy"];
        string[] rosterFiles = ["roster.csv", "hours.csv", "calendars.zip", "deputy.csv"];
        var ended = await _box.Ok([.. plan, "--days", "2", "--people", "people.csv"]);

        Assert.All(rosterFiles, name => Assert.True(File.Exists(_box.At($"out/{name}")), name));
        Assert.Equal(["Roster", "Hours"], MiniExcel.GetSheetNames(_box.At("out/plan.xlsx"))[^2..]);
        string report = File.ReadAllText(_box.At("out/report.html"));
        Assert.Contains("Leeds: 1 February to 7 February 2027", report);
        double unworked = _box.Csv("out/hours.csv").Sum(row => row.Number("unworked_hours"));
        Assert.All([report, ended.Output], text => Assert.Contains($"{unworked:N1} guaranteed hours are paid", text));
        Assert.All([report, ended.Output], text => Assert.Contains("are without people or contracts", text));
    }

    [Fact]
    [Acceptance]
    public async Task The_report_fits_a_phone_and_prints_forty_peoples_week_on_a_page_without_pay()
    {
        const int Weeks = 3;
        Person[] people =
        [
            Team[2],
            .. Enumerable.Range(1, 39).Select(number => Team[0] with { Name = $"Person {number}" }),
        ];
        var site = new RosterSite(new(Made.Monday, 7 * Weeks, 30), new() { Wage = Wage }, people);
        var shifts = site.Place([.. Enumerable.Range(3, 16).Select(day => $"{day} 09:00-17:30 full 12:00-12:30")]);
        await Write(RosterPricing.Of(site, [.. people.Select(_ => shifts)], shifts));
        await using var chromium = await Chromium.Start();
        var page = await chromium.NewPage(width: 360);
        await page.GotoAsync(new Uri(_box.At("out/report.html")).AbsoluteUri);

        Assert.Equal(360, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        string week = await page.Locator(".week").First.InnerTextAsync();
        Assert.Contains(Hostile, week);
        Assert.DoesNotMatch($"(?i)cost|{Wage}|{8 * Wage}", week);
        foreach (string paper in new[] { "A4", "Letter" })
        {
            string pdf = Encoding.Latin1.GetString(await page.PdfAsync(new() { Format = paper }));
            Assert.Equal(1 + Weeks, pdf.AsSpan().Count("/Type /Page\n"));
        }
    }

    private static Roster Small(string zone = null, string annsShift = "0 09:00-17:30 full 12:00-12:30")
    {
        var site = new RosterSite(new(Made.Monday, 7, 30, zone), new() { Wage = Wage, Shifts = [] }, Team);
        return RosterPricing.Of(
            site,
            [site.Place(annsShift), site.Place("0 22:00-06:00 night"), site.Place("1 10:00-14:00"), []],
            site.Place(Days(2, 2))
        );
    }

    private async Task<Summary> Write(Roster roster, string path = "out", string site = Site)
    {
        var summary = new Summary();
        using var folder = new OutputFolder(_box.At(path));
        UnitOutcome<Roster>[] results = [new(0, roster, null), new(1, null, "no luck")];
        await RosterOutput.Write(
            [site, "York"],
            results.ToAsyncEnumerable(),
            folder,
            summary,
            Exports.Ics | Exports.Deputy
        );
        folder.Commit();
        return summary;
    }

    private string[] Lines(string name) => File.ReadAllLines(_box.At($"out/{name}"));

    /// <summary>Each file's events: id, summary, location, description, start, end and stamp.</summary>
    private async Task<Dictionary<string, string[][]>> Calendars()
    {
        Repository.Needs(Directory.Exists("/usr/lib/python3/dist-packages/icalendar"), "python3-icalendar");
        string script = Repository.At("tests/Carryover.Tests/Rosters/read_calendars.py");
        var ended = await _box.StartProgram("/usr/bin/python3", script, "out/calendars.zip").Ended;
        Assert.True(ended.Code == 0, ended.Error);
        return JsonSerializer.Deserialize<Dictionary<string, string[][]>>(ended.Output);
    }
}
