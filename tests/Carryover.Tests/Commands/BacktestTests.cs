namespace Carryover.Tests.Commands;

public sealed class BacktestTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task A_week_is_planned_without_seeing_itself_and_replayed_with_its_real_counts()
    {
        _box.Write("history.csv", Made.Counts(time => Made.OfficeHours(time) * (time.Day >= 25 ? 2 : 1)));
        var ended = await _box.Ok("backtest", "history.csv", "--weeks", "2");
        var rows = _box.Csv("out/backtest.csv");
        Assert.Equal(["verified", "effective", "traditional"], rows[..3].Select(row => row["method"]));
        Assert.Equal(
            [("2027-01-18", "0", "2800"), ("2027-01-25", "0.5", "5600")],
            rows.Where(row => row["method"] == "verified")
                .Select(row => (row["week"], row["forecast_wape"], row["arrivals"]))
        );
        Assert.Equal(rows[0].Number("predicted_service_level"), rows[0].Number("replayed_service_level"), 0.07);
        Assert.InRange(rows[3].Number("replayed_service_level"), 0, 0.4);

        Assert.Equal(("0", "0.5"), (rows[0]["daily_forecast_wape"], rows[3]["daily_forecast_wape"]));
        var days = _box.Csv("out/backtest-days.csv").FindAll(day => day["method"] == "verified");
        double stated = days.Average(day => day.Number("chance_of_target"));
        double kept = days.Average(day => day.Number("replayed_service_level") >= 0.8 ? 1.0 : 0);
        Assert.Equal(kept, (rows[0].Number("days_on_target") + rows[3].Number("days_on_target")) / 2, 1e-4);
        Assert.All([ended.Output, File.ReadAllText(_box.At("out/report.html"))], text =>
            Assert.Contains($"a chance of {stated:0%} on average, and {kept:0%} of 14 days", text)
        );
    }

    [Fact]
    public async Task Adjusting_a_week_that_is_busier_than_planned_costs_more_and_delivers_more()
    {
        _box.Write("history.csv", Made.Counts(time => Made.OfficeHours(time) * (time.Day >= 25 ? 1.4 : 1)));
        await _box.Ok("backtest", "history.csv", "--weeks", "1", "--adjust-at", "11:00,14:00");
        var rows = _box.Csv("out/backtest.csv");
        var (planned, adjusted) = (rows[0], rows[1]);
        Assert.Equal("adjusted", adjusted["method"]);
        Assert.InRange(adjusted.Number("replayed_service_level") - planned.Number("replayed_service_level"), 0.05, 1);
        double hoursAdded = adjusted.Number("scheduled_hours") - planned.Number("scheduled_hours");
        Assert.Equal(1.5 * hoursAdded, adjusted.Number("cost") - planned.Number("cost"), 0.1 * hoursAdded);
        var days = _box.Csv("out/backtest-days.csv").Where(day => day["method"] == "adjusted");
        Assert.Equal(adjusted.Number("cost"), days.Sum(day => day.Number("cost")), 0.05);
    }

    [Theory]
    [InlineData("--weeks 1 --adjust-at 11", "times of day, such as 11:00,14:00")]
    [InlineData("--weeks 4", "need 35 days, but the history has 28")]
    [InlineData("--weeks 1 --patience from-history", "too few customers who hung up")]
    public async Task What_the_history_cannot_support_is_refused(string flags, string message)
    {
        _box.Write("history.csv", Made.Counts(Made.OfficeHours));
        var run = await _box.Run(["backtest", "history.csv", .. flags.Split(' ')]);
        Assert.Equal(2, run.Code);
        Assert.Contains(message, run.Error);
    }
}
