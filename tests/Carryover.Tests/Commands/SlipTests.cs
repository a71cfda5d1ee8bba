using Carryover.Input.History;
using Carryover.Input.Tables;

namespace Carryover.Tests.Commands;

public sealed class SlipTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("defaults: {handle_time: 20h}", "20h is read as 20 hours for each customer")]
    [InlineData("sites: {Leeds: {handle_time: 3}}", "3 is read as 3 seconds a customer; write 3m")]
    [InlineData("start: 2028-02-01", "366 days after the history ends on 2027-01-31")]
    [InlineData("days: 300", "the forecast knows no seasons")]
    [InlineData("{start: 2027-02-15, defaults: {handle_time: 3s}}", null)]
    public void A_likely_slip_in_the_settings_is_known_before_any_work(string yaml, string warning)
    {
        var reader = new HistoryReader(_box.Settings(yaml));
        var sites = SiteTasks.Read([_box.Input("history.csv", Made.Counts(Made.OfficeHours))], reader);
        string[] warnings = SiteTasks.Warnings(sites, reader);
        Assert.Equal(warning is null ? 0 : 1, warnings.Length);
        Assert.Contains(warning ?? "", string.Concat(warnings));
    }

    [Fact]
    public void With_a_year_of_history_a_long_plan_is_no_slip()
    {
        var reader = new HistoryReader(_box.Settings("days: 300"));
        var sites = SiteTasks.Read([_box.Input("history.csv", Made.Counts(Made.OfficeHours, days: 365))], reader);
        Assert.Empty(SiteTasks.Warnings(sites, reader));
    }

    [Fact]
    public void A_count_that_is_left_out_as_a_spike_is_named()
    {
        var site = _box.Site(
            Made.Counts(time => time == new DateTime(2027, 1, 13, 12, 0, 0) ? 6000 : Made.OfficeHours(time), days: 42),
            ""
        );
        var (forecast, warnings) = site.Predict();
        Assert.StartsWith(
            "the count of 6,000 at 2027-01-13 12:00, where 60 is usual, is left out",
            Assert.Single(warnings)
        );
        Assert.InRange(forecast.Arrivals.Max(), 50, 70);
    }

    [Theory]
    [InlineData("14,20", 20, false)]
    [InlineData("14,", 20, false)]
    [InlineData("10,20", 20, true)]
    [InlineData("14,15", 20, true)]
    [InlineData("21,20", 30, true)]
    public void Requirement_columns_that_disagree_are_named(string edited, int onDuty, bool disagree)
    {
        string table =
            "start,required,required_with_shrinkage\n2027-01-04 "
            + $"09:00,7,10\n2027-01-04 10:00,{edited}\n2027-01-04 11:00,21,30";
        var site = Assert.Single(RequirementsFile.Read(_box.Input("requirements.csv", table), _box.Settings("")));
        Assert.Equal([10, onDuty, 30], site.OnDuty[9..12]);
        Assert.Equal(
            disagree,
            site.Warnings.Exists(warning => warning.Contains("disagree in 1 row, the first at 2027-01-04 10:00"))
        );
    }

    [Fact]
    public async Task A_verified_plans_requirements_are_scheduled_as_they_were_found()
    {
        _box.Write("history.csv", Made.Counts(Made.OfficeHours));
        await _box.Ok("plan", "history.csv", "--days", "1", "--shrinkage", "5%");
        var run = await _box.Ok("schedule", "out/requirements.csv", "--shrinkage", "5%", "--out", "again");
        Assert.Equal("", run.Error);
        Assert.Equal(
            _box.Csv("out/staffing.csv").Sum(row => row.Number("paid_hours")),
            _box.Csv("again/staffing.csv").Sum(row => row.Number("paid_hours")),
            0.001
        );
    }

    [Fact, Acceptance]
    public async Task On_the_sample_a_little_shrinkage_adds_few_hours()
    {
        string settings = await _box.SampleWithoutPeople();
        _box.Write(settings, File.ReadAllText(settings).Replace("shrinkage: 15%", ""));
        double[] hours = await Task.WhenAll(Hours("0%"), Hours("1%"));
        Assert.InRange(hours[1] / hours[0], 0.99, 1.03);

        async Task<double> Hours(string shrinkage)
        {
            await _box.Ok("plan", "--config", settings, "--shrinkage", shrinkage, "--out", shrinkage);
            return _box.Csv($"{shrinkage}/days.csv").Sum(row => row.Number("scheduled_hours"));
        }
    }
}
