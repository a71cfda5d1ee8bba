using Carryover.Input.History;
using Carryover.Input.Settings;

namespace Carryover.Tests.Files;

/// <summary>The shapes in which tills, counters and phone systems export their histories.</summary>
public sealed class ExportTests : HistoryCase
{
    private static readonly DateTime[] Hours =
    [
        .. from day in Enumerable.Range(0, 6)
        from hour in Enumerable.Range(8, 6)
        select new DateTime(2026, 12, 28).AddDays(day).AddHours(hour),
    ];

    private static string Hourly => Lines("timestamp,arrivals", time => $"{time:s},{People(time)}");

    private static string TwoShops =>
        Lines("site,timestamp,arrivals", time => $"Alfa,{time:s},{People(time)}\nBravo,{time:s},{People(time) + 9}");

    private static int People(DateTime time) => 40 + (time.Hour * time.Day * 7 % 53);

    private static int Degrees(DateTime time) => 3 + (time.Hour * time.DayOfYear * 5 % 17);

    private static string Lines(string header, Func<DateTime, string> line) =>
        string.Join('\n', Hours.Select(line).Prepend(header)) + "\n";

    [Fact]
    public void A_tills_lines_count_once_a_receipt_and_day()
    {
        string Sale(DateTime time, string item) => $"{item},B{time.Hour},{time.AddSeconds(77):s}";
        string till = Lines("Article,Bon,DateTime", time => $"{Sale(time, "tea")}\n{Sale(time, "cake")}");
        Read("", Box.Write("till.csv", till));
        Assert.Contains("set 'columns: {customer: Bon}'", Assert.Single(Warnings));
        AssertSame(Lines("timestamp", time => $"{time.AddSeconds(77):s}"), till, "columns: {customer: Bon}");
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("")]
    [InlineData("columns: {timestamp: Moment, site: Lieu}")]
    public void Visitors_are_told_from_the_temperature_in_another_language(string settings)
    {
        AssertSame(
            TwoShops,
            Lines("Lieu;Température;Moment;Visiteurs", time =>
                $"Alfa;{Degrees(time)};{time:s};{People(time)}\nBravo;{Degrees(time)};{time:s};{People(time) + 9}"
            ),
            settings
        );
        Assert.Contains(Warnings, warning => warning.Contains("took 'Visiteurs'"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("duplicates: add")]
    public void Calendar_columns_are_never_sites(string settings) =>
        AssertSame(
            TwoShops,
            Lines("Yr,Mo,Venue,Hour,Date,Through", time =>
                $"{time.Year},{time.Month},Alfa,{time.Hour},{time:yyyy-MM-dd},{People(time)}\n"
                + $"{time.Year},{time.Month},Bravo,{time.Hour},{time:yyyy-MM-dd},{People(time) + 9}"
            ),
            settings
        );

    [Fact]
    public void Weather_is_no_site_under_a_known_name_or_an_unknown_one()
    {
        string Row(DateTime time) => $"{Degrees(time)},{time:s},{People(time)},{Degrees(time.AddDays(3)) / 10.0}";
        AssertSame(Hourly, Lines("Temp (C),timestamp,Riders,Rainfall", Row));
        AssertRefused(Lines("T2M,timestamp,Riders,RR", Row), "could be 'T2M' (");
    }

    [Fact]
    public void Counts_with_spaces_between_thousands_are_numbers() =>
        AssertSame(
            Lines("timestamp,arrivals", time => $"{time:s},12{People(time)}"),
            Lines("Heure,Entrées", time => $"{time:s},1 2{People(time)}")
        );

    [Theory]
    [InlineData("Alfa.")]
    [InlineData("ALFA")]
    [InlineData("\uFF21lfa")]
    public void Names_that_differ_only_in_how_they_are_typed_get_a_warning(string twin)
    {
        Assert.Equal(2, Read("", Box.Write("twins.csv", TwoShops.Replace("Bravo", twin))).Count);
        Assert.Contains("are planned as different sites", Assert.Single(Warnings));
    }

    [Fact]
    public void A_column_that_adds_up_the_sites_is_no_site()
    {
        AssertSame(
            TwoShops,
            Lines("Date,Both doors,Alfa,Bravo", time =>
                $"{time:s},{(2 * People(time)) + 9},{People(time)},{People(time) + 9}"
            )
        );
        Assert.Contains("'Both doors' is left out as the total", Assert.Single(Warnings));
    }

    [Fact]
    public void A_place_for_each_customer_is_no_site()
    {
        string log = Lines("timestamp", time => $"{time.AddMinutes(3):s}");
        AssertSame(
            log,
            Lines("Location,Start", time => $"POINT (4.{time:ddHH}1 52.{time:HHdd}7),{time.AddMinutes(3):s}")
        );
        string addresses = Lines("Location,Start", time => $"{time:ddHH} High St,{time.AddMinutes(3):s}");
        AssertRefused(addresses, "'columns: {site: none}'");
        AssertSame(log, addresses, "columns: {site: none}");
    }

    [Theory]
    [InlineData("Stunde,Tag,Monat,Jahr,Kunden", "{0:%H},{0:%d},{0:%M},{0:yyyy},{1}", "")]
    [InlineData("calls,month,day,hour,minute,year", "{1},{0:MMMM},{0:dd},{0:HH},0,{0:yyyy}", "")]
    [InlineData("day,month,time,calls", "{0:%d},{0:%M},{0:HH:mm},{1}", "year: 2026")]
    [InlineData("a,b,c,d,e,calls", "{0:%d},{0:%M},{0:yyyy},{0:%H},0,{1}", "columns: {timestamp: [a, b, c, d, e]}")]
    [InlineData("a,b,c,calls", "{0:%M},{0:%d},{0:%H},{1}", "{year: 2026, columns: {timestamp: [a, b, c]}}")]
    [InlineData("Fecha,Franja,Gente", "{0:dd/MM/yyyy},{0:HH:mm},{1}", "")]
    [InlineData("päivä,tunti,asiakkaat", "{0:dd.MM.yyyy},{0:%H},{1}", "")]
    public void A_date_in_parts_may_cross_the_new_year(string header, string row, string settings) =>
        AssertSame(Hourly, Lines(header, time => string.Format(row, time, People(time))), settings);

    [Fact]
    public void A_date_in_parts_needs_a_year_and_a_day_that_exists()
    {
        AssertRefused("month,day,hour,calls\n2,3,9,5\n2,3,10,5\n", "set 'year'");
        AssertRefused(
            "year,month,day,hour,calls\n2027,2,3,9,5\n2027,2,30,10,5\n",
            "line 3, columns 1, 2, 3: '2027/2/30' is not"
        );
    }

    [Theory]
    [InlineData("Wrap-up,Ended,On hold,Talking,Call began", "")]
    [InlineData("a,b,c,d,e", "columns: {timestamp: e, handle_seconds: [a, c, d]}")]
    public void Talk_hold_and_wrap_up_add_up(string header, string settings) =>
        AssertSame(
            Lines("timestamp,handle_seconds", time => $"{time.AddSeconds(61):s},{People(time) + 45}"),
            Lines(header, time => $"0:45,{time.AddSeconds(200):s},,{People(time)},{time.AddSeconds(61):s}"),
            settings
        );

    [Fact]
    public void Sheets_of_daily_totals_and_notes_are_skipped_with_a_warning()
    {
        MiniExcelLibs.MiniExcel.SaveAs(
            Box.At("book.xlsx"),
            new Dictionary<string, object>
            {
                ["Read me"] = new[] { new { Topic = "Counts", Note = "From the door" } },
                ["Alfa"] = Hours.Select(time => new { Visitors = People(time), Start = time }),
                ["By day"] = Hours
                    .GroupBy(time => time.Date)
                    .Select(day => new { Visitors = day.Sum(People), Day = day.Key }),
                ["Bravo"] = Hours.Select(time => new { Visitors = People(time) + 9, Start = time }),
            }
        );
        Assert.Equal(Meaning("", Box.Write("clean.csv", TwoShops)), Meaning("", Box.At("book.xlsx")));
        Assert.Contains("'Read me', 'By day'", Assert.Single(Warnings));
        Assert.Contains(
            "no time of day",
            Assert.Throws<ColumnDoubt>(() => Read("sheet: [Alfa, By day]", Box.At("book.xlsx"))).Message
        );
    }

    [Fact]
    public void Minutes_and_seconds_that_a_spreadsheet_took_for_hours_and_minutes()
    {
        string typed = Lines("AHT,Start,Offered", time => $"2:05:00,{time:s},9");
        Read("", Box.Write("typed.csv", typed));
        Assert.Contains("may mean 125 s; set 'durations'", Assert.Single(Warnings));
        AssertSame(typed.Replace("2:05:00", "125"), typed, "durations: mm:ss");
        AssertSame(typed.Replace("2:05:00", "7500"), typed.Replace("2:05:00", "2:05"), "durations: h:mm");
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Milliseconds_are_never_taken_for_seconds_silently()
    {
        string export = Lines("Interval Start,Queue Name,Offer,Answer,Avg Handle", time =>
            $"{time:s},Help,{People(time)},30,65000"
        );
        Read("", Box.Write("queues.csv", export));
        Assert.Contains(Warnings, warning => warning.Contains("to ms if they are milliseconds"));
        AssertRefused(export.Replace("65000", "165000"), "set 'durations: ms'");
        AssertSame(Lines(Header, time => $"Help,{time:s},{People(time)},65"), export, "durations: ms");
    }

    [Fact]
    public void Hang_ups_without_waits_name_the_setting_for_patience()
    {
        string log = Box.Write(
            "calls.csv",
            Lines("status,start,queue time", time =>
                $"abandoned,{time.AddSeconds(9):s},\nanswered,{time.AddSeconds(99):s},12"
            )
        );
        Read("", log);
        Assert.Contains("36 customers hung up", Assert.Single(Warnings));
        Read("defaults: {patience: 1m}", log);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("Malmo\u0308", "Malm\u00F6")]
    [InlineData("\u1107\u116E\u1109\u1161\u11AB", "\uBD80\uC0B0")]
    public void A_name_is_the_same_in_either_Unicode_form(string apart, string composed)
    {
        string mixed = Lines("site,timestamp,arrivals", time => $"{(time.Day % 2 == 0 ? apart : composed)},{time:s},5");
        Assert.Equal(composed, Assert.Single(Read("", Box.Write("mixed.csv", mixed))).Name);
        AssertSame(mixed, mixed, $"filter: {{site: {apart}}}");
        var settings = new PlanSettings(
            Box.Input("own.yaml", $"sites: {{{apart}: {{wage: 7}}}}"),
            new Dictionary<string, string>()
        );
        Assert.Empty(settings.UnusedSites([composed]));
    }

    [Theory]
    [InlineData("Contacts queued")]
    [InlineData("Contacts incoming")]
    public void Amazon_Connects_downloaded_report(string count) =>
        AssertSame(
            Lines(Header, time => $"Help,{time:s},{(time.Hour == 9 ? "0," : "7,200")}"),
            Lines($"To,From,Average handle time,Contacts handled,{count},Contacts abandoned,Queue", time =>
                $"{time.AddHours(1):s}.000Z,{time:s}.000Z,{(time.Hour == 9 ? "-,-,-,-" : "200,6,7,1")},Help"
            )
        );

    [Fact]
    public async Task Inspect_shows_the_columns_of_a_file_that_it_refuses_and_a_block_that_reads_it()
    {
        Box.Write("gate.csv", Lines("Kiedy,Stopnie,Osoby", time => $"{time:s},{Degrees(time)},{People(time)}"));
        var run = await Box.Run("inspect", "gate.csv");
        Assert.Equal(2, run.Code);
        Assert.Matches(@"Kiedy +dates +timestamp +2026-12-28T08", run.Output);
        string block = run.Output[run.Output.IndexOf("columns:", StringComparison.Ordinal)..];
        Assert.Throws<ColumnDoubt>(() => Meaning(block, Box.At("gate.csv")));
        AssertSame(Hourly, File.ReadAllText(Box.At("gate.csv")), block.Replace("# arrivals: Osoby", "arrivals: Osoby"));
        Assert.Contains(
            $"{Hours.Sum(People):N0}",
            (await Box.Ok("inspect", "gate.csv", "--columns", "{arrivals: Osoby}")).Output
        );
    }
}
