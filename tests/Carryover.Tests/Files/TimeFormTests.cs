using Carryover.Output;

namespace Carryover.Tests.Files;

public sealed class TimeFormTests : HistoryCase
{
    private const string London = "defaults: {timezone: Europe/London}";

    [Theory]
    [InlineData("yyyy-MM-ddTHH:mm:ss.fff")]
    [InlineData("yyyy/M/d H:mm")]
    [InlineData("dd/MM/yyyy HH:mm")]
    [InlineData("d.M.yy H:mm")]
    [InlineData("M/d/yyyy h:mm:ss tt")]
    [InlineData("yyMMdd H:mm:ss")]
    [InlineData("yyyyMMddHHmm")]
    [InlineData("dd-MMM-yy HH:mm")]
    [InlineData("ddd, MMMM d, yyyy h:mm tt")]
    [InlineData("yyyy-MM-ddTHH:mm-08:00")]
    public void Dates_with_their_times(string format) =>
        AssertSame(
            Clean,
            Text(Header, row => $"{row.Site},\"{row.Time.ToString(format)}\",{row.Arrivals},{row.Handle}")
        );

    [Theory]
    [InlineData("{0:yyMMdd},{0:H:mm:ss}")]
    [InlineData("{0:d MMM yyyy},{0:h:mm tt}")]
    [InlineData("{0:yyyy-MM-dd},{0:HH:mm}-{1:HH:mm}")]
    [InlineData("{0:yyyy-MM-dd},{0:HHmm}")]
    public void Dates_and_times_apart(string format) =>
        AssertSame(
            Clean,
            Text("Store,Date,Time,Offered,AHT", row =>
                $"{row.Site},{string.Format(format, row.Time, row.Time.AddMinutes(15))},{row.Arrivals},{row.Handle}"
            )
        );

    [Fact]
    public void Serials_hours_as_numbers_and_24_00()
    {
        AssertSame(Clean, Text(Header, row => $"{row.Site},{row.Time.ToOADate() - 1e-10},{row.Arrivals},{row.Handle}"));
        AssertSame(
            "timestamp,arrivals\n2027-01-04 22:00,1\n2027-01-04 23:00,2\n2027-01-05 00:00,3\n",
            "day,date,hour,calls\nMon,2027-01-04,22,1\nMon,2027-01-04,23,2\nMon,2027-01-04,24:00,3\n"
        );
        AssertSame(
            "timestamp,arrivals\n2027-01-04 22:00,2\n2027-01-04 23:00,3\n",
            "date,hour,calls\n2027-01-04,23,2\n2027-01-04,24,3\n",
            "stamps: end"
        );
    }

    [Fact]
    public void Day_against_month_is_decided_from_the_whole_file_or_asked()
    {
        const string Open = "timestamp,arrivals\n01/02/2027 09:00,1\n01/02/2027 10:00,2\n";
        AssertRefused(
            Open,
            "line 2, column 1: '01/02/2027 09:00' could be 1 February 2027 or 2 January 2027, "
                + "and no other date settles it; set date_order"
        );
        AssertSame("timestamp,arrivals\n2027-01-02 09:00,1\n2027-01-02 10:00,2\n", Open, "date_order: month-first");
        AssertRefused(
            Open + "13/02/2027 09:00,1\n02/14/2027 09:00,1\n",
            "line 4 has '13/02/2027 09:00' and line 5 has '02/14/2027 09:00'"
        );
    }

    [Theory]
    [InlineData("aht", @"m\:ss")]
    [InlineData("Average Handle Time", @"h\:mm\:ss")]
    public void Durations_as_clocks(string name, string format) =>
        AssertSame(
            Clean,
            Text($"site,timestamp,arrivals,{name}", row =>
                $"{row.Site},{row.Time:s},{row.Arrivals},{TimeSpan.FromSeconds(row.Handle).ToString(format)}"
            )
        );

    [Fact]
    public void Durations_as_totals_or_in_minutes()
    {
        AssertSame(
            Clean,
            Text("site,timestamp,arrivals,Total Handle Time", row =>
                $"{row.Site},{row.Time:s},{row.Arrivals},{row.Handle * row.Arrivals}"
            )
        );
        AssertSame(
            Clean,
            Text("site,timestamp,arrivals,AHT (min)", row =>
                $"{row.Site},{row.Time:s},{row.Arrivals},{row.Handle / 60.0}"
            )
        );
    }

    [Theory]
    [InlineData("2027-03-27", 47)]
    [InlineData("2027-10-30", 49)]
    public void UTC_and_offset_stamps_become_local_time_on_days_of_23_and_25_hours(string saturday, int hours)
    {
        var timeline = new Carryover.Core.Time.Timeline(DateOnly.Parse(saturday), 2, 60, "Europe/London");
        Assert.Equal(hours, timeline.Count);
        var local = Meaning(London, File("local.csv", minute => $"{timeline.LocalAt(minute):s}"));
        Assert.Equal(Math.Min(hours, 48), local.Count);
        Assert.All(local, line => Assert.Contains("+60: 10 at", line));
        Assert.Equal(local, Meaning(London, File("utc.csv", minute => $"{timeline.UtcAt(minute):s}Z")));
        Assert.Equal(
            local,
            Meaning(London, File("tokyo.csv", minute => $"{timeline.UtcAt(minute).AddHours(9):s}+09:00"))
        );
        Assert.Equal(local, Meaning("", File("written.csv", minute => CsvFile.Format(timeline, minute))));

        string File(string name, Func<int, string> stamp) =>
            Box.Write(
                name,
                "timestamp,arrivals\n"
                    + string.Concat(Enumerable.Range(0, hours).Select(hour => $"{stamp(hour * 60)},10\n"))
            );
    }
}
