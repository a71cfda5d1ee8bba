using Carryover.Core.Calendars;
using Carryover.Core.Forecasting;
using MathNet.Numerics.Distributions;

namespace Carryover.Tests.Calendars;

/// <summary>Made-up sites whose true means are known, with 3% of noise on each day.</summary>
public class SeasonTests
{
    private const double UsualDay = 12_000;

    private static readonly ForecastOptions Plain = new() { HandleSeconds = 60 };
    private static readonly ForecastOptions InTheUs = Plain with { Country = "US" };
    private static readonly DateOnly[] Thanksgivings = [new(2022, 11, 24), new(2023, 11, 23), new(2024, 11, 28)];
    private static readonly DateOnly ThanksgivingWeek = new(2024, 11, 25);

    [Fact]
    public void A_holiday_and_the_days_around_it_get_their_own_volume_and_hours()
    {
        var history = History(ThanksgivingWeek, years: 2.5, Thanksgiving, isEarly: Thanksgivings.Contains);
        var (forecast, warnings) = Predict(history, InTheUs);

        AssertNear(Thanksgiving, forecast, 0.07);
        var day = forecast.SpecialDays.Single(day => day.Date == Thanksgivings[2]);
        Assert.Equal(("Thanksgiving", Evidence.EarlierYears, 2), (day.Name, day.Evidence, day.Count));
        Assert.InRange(forecast.Arrivals[72..84].Sum() / forecast.Arrivals[72..96].Sum(), 0.63, 0.77);
        Assert.True(forecast.Customers.DayVariations[3] > 2 * forecast.Customers.DayVariations[0]);
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(2.5)]
    public void It_does_not_bend_the_week_after_it_even_when_first_seen(double years)
    {
        // A rising level makes the recipe follow the latest days, which is when a holiday would bend it.
        double Volume(DateOnly date) =>
            Thanksgiving(date) * Math.Exp(0.002 * Math.Max(-100, date.DayNumber - ThanksgivingWeek.DayNumber));

        AssertNear(Volume, Predict(History(ThanksgivingWeek.AddDays(7), years, Volume), InTheUs).Forecast, 0.05);
    }

    [Fact]
    public void A_freak_year_does_no_harm()
    {
        double Volume(DateOnly date) => date.Year == 2023 ? (date.DayOfYear < 328 ? 0.2 : 0.05) : Thanksgiving(date);

        AssertNear(Thanksgiving, Predict(History(ThanksgivingWeek, years: 2.5, Volume), InTheUs).Forecast, 0.1);
    }

    [Theory]
    [InlineData("GB", 2024, 3, 25)]
    [InlineData("GB", 2024, 4, 8)]
    [InlineData(null, 2024, 4, 8)]
    public void Easter_is_found_where_it_has_moved_to_and_not_where_it_was(string country, int year, int month, int day)
    {
        DateOnly[] goodFridays = [new(2022, 4, 15), new(2023, 4, 7), new(2024, 3, 29)];
        double Volume(DateOnly date) => goodFridays.Contains(date) || goodFridays.Contains(date.AddDays(-3)) ? 0.4 : 1;

        AssertNear(
            Volume,
            Predict(History(new(year, month, day), 2.5, Volume), Plain with { Country = country }).Forecast,
            0.05
        );
    }

    [Fact]
    public void The_season_is_followed_months_ahead()
    {
        static double Volume(DateOnly date) => Math.Exp(0.3 * Math.Sin(2 * Math.PI * date.DayOfYear / 365.25));

        AssertNear(Volume, Predict(History(new(2024, 10, 7), 3, Volume), Plain, days: 120).Forecast, 0.08);
    }

    [Fact]
    public void A_site_that_ignores_the_calendar_is_hardly_moved_by_it()
    {
        var forecast = Predict(History(new(2024, 11, 4), 3, _ => 1), InTheUs, days: 70).Forecast;

        Assert.InRange(Volumes(forecast).Average(volume => Math.Abs(volume - 1)), 0, 0.015);
    }

    [Fact]
    public void An_event_is_learnt_from_earlier_ones_and_lent_to_a_site_without_any()
    {
        var start = new DateOnly(2024, 9, 2);
        SiteEvent[] sales =
        [
            .. new[] { -58, -23, 3 }.Select(day => new SiteEvent("Sale", start.AddDays(day), start.AddDays(day + 1))),
        ];
        double Volume(DateOnly date) => sales.Any(sale => sale.From <= date && date <= sale.Until) ? 1.5 : 1;
        var history = History(start, 0.3, Volume);
        var options = Plain with { Events = sales };
        var newSite = History(start, 0.05, _ => 1);
        var lent = Lessons.Pooled([("Leeds", Lessons.Of(history, options, start, 7))]);

        AssertNear(Volume, Predict(history, options).Forecast, 0.05);
        var (alone, warnings) = Predict(newSite, options);
        AssertNear(_ => 1, alone, 0.06);
        Assert.Single(warnings, warning => warning.StartsWith("nothing to learn Sale"));
        var borrowed = Predict(newSite, options with { Borrowed = lent }).Forecast;
        AssertNear(Volume, borrowed, 0.07);
        Assert.Equal(["Leeds"], borrowed.SpecialDays[0].Lenders);
    }

    [Fact]
    public void A_listed_volume_has_the_last_word()
    {
        var options = InTheUs with
        {
            Holidays = new Dictionary<DateOnly, Holiday> { [Thanksgivings[2]] = new(null, 2) },
        };

        AssertNear(
            date => date == Thanksgivings[2] ? 2 : Thanksgiving(date),
            Predict(History(ThanksgivingWeek, 2.5, Thanksgiving), options).Forecast,
            0.07
        );
    }

    [Fact]
    public void Uncertainty_grows_with_distance_and_after_a_change_and_knows_runs()
    {
        var start = new DateOnly(2024, 9, 2);
        var random = new Random(2);
        double level = 0;
        var steady = Predict(History(start, 0.5, _ => 1), Plain, days: 28).Forecast.Customers;
        var wandering = Predict(
            History(start, 0.5, _ => Math.Exp(level += Normal.Sample(random, 0, 0.04))),
            Plain,
            days: 28
        ).Forecast.Customers;
        var changed = Predict(
            History(start, 0.5, date => date < start.AddDays(-6) ? 1 : 1.3),
            Plain
        ).Forecast.Customers;

        Assert.InRange(steady.DayVariations[3], 0.02, 0.04);
        Assert.True(wandering.DayVariations[24] > 1.4 * wandering.DayVariations[3]);
        Assert.True(changed.DayVariations[3] > 3 * steady.DayVariations[3]);
        Assert.InRange(steady.DayCorrelation, 0, 0.3);
        Assert.InRange(wandering.DayCorrelation, 0.5, 0.9);
    }

    private static double Thanksgiving(DateOnly date)
    {
        double[] fromTheDayBefore = [1.3, 0.6, 0.8, 1, 1.35];
        return fromTheDayBefore
            .Where((_, day) => Thanksgivings.Contains(date.AddDays(1 - day)))
            .DefaultIfEmpty(1)
            .Single();
    }

    private static SiteHistory History(
        DateOnly start,
        double years,
        Func<DateOnly, double> volume,
        Func<DateOnly, bool> isEarly = null
    )
    {
        var random = new Random(1);
        var dates = Enumerable.Range(-(int)(365 * years), (int)(365 * years)).Select(start.AddDays).ToList();
        return new(60, [.. dates.Select(Day)], IsLog: false, dates[0], dates[^1]);

        HistoryDay Day(DateOnly date)
        {
            double anHour = UsualDay / 24 * volume(date) * Normal.Sample(random, 1, 0.03);
            double tilt = isEarly?.Invoke(date) == true ? 0.5 : 0;
            var means = Enumerable.Range(0, 24).Select(hour => anHour * (hour < 12 ? 1 + tilt : 1 - tilt));
            return HistoryDay.Empty(date, 24) with
            {
                Arrivals = [.. means.Select(mean => (float)Poisson.Sample(random, mean))],
            };
        }
    }

    private static (Forecast Forecast, List<string> Warnings) Predict(
        SiteHistory history,
        ForecastOptions options,
        int days = 7
    ) => new Forecaster(history, options, history.To.AddDays(1), days).Predict();

    private static IEnumerable<double> Volumes(Forecast forecast) =>
        forecast.Arrivals.Chunk(24).Select(day => day.Sum() / UsualDay);

    private static void AssertNear(Func<DateOnly, double> truth, Forecast forecast, double within) =>
        Assert.All(Volumes(forecast).Index(), day =>
            Assert.InRange(day.Item / truth(forecast.Timeline.FirstDay.AddDays(day.Index)), 1 - within, 1 + within)
        );
}
