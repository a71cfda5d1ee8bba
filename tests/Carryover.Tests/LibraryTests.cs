using System.Globalization;
using Carryover.Core.Forecasting;
using Carryover.Core.Time;
using Carryover.Planning;
using Carryover.Planning.Shifts;

namespace Carryover.Tests;

public sealed class LibraryTests : IDisposable
{
    private static readonly DateTime Monday = new(2026, 10, 5);
    private static readonly IntervalCount One = new(Monday, 5, 60);

    private readonly Sandbox _box = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static TheoryData<IntervalCount[], string> BadHistories =>
        new()
        {
            { [], "no counts" },
            { [One, One], "given twice" },
            { [One with { Start = Monday.AddMinutes(10) }], "multiple of 30 minutes" },
            { [One with { Start = default }], "1900" },
            { [One with { Arrivals = double.NaN }], "arrivals" },
            { [One with { HandleSeconds = -1 }], "handle time from 0" },
            { [One with { HandleSeconds = null }], "set HandleSeconds" },
        };

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task A_forecast_and_its_plan_have_the_figures_of_the_command_line()
    {
        var history = History();
        var rows = history.Select(count => $"{count.Start:s},{count.Arrivals},{count.HandleSeconds}\n");
        _box.Write("history.csv", $"timestamp,arrivals,handle_seconds\n{string.Concat(rows)}");
        _box.Write(
            "plan.yaml",
            """
            start: 2026-11-10
            days: 2
            seed: 7
            defaults:
              {interval: 1h, timezone: America/New_York, country: US, target: 85/30, patience: 2m, shrinkage: 10%,
               waiting_room: 8, wage: 15, period_floor: 70%, confidence: 60%}
            """
        );
        await _box.Ok("plan", "history.csv", "--config", "plan.yaml");

        var when = new PredictionOptions
        {
            Start = new(2026, 11, 10),
            Days = 2,
            PeriodMinutes = 60,
            TimeZone = "America/New_York",
            Country = "us",
        };
        var prediction = Predictor.Predict(Enumerable.Reverse(history), 30, when, Cancellation);
        var options = new PlanOptions
        {
            Rules = new()
            {
                Target = new(0.85, 30),
                PatienceSeconds = 120,
                Shrinkage = 0.1,
                WaitingRoom = 8,
            },
            Wage = 15,
            PeriodFloor = 0.7,
            Confidence = 0.6,
            Seed = 7,
        };
        var plan = Planner.Plan(prediction.Forecast, options, Cancellation);

        Assert.Equal(Column("forecast", "arrivals"), WhileOpen(plan.Forecast.Arrivals));
        Assert.Equal(Column("forecast", "handle_seconds"), WhileOpen(plan.Forecast.HandleSeconds));
        Assert.Equal(Column("forecast", "arrivals_low"), WhileOpen(prediction.Low));
        Assert.Equal(Column("forecast", "arrivals_high"), WhileOpen(prediction.High));
        Assert.Equal(Column("staffing", "staff"), WhileOpen(plan.Staff.Select(staff => (double)staff)));
        Assert.Equal(Column("shifts", "count"), plan.Schedule.Shifts.Select(shift => (double)shift.Count));
        Assert.Equal(Column("summary", "cost")[0], Math.Round(plan.Cost, 2));
        Assert.Equal(Column("summary", "service_level")[0], Math.Round(plan.Service.Total.ServiceLevel.Value, 4));
        Assert.Equal(_box.Csv("out/summary.csv")[0]["status"] == "ok", plan.MeetsTarget);
        Assert.Equal(
            _box.Csv("out/warnings.csv").Where(row => row["site"] != "").Select(row => row["warning"]),
            prediction.Warnings.Concat(plan.Warnings)
        );

        IEnumerable<double> WhileOpen(IEnumerable<double> values) =>
            values.Where((_, period) => plan.Forecast.Open[period]);
    }

    [Theory]
    [InlineData(null, true)]
    [InlineData(1, false)]
    public void The_verdict_tells_whether_the_shifts_on_offer_suffice(int? mostShifts, bool suffice)
    {
        var options = new PlanOptions { Shifts = [new ShiftType("four", 240) { MaxPerDay = mostShifts }] };
        var plan = Planner.Plan(OneMorning(), options, Cancellation);
        Assert.Equal(suffice, plan.MeetsTarget);
        Assert.Equal(suffice, plan.Service.Total.ServiceLevel.High >= 0.8);
        Assert.Equal(suffice, plan.Warnings.Count == 0);
    }

    [Fact]
    public void The_hour_that_the_clocks_repeat_counts_as_its_mean()
    {
        var night = new DateTime(2026, 10, 25, 1, 0, 0);
        var options = new PredictionOptions { TimeZone = "Europe/London", HandleSeconds = 60 };
        var twice = Predictor.Predict([new(night, 10), new(night, 30)], 60, options, Cancellation);
        var once = Predictor.Predict([new(night, 20)], 60, options, Cancellation);
        Assert.Equal(once.Forecast.Arrivals, twice.Forecast.Arrivals);
        Assert.Contains(once.Forecast.Arrivals, arrivals => arrivals > 0);
    }

    [Theory]
    [MemberData(nameof(BadHistories), DisableDiscoveryEnumeration = true)]
    public void A_bad_history_is_refused_with_its_cause(IntervalCount[] history, string cause)
    {
        var error = Assert.Throws<ArgumentException>(() => Predictor.Predict(history, 30, null, Cancellation));
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void Bad_options_are_refused()
    {
        Func<object>[] slips =
        [
            () => new PredictionOptions { Days = 0 },
            () => new PredictionOptions { PeriodMinutes = 7 },
            () => new PredictionOptions { TimeZone = "London" },
            () => new PredictionOptions { Country = "Atlantis" },
            () => new PlanOptions { Wage = double.NaN },
            () => new PlanOptions { Confidence = 80 },
            () => Predictor.Predict([One], 0, null, Cancellation),
            () => Planner.Plan(OneMorning(), new() { Shifts = [new("a", 240), new("a", 120)] }, Cancellation),
            () => Planner.Plan(OneMorning(), new() { Rules = new() { PatienceSeconds = -1 } }, Cancellation),
        ];
        Assert.All(slips, slip => Assert.ThrowsAny<ArgumentException>(slip));
    }

    [Fact]
    public void Both_can_be_cancelled()
    {
        var cancelled = new CancellationToken(canceled: true);
        Assert.ThrowsAny<OperationCanceledException>(() => Predictor.Predict([One], 30, null, cancelled));
        Assert.ThrowsAny<OperationCanceledException>(() => Planner.Plan(OneMorning(), null, cancelled));
    }

    private static Forecast OneMorning()
    {
        bool[] open = [.. Enumerable.Range(0, 24).Select(hour => hour is >= 8 and < 12)];
        return new(
            new Timeline(DateOnly.FromDateTime(Monday), days: 1, periodMinutes: 60),
            open,
            Array.ConvertAll(open, isOpen => isOpen ? 60.0 : 0),
            Array.ConvertAll(open, _ => 180.0)
        );
    }

    private static List<IntervalCount> History()
    {
        var random = new Random(1);
        var starts = Enumerable.Range(0, 35 * 48).Select(interval => Monday.AddMinutes(30 * interval));
        return
        [
            .. starts
                .Where(start => start.Hour is >= 9 and < 17)
                .Select(start => new IntervalCount(start, random.Next(10, 30), random.Next(1500, 2500) / 10.0)),
        ];
    }

    private double[] Column(string file, string name) =>
        [.. _box.Csv($"out/{file}.csv").Select(row => double.Parse(row[name], CultureInfo.InvariantCulture))];
}
