using Carryover.Core.Text;
using static Carryover.Tests.Adjusting.Adjusted;

namespace Carryover.Tests.Adjusting;

public sealed class ActualsTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("counts")]
    [InlineData("ends")]
    [InlineData("log")]
    [InlineData("wide")]
    public async Task Nothing_after_now_has_any_effect(string layout)
    {
        _box.WritePlan(layout == "ends" ? "stamps: end" : "");
        var arrivals = Enumerable
            .Range(0, 200)
            .Select(call => $"{Day} {TimeSpan.FromSeconds(32_407 + (36 * call))},180\n");
        var (before, after) = layout switch
        {
            "counts" => (
                $"site,timestamp,arrivals\n{Counts(50)}",
                $"Leeds,{Day} 11:00,many\nLeeds,{Day} 11:05,1\nYork,{Day} 12:00,4\n{Counts(9, day: "2027-01-05")}"
            ),
            "ends" => ($"timestamp,arrivals\n{Day} 10:00,100\n{Day} 11:00,100\n", $"{Day} 11:15,2\n{Day} 11:15,3\n"),
            "log" => (
                $"timestamp,handle_seconds\n{string.Concat(arrivals)}",
                $"{Day} 11:00:00,9999\n{Day} 15:10:07,x\n"
            ),
            _ => ($"date,09:00,10:00,11:00,12:00\n{Day},100,100,", "7,oops\n"),
        };

        _box.Write("actuals.csv", before);
        await _box.Adjust("week", "first", $"now={Day}T11:00");
        _box.Write("actuals.csv", before + after);
        await _box.Adjust("week", "second", $"now={Day}T11:00");

        Assert.NotEmpty(_box.Csv("first/actions.csv"));
        Assert.Equal(200, _box.Csv("first/forecast.csv").Take(4).Sum(row => row.Number("arrivals")));
        _box.AssertSameFiles("first", "second");
    }

    [Fact]
    public void Now_is_where_the_actuals_end_and_a_site_that_ends_earlier_has_a_stopped_feed()
    {
        _box.WritePlan("absent_rows: zero", "Hull", "Leeds", "York");
        _box.WriteActuals(Counts(30, until: 13) + Counts(30, site: "York") + Counts(30, day: "2027-01-03"));
        var job = _box.Prepare("week");

        Assert.Equal([("Leeds", 780), ("York", 780)], job.Tasks().Select(task => (task.Name, task.Actuals.Now)));
        Assert.Empty(job.Tasks()[0].Actuals.Warnings);
        Assert.Contains("nobody from 11:00 to 13:00", job.Tasks()[1].Actuals.Warnings.Single());
        Assert.Contains("left out the rows of 1 other day, from 2027-01-03", job.Warnings());
    }

    [Fact]
    public void A_log_ends_with_the_period_before_its_last_arrival_in_the_time_zone_of_its_site()
    {
        _box.WritePlan("sites: {Leeds: {timezone: Europe/Berlin}}");
        _box.Write("actuals.csv", $"timestamp\n{Day}T08:10:03Z\n{Day}T08:40:09Z\n{Day}T09:14:41Z\n");
        var actuals = _box.Prepare("week").Tasks().Single().Actuals;
        Assert.Equal(600, actuals.Now);
        Assert.Equal([1, 1, double.NaN], actuals.Arrivals[18..21]);
        Assert.Equal([1, double.NaN], _box.Prepare("week", "now=09:30").Tasks().Single().Actuals.Arrivals[18..20]);
    }

    [Fact]
    public void A_few_rows_keep_their_own_interval_and_the_plan_settles_their_dates()
    {
        _box.WritePlan("", "Hull", "Leeds");
        _box.WriteActuals(
            $"{Counts(30, site: "Hull", day: "04/01/2027")}Leeds,04/01/2027 09:00,80\nLeeds,04/01/2027 10:00,60\n"
        );
        Assert.Equal([40, 40, 30, 30], _box.Prepare("week").Tasks()[1].Actuals.Arrivals[18..22]);
    }

    [Fact]
    public void An_unknown_site_among_known_ones_is_named()
    {
        _box.WritePlan("", "Leeds", "York");
        _box.WriteActuals(Counts(30) + Counts(30, site: "Yrok"));
        Assert.Contains("no site 'Yrok' in the plan; the nearest is 'York'", _box.Prepare("week").Warnings());
    }

    [Theory]
    [InlineData(
        "Leeds",
        "2027-01-11",
        "",
        "the actuals end on Mon 2027-01-11, but the plan is for 2027-01-04 to 2027-01-10"
    )]
    [InlineData("Leeds", "2026-12-28", "now=11:00", "end on Mon 2026-12-28, but the plan is for 2027-01-04")]
    [InlineData(
        "Leeds",
        Day,
        "now=2027-01-05 11:00",
        "nothing on Tue 2027-01-05 before 11:00; its rows end on Mon 2027-01-04"
    )]
    [InlineData("Leeds", Day, "now=2027-02-01T11:00", "--now: this is Mon 2027-02-01, but the plan is for")]
    [InlineData("Leeds", Day, "now=soon", "--now: 'soon' is not accepted; expected a time such as 11:00")]
    [InlineData("Leeds", "2027-01-06", "", "the plan has every site closed on Wed 2027-01-06")]
    [InlineData("Leds", Day, "", "actuals.csv: there is no site 'Leds' in the plan; the nearest is 'Leeds'")]
    [InlineData(
        "Leeds",
        Day,
        "absent=09:00-17:00",
        "could be at 'Leeds' or 'York'; put the site first, as 'Leeds/09:00"
    )]
    [InlineData("Leeds", Day, "absent=York/Ann", "give the times of one of: 09:00-16:00, 09:00-17:00")]
    [InlineData("Leeds", Day, "absent=Yrok/09:00-17:00", "no site 'Yrok' is open that day; the nearest is 'York'")]
    [InlineData("Leeds", Day, "absent=York/09:00-16:00\nYork/9:00-16:00", "more often than 'York' has people on it")]
    [InlineData("Leeds", Day, "absent=York/09:00-16:00@16:30", "cannot come late at 16:30")]
    [InlineData("Leeds", Day, "absent=York/09:00-16:00@later", "expected the time of arrival after the @")]
    [InlineData("Leeds", Day, "control={extend: true}", "expected the most by which a shift may grow")]
    [InlineData("Leeds", Day, "control={extra_pay: 50%}", "time and a half is 150%")]
    [InlineData("Leeds", Day, "control={callin: no}", "did you mean 'call_in'?")]
    public void Bad_input_is_named(string site, string day, string flag, string message)
    {
        _box.WritePlan("", "Leeds", "York");
        _box.WriteActuals(Counts(30, site: site, day: day));
        var error = Assert.ThrowsAny<InputException>(() => _box.Prepare("week", flag == "" ? [] : [flag]));
        Assert.Contains(message, error.Message);
    }
}
