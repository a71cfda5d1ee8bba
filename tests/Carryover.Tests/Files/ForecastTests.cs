using Carryover.Core.Forecasting;
using Carryover.Core.Time;
using Carryover.Input.History;
using Carryover.Input.Settings;

namespace Carryover.Tests.Files;

public sealed class ForecastTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public void A_closed_or_missing_day_is_not_a_day_of_zero_demand()
    {
        var (forecast, warnings) = Predict(
            Made.Counts(
                time =>
                    Made.OfficeHours(time) is null || time.Day == 11 ? null
                    : time.Day == 18 || (time.Day == 19 && time.Hour >= 13) ? 0
                    : 40,
                days: 42
            )
        );
        Assert.All(forecast.Arrivals.Where((_, period) => forecast.Open[period]), arrivals =>
            Assert.Equal(40, arrivals)
        );
        Assert.Equal(
            (7 * 8, new DateOnly(2027, 2, 15)),
            (forecast.Open.Count(open => open), forecast.Timeline.FirstDay)
        );
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_quiet_hour_stays_open_with_half_a_customer_in_all_its_past_days()
    {
        var (forecast, _) = Predict(Made.Counts(time => time.Hour == 14 ? 0 : Made.OfficeHours(time)));
        Assert.Equal(
            (true, Math.Round(0.5 / 28, 4), 180),
            (forecast.Open[14], forecast.Arrivals[14], forecast.HandleSeconds[14])
        );
    }

    [Fact]
    public void Hourly_counts_can_be_planned_in_quarter_hours_and_fill_only_the_open_ones()
    {
        var (forecast, _) = Predict(Made.Counts(Made.OfficeHours), "interval: 15m, open: 09:30-17:00");
        Assert.Equal([0, 0, 22.5, 22.5, 12.5, 12.5, 12.5, 12.5], forecast.Arrivals[36..44]);
    }

    [Fact]
    public void Finer_counts_add_up_to_quarter_hours() =>
        Assert.Equal(3 * 45, Predict(Made.Counts(Made.OfficeHours, minutes: 5)).Forecast.Arrivals[36]);

    [Fact]
    public void Handle_time_is_weighted_by_customers_and_blanks_do_not_count()
    {
        const string History =
            "timestamp,arrivals,handle_seconds\n2027-01-04 09:00,90,100\n2027-01-04 10:00,5,\n"
            + "2027-01-11 09:00,10,600\n2027-01-11 10:00,5,0\n";
        var (forecast, warnings) = Predict(History, top: "start: 2027-01-18");
        Assert.Equal((50, 150, 150), (forecast.Arrivals[9], forecast.HandleSeconds[9], forecast.HandleSeconds[10]));
        Assert.Contains(warnings, warning => warning.Contains("little history"));
    }

    [Fact]
    public void Weekdays_that_a_short_history_never_saw_are_planned_with_a_warning()
    {
        var (forecast, warnings) = Predict(Made.Counts(Made.OfficeHours, days: 2));
        Assert.Equal(60, forecast.Arrivals[12]);
        Assert.Contains(warnings, warning => warning.Contains("no history for Wednesday"));
    }

    [Theory]
    [InlineData(60)]
    [InlineData(12)]
    public void Opening_hours_are_read_off_a_log_with_its_lunch_closure(double perHour)
    {
        var (forecast, _) = Predict(
            Made.Log(
                time =>
                    time.DayOfWeek == DayOfWeek.Sunday ? 0
                    : time.Hour is (>= 9 and < 12) or (>= 13 and < 17) ? perHour
                    : 0.02,
                days: 56
            ),
            top: "start: 2027-03-01"
        );
        Assert.Equal(
            Enumerable
                .Range(0, 6)
                .SelectMany(day => new[] { ((day * 96) + 36, (day * 96) + 48), ((day * 96) + 52, (day * 96) + 68) }),
            Runs.Where(672, period => forecast.Open[period])
        );
    }

    [Fact]
    public void A_quiet_site_is_not_closed_by_its_lulls()
    {
        var (forecast, _) = Predict(Made.Log(time => time.Hour is >= 9 and < 17 ? 2 : 0, days: 56));
        Assert.Equal(7, Runs.Where(672, period => forecast.Open[period]).Count);
        Assert.DoesNotContain(
            false,
            Predict(Made.Log(time => time.Hour is >= 7 and < 22 ? 30 : 2, days: 56)).Forecast.Open
        );
    }

    [Fact]
    public void Stated_hours_run_past_midnight_and_demand_outside_them_is_warned_of()
    {
        var (forecast, warnings) = Predict(Made.Counts(_ => 10), "open: {fri: 22:00-02:00}");
        Assert.Equal([((4 * 24) + 22, (5 * 24) + 2)], Runs.Where(168, period => forecast.Open[period]));
        Assert.Contains(warnings, warning => warning.Contains("outside the planned opening hours"));
    }

    [Fact]
    public void Hours_that_changed_three_weeks_ago_are_followed_and_new_ones_are_warned_of()
    {
        string history = Made.Counts(
            time => Made.OfficeHours(time) * (time >= new DateTime(2027, 2, 8) && time.Hour >= 14 ? 0 : 1),
            days: 56
        );
        Assert.Equal(7 * 5, Predict(history).Forecast.Open.Count(open => open));
        Assert.Contains(Predict(Made.Counts(Made.OfficeHours), "open: 09:00-21:00").Warnings, warning =>
            warning.Contains("nobody came before, first on Mon 17:00")
        );
    }

    [Fact]
    public void A_holiday_is_closed_or_has_its_own_hours_and_volume_and_past_ones_teach_nothing()
    {
        var (forecast, _) = Predict(
            Made.Counts(time => Made.OfficeHours(time) * (time.Day == 11 ? 5 : 1)),
            "forecast_model: mean, holidays: {2027-01-11: closed, 2027-02-02: closed, "
                + "2027-02-03: {open: 09:00-13:00, volume: 150%}}"
        );
        Assert.Equal([60, 0, 90, 60], Enumerable.Range(0, 4).Select(day => forecast.Arrivals[(day * 24) + 12]));
        Assert.Equal([8, 0, 4, 8], forecast.Open.Chunk(24).Take(4).Select(day => day.Count(open => open)));
    }

    [Fact]
    public void An_odd_day_does_not_move_the_forecast_as_it_does_the_plain_mean()
    {
        string history = Noisy(day => day == 14 ? 4 : 1);
        Assert.InRange(MondayOverUsual(Predict(history).Forecast), 0.95, 1.05);
        Assert.InRange(MondayOverUsual(Predict(history, "forecast_model: mean").Forecast), 1.3, 1.45);
    }

    [Fact]
    public void A_new_level_and_a_trend_are_followed()
    {
        Assert.InRange(MondayOverUsual(Predict(Noisy(day => day < 42 ? 1 : 1.5)).Forecast), 1.4, 1.65);
        Assert.InRange(MondayOverUsual(Predict(Noisy(day => 1 + (day / 56.0))).Forecast), 1.9, 2.1);
    }

    [Fact]
    public void The_uncertainty_of_days_is_recovered_and_plain_Poisson_days_show_next_to_none()
    {
        var random = new Random(2);
        double[] volumes =
        [
            .. Enumerable.Range(0, 56).Select(_ => MathNet.Numerics.Distributions.Gamma.Sample(random, 25, 25)),
        ];
        var (varied, steady) = (Predict(Noisy(day => volumes[day])).Forecast, Predict(Noisy(_ => 1)).Forecast);
        Assert.InRange(varied.Customers.DayVariation, 0.16, 0.28);
        Assert.InRange(steady.Customers.DayVariation + steady.Customers.PeriodVariation[12], 0, 0.08);
        Assert.InRange(steady.High[12] - steady.Low[12], 2.2 * Math.Sqrt(240), 3.2 * Math.Sqrt(240));
    }

    [Fact]
    public void Patience_is_all_waiting_over_the_number_who_hung_up()
    {
        string log =
            "timestamp,handle_seconds,wait_seconds,outcome\n"
            + string.Concat(
                Enumerable
                    .Range(0, 300)
                    .Select(minute =>
                        $"2027-01-04 {9 + (minute / 60)}:{minute % 60:00},"
                        + $"{(minute % 10 == 0 ? ",50,abandoned" : "100,10,answered")}\n"
                    )
            );
        var customers = Predict(log).Forecast.Customers;
        Assert.Equal(
            (((30 * 50) + (270 * 10)) / 30.0, ServiceTimeShape.Resampled),
            (customers.PatienceSeconds, customers.ServiceTimes)
        );
        Assert.Null(Predict(log, "patience: none").Forecast.Customers.PatienceSeconds);
    }

    /// <summary>
    /// Eight weeks of Poisson counts, at four times <see cref="Made.OfficeHours"/> times each day's volume.
    /// </summary>
    private static string Noisy(Func<int, double> volume)
    {
        var random = new Random(1);
        return Made.Counts(
            time =>
                Made.OfficeHours(time) is { } usual
                    ? MathNet.Numerics.Distributions.Poisson.Sample(
                        random,
                        4 * usual * volume(DateOnly.FromDateTime(time).DayNumber - Made.Monday.DayNumber)
                    )
                    : null,
            days: 56
        );
    }

    private static double MondayOverUsual(Forecast forecast) => forecast.Arrivals[..24].Sum() / (4 * 400);

    private (Forecast Forecast, List<string> Warnings) Predict(string history, string defaults = "", string top = "") =>
        SiteTasks
            .Read(
                [_box.Input("history.csv", history)],
                new HistoryReader(
                    new PlanSettings(
                        _box.Input("plan.yaml", $"defaults: {{{defaults}}}\n{top}"),
                        new Dictionary<string, string>()
                    )
                )
            )[0]
            .Predict();
}
