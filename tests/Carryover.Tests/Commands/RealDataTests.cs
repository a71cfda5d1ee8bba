namespace Carryover.Tests.Commands;

[Acceptance]
public sealed class RealDataTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task The_bank_is_planned_within_its_real_hours_and_can_be_replayed()
    {
        string[] months =
        [
            .. Enumerable.Range(2, 3).Select(month => Repository.Shared($"data/bank-calls/1999-0{month}.csv")),
        ];
        await _box.Ok("plan", months[0], months[1], "--target", "80/20", "--start", "1999-04-11");
        var days = _box.Csv("out/forecast.csv")
            .GroupBy(row => row["start"][..10])
            .Select(day => $"{day.First()["start"][11..]}-{day.Last()["start"][11..]}");
        Assert.Equal([.. Enumerable.Repeat("07:00-23:45", 5), "07:00-13:45", "19:30-23:45"], days);
        Assert.Equal("ok", _box.Csv("out/summary.csv")[0]["status"]);

        await _box.Ok("simulate", "out/staffing.csv", "--replay", months[2], "--out", "replay");
        int logged = File.ReadLines(months[2])
            .Count(line =>
                string.CompareOrdinal(line, "1999-04-11") > 0 && string.CompareOrdinal(line, "1999-04-18") < 0
            );
        Assert.InRange(_box.Csv("replay/summary.csv")[0].Number("arrivals"), logged * 0.995, logged);
    }

    [Fact]
    public async Task On_the_banks_last_five_weeks_the_verified_promise_holds()
    {
        string[] months =
        [
            .. Enumerable.Range(2, 3).Select(month => Repository.Shared($"data/bank-calls/1999-0{month}.csv")),
        ];
        await _box.Ok([
            "backtest",
            .. months,
            .. "--weeks 5 --method verified --target 80/20 --patience from-history --shifts none".Split(' '),
        ]);
        var rows = _box.Csv("out/backtest.csv").ToLookup(row => row["method"]);
        double delivered = Weighted(rows["verified"], "replayed_service_level");
        Assert.InRange(delivered, 0.78, 1);
        Assert.Equal(Weighted(rows["verified"], "predicted_service_level"), delivered, 0.05);
        Assert.InRange(
            rows["verified"].Sum(row => row.Number("scheduled_hours"))
                / rows["effective"].Sum(row => row.Number("scheduled_hours")),
            0,
            1.15
        );
        AssertForecastsAreGood(rows["verified"]);
    }

    [Fact]
    public async Task At_the_airports_the_forecast_beats_the_mean_and_its_intervals_hold()
    {
        await _box.Ok([
            "backtest",
            Repository.Shared("data/airport-checkpoints/hourly.csv"),
            .. "--weeks 4 --method traditional --handle-time 20s --target 80/5m --shifts none --replicates 2".Split(
                ' '
            ),
        ]);
        AssertForecastsAreGood(_box.Csv("out/backtest.csv").Where(row => row["interval_coverage"] != ""));
    }

    [Fact]
    public async Task Every_airport_checkpoint_gets_a_plan()
    {
        var run = await _box.Ok(
            "plan",
            Repository.Shared("data/airport-checkpoints/hourly.csv"),
            "--handle-time",
            "20s",
            "--target",
            "80/5m",
            "--method",
            "effective"
        );
        var planned = _box.Csv("out/summary.csv").FindAll(row => row["planned"] == "true");
        Assert.Equal(45, planned.Count);
        Assert.Contains("ANC International: little history", run.Error);

        // Traffic grows into the summer, so the week after the history should be like its last, not like its mean.
        double lastWeek = _box.Csv(Repository.Shared("data/airport-checkpoints/hourly.csv"))
            .Where(row => string.CompareOrdinal(row["timestamp"], "2019-06-17") >= 0)
            .Sum(row => row.Number("arrivals"));
        Assert.Equal(1, planned.Sum(row => row.Number("arrivals")) / lastWeek, 0.05);
    }

    [Fact]
    public async Task At_the_bank_a_little_shrinkage_costs_little_and_another_seed_keeps_the_shifts()
    {
        string[] plan =
        [
            "plan",
            .. Enumerable.Range(2, 3).Select(month => Repository.Shared($"data/bank-calls/1999-0{month}.csv")),
        ];
        await Task.WhenAll(
            _box.Ok([.. plan, "--out", "first"]),
            _box.Ok([.. plan, "--shrinkage", "1%", "--out", "away"])
        );
        await Task.WhenAll(
            _box.Ok([.. plan, "--seed", "2", "--out", "free"]),
            _box.Ok([.. plan, "--seed", "2", "--like", "first/shifts.csv", "--out", "like"])
        );
        Assert.InRange(Figure("away", "scheduled_hours") / Figure("first", "scheduled_hours"), 0.98, 1.03);
        Assert.InRange(Figure("like", "cost"), 0, 1.01 * Math.Min(Figure("first", "cost"), Figure("free", "cost")));
        Assert.InRange(Kept("like"), 0.9, 1);
        Assert.InRange(Kept("free"), 0, 0.9);
        Assert.Equal("ok", _box.Csv("like/summary.csv")[0]["status"]);

        double Figure(string folder, string column) => _box.Csv($"{folder}/summary.csv")[0].Number(column);
        Dictionary<string, double> Shifts(string folder) =>
            _box.Csv($"{folder}/shifts.csv").ToDictionary(row => row["start"] + row["end"], row => row.Number("count"));
        double Kept(string folder) =>
            Shifts("first").Sum(shift => Math.Min(shift.Value, Shifts(folder).GetValueOrDefault(shift.Key)))
            / Shifts("first").Values.Sum();
    }

    private static double Weighted(IEnumerable<Dictionary<string, string>> rows, string column) =>
        rows.Sum(row => row.Number("arrivals") * row.Number(column)) / rows.Sum(row => row.Number("arrivals"));

    private static void AssertForecastsAreGood(IEnumerable<Dictionary<string, string>> rows)
    {
        Assert.True(Weighted(rows, "forecast_wape") < Weighted(rows, "mean_forecast_wape"));
        Assert.InRange(rows.Average(row => row.Number("interval_coverage")), 0.72, 0.88);
    }
}
