using Carryover.Core.Text;
using Carryover.Input.Calendars;
using Carryover.Input.History;

namespace Carryover.Tests.Calendars;

public sealed class EventsTests : IDisposable
{
    private readonly Sandbox _box = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _box.Dispose();

    [Fact]
    public void A_site_has_its_own_events_and_the_chains_under_one_spelling()
    {
        string[] sites = Read(
            """
            site,date,until,name
            ,2027-01-08,2027-01-09,Half  Price
            York,2027-01-09,2027-01-11,half price
            York,2027-01-12,,HALFPRICE
            Leeds,2027-02-03,,Fair
            ,2027-01-22,,“half-price”
            """
        );
        Assert.Equal(["Half Price 8-9, Half Price 22-22, Fair 3-3", "Half Price 8-12, Half Price 22-22"], sites);
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("Our promotions\n\nEvent;Start date;End date\nSale;08.01.2027;14.01.2027\n;;\n")]
    [InlineData("from\tto\tpromotion\n1/8/2027\t1/14/2027\tSale\n")]
    [InlineData("name,date,last day\nSale,8 Jan 2027,2027-01-14 00:00\n")]
    public void A_table_is_read_as_people_write_it(string table) => Assert.Equal("Sale 8-14", Read(table)[0]);

    [Theory]
    [InlineData("date,what\n2027-01-08,Sale", "events.csv, line 1: no name column")]
    [InlineData("when,name\n2027-01-08,Sale", "events.csv, line 1: no date column")]
    [InlineData("date,name\n2027-02-30,Sale", "events.csv, line 2, column 1 (date): '2027-02-30' is not accepted")]
    [InlineData("date,name\n2027-01-08,", "events.csv, line 2, column 2 (name): is empty")]
    [InlineData("date,until,name\n2027-01-08,2027-01-07,Sale", "line 2, column 2 (until): '2027-01-07' is not")]
    [InlineData("date,until,name\n2027-01-08,2072-01-09,Sale", "from 2027-01-08 to a year later")]
    public void A_mistake_is_named_with_its_place(string table, string error) =>
        Assert.Contains(error, Assert.Throws<InputException>(() => Read(table)).Message);

    [Theory]
    [InlineData(
        "date,name\n2027-02-07,Sale\n2027-02-08,Sale\n2026-01-04,Sale",
        "line 3: 'Sale' on 2027-02-08 is outside"
    )]
    [InlineData("site,date,name\nYrok,2027-01-08,Sale", "line 2: there is no site 'Yrok'")]
    [InlineData("date,untill,name\n2027-01-08,2027-01-09,Sale", "'untill' is not used; the nearest known is 'until'")]
    public void What_is_not_used_is_a_warning(string table, string warning)
    {
        Read(table);
        Assert.Contains(warning, Assert.Single(_warnings));
    }

    /// <summary>The events of Leeds and of York, each with its first and last day of the month.</summary>
    private string[] Read(string table)
    {
        var settings = _box.Settings("");
        var history = _box.Input("history.csv", Made.Counts(Made.OfficeHours, sites: ["Leeds", "York"]));
        var sites = SiteTasks
            .Read([history], new HistoryReader(settings))
            .WithEvents(_box.Input("events.csv", table), settings.Reading, _warnings);
        return
        [
            .. sites.Select(site =>
                string.Join(
                    ", ",
                    site.Settings.Forecast.Events.Select(one => $"{one.Name} {one.From.Day}-{one.Until.Day}")
                )
            ),
        ];
    }
}
