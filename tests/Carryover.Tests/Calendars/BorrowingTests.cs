using System.Text.RegularExpressions;

namespace Carryover.Tests.Calendars;

/// <summary>Old has had three sales that doubled its customers, and New has had none. The next is at both.</summary>
public sealed class BorrowingTests : IDisposable
{
    private const int Days = 84;
    private const double UsualDay = 400;
    private const string SaleDay = "2027-03-30";
    private const string Sale = "=Sale <b>";

    private static readonly DateTime[] PastSales = [new(2027, 1, 19), new(2027, 2, 9), new(2027, 3, 2)];

    private readonly Sandbox _box = new();

    public BorrowingTests()
    {
        WriteHistory(atOld: PastSales, atNew: []);
        _box.Write("plan.yaml", "{history: history.csv, events: events.csv, days: 2, defaults: {method: effective}}");
    }

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task A_plan_borrows_as_a_forecast_does_says_so_and_can_be_adjusted()
    {
        var ended = await _box.Ok("plan", "--config", "plan.yaml");
        Assert.InRange(Arrivals("out/days.csv", "New"), 1.5 * UsualDay, 2.1 * UsualDay);
        Assert.Equal(
            [("New", "other-sites", "1", "Old"), ("Old", "earlier-events", "3", "")],
            _box.Csv("out/special-days.csv")
                .Select(row => (row["site"], row["learnt_from"], row["count"], row["lenders"]))
        );
        Assert.Contains("1 site borrowed from the others: New.", ended.Output);
        string report = System.Net.WebUtility.HtmlDecode(File.ReadAllText(_box.At("out/report.html")));
        Assert.Matches(@"Sale <b>: \d+% of a usual Tuesday, borrowed from 1 site: Old", report);
        Assert.Contains("<i>Mon</i><i>Tue ★</i>", report);
        Assert.DoesNotContain("Sale <b>", File.ReadAllText(_box.At("out/report.html")));

        await _box.Ok("forecast", "--config", "plan.yaml", "--out", "step");
        Assert.Equal(
            File.ReadAllText(_box.At("out/special-days.csv")),
            File.ReadAllText(_box.At("step/special-days.csv"))
        );

        File.Delete(_box.At("events.csv"));
        _box.Write("today.csv", $"site,timestamp,arrivals\nNew,{SaleDay} 09:00,90\nNew,{SaleDay} 10:00,100\n");
        var adjusted = await _box.Ok("adjust", "out", "--actuals", "today.csv", "--out", "today");
        Assert.DoesNotContain("events", adjusted.Error);
    }

    [Fact, Acceptance]
    public async Task Without_a_calendar_no_stage_is_added_and_no_special_day_is_left_from_before()
    {
        _box.Write("out/special-days.csv", "site\nstale\n");
        await _box.Ok("plan", "history.csv", "--days", "1", "--method", "effective");
        Assert.Empty(_box.Csv("out/special-days.csv"));
        Assert.Contains("2/2", (await _box.Ok("jobs", "list")).Output);
    }

    [Fact, Acceptance]
    public async Task A_budget_is_shared_by_what_was_borrowed()
    {
        await _box.Ok("plan", "history.csv", "--events", "events.csv", "--days", "2", "--budget", "220h");
        Assert.InRange(Arrivals("out/days.csv", "New"), 1.5 * UsualDay, 2.1 * UsualDay);
    }

    [Fact, Acceptance]
    public async Task A_backtest_borrows_only_from_before_each_week()
    {
        DateTime[] both = [new(2027, 3, 16)];
        DateTime[] onlyNew = [new(2027, 3, 23)];
        WriteHistory(atOld: both, atNew: onlyNew);
        await _box.Ok("backtest", "history.csv", "--events", "events.csv", "--weeks", "2", "--method", "effective");
        var days = _box.Csv("out/backtest-days.csv").FindAll(row => row["method"] == "effective");
        Assert.InRange(Forecast("Old", "2027-03-16"), 0.95 * UsualDay, 1.1 * UsualDay);
        Assert.InRange(Forecast("New", "2027-03-23"), 1.3 * UsualDay, 2.1 * UsualDay);

        double Forecast(string site, string date) =>
            days.Single(row => row["site"] == site && row["date"] == date).Number("forecast_arrivals");
    }

    [Theory, Acceptance]
    [InlineData("target: [80/20, 90/20]")]
    [InlineData("country: [none, JP]")]
    [InlineData("budget: [none, 220h]")]
    public async Task Every_cell_of_an_experiment_borrows(string factor)
    {
        _box.Write("plan.yaml", "{history: history.csv, events: events.csv, days: 2}");
        await _box.Ok(
            "experiment",
            _box.Write("design.yaml", $"{{plan: plan.yaml, replicates: 1, factors: {{{factor}}}}}")
        );
        var runs = _box.Csv("out/runs.csv");
        Assert.Equal(4, runs.Count);
        // Two usual days take under 80 hours. Only with New's sale would a budget be shared evenly.
        double[] hours = [.. runs.Select(run => run.Number("labor"))];
        Assert.All(hours, cell => Assert.InRange(cell, 90, 125));
        Assert.InRange(hours[1] / hours[3], 0.95, 1.05);
    }

    [Theory, Acceptance]
    [InlineData]
    [InlineData("--budget", "220h")]
    public async Task A_failed_site_is_named_once_and_a_job_without_any_plan_is_bad_input(params string[] flags)
    {
        // Counts have no service times to resample.
        _box.Write(
            "plan.yaml",
            "{history: history.csv, events: events.csv, days: 2, sites: {New: {service_time: resampled}}}"
        );
        var some = await _box.Run(["plan", "--config", "plan.yaml", .. flags]);
        Assert.Equal(3, some.Code);
        Assert.Single(Regex.Matches(some.Error, "error: New: "));
        string id = Regex.Match(some.Error, @"Job (\S+)").Groups[1].Value;
        Assert.Equal(3, (await _box.Run("jobs", "resume", id, "--out", "again")).Code);
        _box.AssertSameFiles("out", "again");

        var none = await _box.Run(["plan", "--config", "plan.yaml", "--service-time", "resampled", .. flags]);
        Assert.Equal(2, none.Code);
        _box.AssertSameFiles("out", "again");
    }

    private double Arrivals(string table, string site) =>
        _box.Csv(table).Single(row => row["site"] == site && row["date"] == SaleDay).Number("arrivals");

    private void WriteHistory(DateTime[] atOld, DateTime[] atNew)
    {
        string ofNew = Counts("New", atNew);
        _box.Write("history.csv", Counts("Old", atOld) + ofNew[(ofNew.IndexOf('\n') + 1)..]);
        string[] rows = ["site,date,name", .. Rows("Old", atOld), .. Rows("New", atNew), $",{SaleDay},{Sale}"];
        _box.Write("events.csv", string.Join('\n', rows));

        static string Counts(string site, DateTime[] sales) =>
            Made.Counts(time => (sales.Contains(time.Date) ? 2 : 1) * Made.OfficeHours(time), Days, sites: site);

        static IEnumerable<string> Rows(string site, DateTime[] sales) =>
            sales.Select(day => $"{site},{day:yyyy-MM-dd},{Sale}");
    }
}
