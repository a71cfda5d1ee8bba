using Carryover.Core.Text;

namespace Carryover.Tests.Files;

public sealed class LayoutTests : HistoryCase
{
    private const string Log =
        "timestamp,handle_seconds,outcome\n2027-01-04 09:01:10,60,answered\n2027-01-04 09:07:00,,abandoned\n"
        + "2027-01-04 09:20:30,90,answered\n";

    private static string CountsOnly =>
        Text("site,timestamp,arrivals", row => $"{row.Site},{row.Time:s},{row.Arrivals}");

    [Theory]
    [InlineData("Store,DateTime,Calls,AHT", "")]
    [InlineData(" QUEUE , Interval Start , Offered , Duration (s) ", "")]
    [InlineData("branch,start,volume,avg_handle_time", "")]
    [InlineData("site,when,heads,aht", "")]
    [InlineData("Laden,Zeit,Kunden,Dauer", "")]
    [InlineData(
        "Laden,Zeit,Kunden,Dauer",
        "columns: {site: laden, timestamp: Zeit, arrivals: Kunden, handle_seconds: 4}"
    )]
    [InlineData("Laden,Zeit,Kunden,Dauer", "columns: {site: 1, timestamp: 2, arrivals: 3, handle_seconds: 4}")]
    [InlineData("", "columns: {site: 1, timestamp: 2, arrivals: 3, handle_seconds: 4}")]
    public void Names_and_positions(string header, string settings) =>
        AssertSame(Clean, Clean.Replace(Header, header), settings);

    [Theory]
    [InlineData("store,timestamp,queue,calls", "the site column could be 'store' (Leeds, Zürich), 'queue' (9, ")]
    [InlineData("site,timestamp,heads,tails", "the arrivals column could be 'heads' (9, 39, 12.5), 'tails' (185, ")]
    public void A_header_that_leaves_doubt_names_the_setting(string header, string message) =>
        AssertRefused(Clean.Replace(Header, header), message);

    [Fact]
    public void A_hash_starts_no_comment_and_a_column_too_narrow_for_its_dates_is_an_error()
    {
        Assert.Equal(
            ["#12", "Zürich"],
            Read("", Box.Write("stores.csv", Clean.Replace("Leeds", "#12"))).Select(site => site.Name)
        );
        AssertRefused(Log + "########,5,answered\n", "line 5, column 1 (timestamp): '########' is not accepted");
    }

    [Fact]
    public void Times_of_day_are_found_or_their_absence_is_refused()
    {
        AssertSame(
            Log,
            Log.Replace("timestamp,handle_seconds,outcome", "Call Date,Call Time,Duration,Status")
                .Replace("04 09", "04,09")
        );
        AssertRefused("name,price\ntea,3\n", "no timestamp column among 'name', 'price'");
        AssertSame(
            CountsOnly,
            Text("site,date,hour,minute,calls", row =>
                $"{row.Site},{row.Time:yyyy-MM-dd},{row.Time.Hour},{row.Time.Minute},{row.Arrivals}"
            )
        );
        AssertRefused(
            "date,calls\n2027-01-04,600\n2027-01-05,500\n",
            "every row is at midnight",
            "defaults: {interval: 30m}"
        );
        AssertSame(
            "timestamp\n2027-01-04 09:01\n2027-01-04 09:17\n",
            "date,began\n2027-01-04,09:01\n2027-01-04,09:17\n"
        );
    }

    [Fact]
    public void A_mistyped_year_is_refused() =>
        AssertRefused(
            Made.Counts(Made.OfficeHours, days: 3).Replace("2027-01-04 10:00", "2072-01-04 10:00"),
            "line 3: 2072-01-04 lies 16,434 days after the rest"
        );

    [Fact]
    public void Counts_that_leave_their_zeros_out_do_not_inflate_the_mean()
    {
        var random = new Random(1);
        string sparse = Made.Counts(time =>
            Made.OfficeHours(time) is not null && random.Next(3) is > 0 and var count ? count : null
        );
        Assert.Equal(28 * 24, Meaning("", Box.Write("sparse.csv", sparse)).Count);
        Assert.Contains("'absent_rows: missing'", Assert.Single(Warnings));
        Assert.Equal(sparse.Count('\n') - 1, Meaning("absent_rows: missing", Box.At("sparse.csv")).Count);
    }

    [Fact]
    public void A_column_a_site() =>
        AssertSame(
            CountsOnly,
            "Date,Time,Leeds,Zürich,Total\n"
                + string.Concat(
                    Rows.GroupBy(row => row.Time)
                        .Select(both =>
                            $"{both.Key:yyyy-MM-dd,HH:mm},{string.Join(',', both.Select(row => row.Arrivals))},1\n"
                        )
                )
        );

    [Fact]
    public void A_row_a_day_with_a_column_a_period() =>
        AssertSame(
            CountsOnly,
            $"site,date,{string.Join(',', Rows[..9].Select(row => $"{row.Time:H:mm}"))},total\n"
                + string.Concat(
                    Rows.Chunk(9)
                        .Select(day =>
                            $"{day[0].Site},{day[0].Time:yyyy-MM-dd},"
                            + $"{string.Join(',', day.Select(row => row.Arrivals))},1\n"
                        )
                )
        );

    [Fact]
    public void Amazon_Connect() =>
        AssertSame(
            Clean,
            Text(
                "QueueName,QueueId,ChannelType,TimeStamp,IntervalDuration,IncomingContactVolume,AverageHandleTime,"
                    + "ContactsHandled",
                row => $"{row.Site},id-{row.Site.Length},VOICE,{row.Time:s}Z,15mins,{row.Arrivals},{row.Handle},3"
            )
        );

    [Theory]
    [InlineData("")]
    [InlineData(" (Seconds)")]
    public void Genesys_Cloud_whose_skills_and_languages_add_up(string unit) =>
        AssertSame(
            Clean,
            Text(
                "Interval Start UTC Date,Queue,Media Type,Skill Set,Language,Offered,Interactions Handled,"
                    + $"Total Handle Time{unit}",
                row =>
                    $"{row.Time:s}.000Z,{row.Site},voice,Sales,English,{row.Arrivals - 2},3,{(4 * row.Handle) - 50}\n"
                    + $"{row.Time:s}.000Z,{row.Site},voice,Sales,,1,1,50\n"
                    + $"{row.Time:s}.000Z,{row.Site},voice,,,1,0,0"
            )
        );

    [Fact]
    public void Rows_can_be_filtered_and_outcomes_mapped()
    {
        const string Raw =
            "timestamp,handle_seconds,outcome,team\n2027-01-04 09:01:10,60,AGENT,a\n2027-01-04 09:02:00,5,GHOST,a\n"
            + "2027-01-04 09:07:00,0,HANG,b\n"
            + "2027-01-04 09:08:00,0,HANG,a\n2027-01-04 09:09:00,7,AGENT,c\n2027-01-04 09:20:30,90,agent,A\n";
        AssertRefused(
            Raw,
            "'AGENT' is not accepted; expected answered or abandoned; map other values in the settings with 'outcomes"
        );
        AssertSame(
            Log,
            Raw,
            "{outcomes: {answered: AGENT, abandoned: [HANG], ignore: GHOST}, filter: {team: [a, b]}, "
                + "exclude: [{outcome: HANG, team: a}]}"
        );
    }

    [Fact]
    public void Unsorted_rows_are_fine_and_a_blank_is_missing_not_zero()
    {
        string[] lines = Clean.TrimEnd().Split('\n')[1..];
        new Random(1).Shuffle(lines);
        AssertSame(Clean, $"{Header}\n{string.Join('\n', lines)}\nLeeds,2027-01-04 01:00,,\n");
    }

    [Theory]
    [InlineData("NA")]
    [InlineData("n/a")]
    [InlineData("#N/A")]
    [InlineData("NaN")]
    [InlineData("NULL")]
    [InlineData("#DIV/0!")]
    public void A_mark_for_no_figure_is_a_blank(string mark)
    {
        const string Gaps = "Leeds,2027-01-04 01:00,?,?\nLeeds,2027-01-04 01:15,7,?\n",
            Wide =
                "timestamp,Leeds,York,Hull\n2027-01-04 09:00,?,2,3\n2027-01-04 10:00,4,5,6\n2027-01-04 11:00,7,8,9\n";
        AssertSame(Clean + Gaps.Replace("?", ""), Clean + Gaps.Replace("?", mark));
        AssertSame(Wide.Replace("?", ""), Wide.Replace("?", mark));
    }

    [Fact]
    public void A_dash_is_no_handle_time_but_as_a_count_it_could_be_zero_or_missing()
    {
        AssertSame(Clean + "Leeds,2027-01-04 01:00,0,\n", Clean + "Leeds,2027-01-04 01:00,0,-\n");
        AssertRefused(Clean + "Leeds,2027-01-04 01:00,-,\n", "line 38, column 3 (arrivals)");
    }

    [Fact]
    public void A_duration_that_never_changes_may_be_the_intervals()
    {
        Read(
            "",
            Box.Write(
                "fixed.csv",
                Text("site,timestamp,calls,duration", row => $"{row.Site},{row.Time:s},{row.Arrivals},00:15:00")
            )
        );
        Assert.Contains("a handle time of 900 s; if it is the interval's length", Assert.Single(Warnings));
        Assert.False(Read("columns: {handle_seconds: none}", Box.At("fixed.csv"))[0].History.HasHandleTimes);
        Assert.Empty(Warnings);
        Read("", Box.Write("varied.csv", Clean.Replace("handle_seconds", "duration")));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("timestamp,calls\n2027-01-04 11:00,5\n2027-01-04 12:00,6\n2027-01-04 {0},7\n")]
    [InlineData("date,11:00,12:00,{0}\n2027-01-04,5,6,7\n")]
    public void Afternoons_without_PM_get_a_warning(string text)
    {
        Read("", Box.Write("dial.csv", text.Replace("{0}", "1:00")));
        Assert.Contains("all its hours are from 1 to 12", Assert.Single(Warnings));
        Read("", Box.Write("marked.csv", text.Replace("{0}", "1:00 PM")));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Duplicate_intervals_are_never_doubled_silently()
    {
        AssertSame(Clean, Clean + Clean);
        Assert.Contains("36 × interval that was given before", Assert.Single(Warnings));
        AssertRefused(
            Clean + "Leeds,2027-01-04 00:00,1,185\n",
            "line 38, column 2 (timestamp): the interval at 2027-01-04 00:00 is given twice for this site; "
                + "set duplicates"
        );
        AssertSame(Clean, Clean + "Leeds,2027-01-04 00:00,1,185\n", "duplicates: first");
        AssertSame(
            Clean.Replace("Leeds,2027-01-04 00:00,9,", "Leeds,2027-01-04 00:00,10,"),
            Clean + "Leeds,2027-01-04 00:00,1,185\n",
            "duplicates: add"
        );
        AssertRefused(
            Clean + "Leeds,2027-01-04 00:07,1,185\n",
            "2027-01-04 00:07 does not fit the other rows of its site, which are 15 minutes apart"
        );
    }

    [Fact]
    public void Overlapping_logs_are_never_doubled_silently()
    {
        string[] files = [Box.Write("a.csv", Log), Box.Write("b.csv", Log)];
        Assert.Contains(
            "so the files overlap; set duplicates",
            Assert.Throws<InputException>(() => Meaning("", files)).Message
        );
        Assert.Equal(Meaning("", files[0]), Meaning("duplicates: first", files));
        Assert.Equal(6, Read("duplicates: add", files)[0].History.Days[0].Total());

        string busy = Made.Log(_ => 60, days: 1);
        Read("", Box.Write("twice.csv", busy + busy));
        Assert.Contains("every row is there twice", Assert.Single(Warnings));
    }

    [Fact]
    public async Task Inspect_tells_how_a_file_was_read_and_its_settings_read_it_the_same()
    {
        Box.Write(
            "calls.csv",
            "Report\n"
                + Text("Store;Date;Time;Offered;Avg. handle time;Agent", row =>
                    $"{row.Site};{row.Time:dd/MM/yyyy};{row.Time:HH:mm};{row.Arrivals};{row.Handle};x"
                )
                + "Total;;;9;;\n"
        );
        string told = (await Box.Ok("inspect", "calls.csv")).Output;
        Assert.All(
            [
                "semicolons",
                "Header +line 2",
                "counts: a row an interval",
                "day-first",
                @"1 × total \(first on line 39\)",
                "not used +Agent",
                "Leeds +15m +2027-01-04 +2027-01-13 .* 8 +100 ",
            ],
            pattern => Assert.Matches(pattern, told)
        );
        Assert.Equal(
            Meaning("", Box.At("calls.csv")),
            Meaning(told[told.IndexOf("columns:", StringComparison.Ordinal)..], Box.At("calls.csv"))
        );
    }

    [Fact]
    public async Task The_airports_own_layout_gives_the_forecast_of_its_clean_rows()
    {
        Box.Write(
            "atl.csv",
            string.Join(
                '\n',
                File.ReadLines(Repository.Shared("data/airport-checkpoints/hourly.csv"))
                    .Where((line, index) => index == 0 || line.StartsWith("ATL", StringComparison.Ordinal))
            )
        );
        await Task.WhenAll(
            Box.Ok("forecast", "atl.csv", "--handle-time", "20s"),
            Box.Ok(
                "forecast",
                Repository.Shared("data/airport-checkpoints/as-published/ATL.csv"),
                "--handle-time",
                "20s",
                "--out",
                "published"
            )
        );
        Box.AssertSameFiles("out", "published");
    }

    [Fact]
    public void The_banks_own_layout_is_read_through_the_manuals_settings_alone()
    {
        string manual = File.ReadAllText(Repository.At("docs/history.md")),
            settings = manual.Split("```yaml").Single(block => block.Contains("vru_exit")).Split("```")[0];
        double calls = Read(settings, Repository.Shared("data/bank-calls/1999-02-as-published.txt"))[0]
            .History.Days.Sum(day => day.Total());
        Assert.Equal(1, calls / (File.ReadLines(Repository.Shared("data/bank-calls/1999-02.csv")).Count() - 1), 0.01);
    }
}
