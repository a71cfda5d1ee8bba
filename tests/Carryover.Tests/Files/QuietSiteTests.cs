using Carryover.Core.Forecasting;
using Carryover.Input.Settings;

namespace Carryover.Tests.Files;

public sealed class QuietSiteTests(ITestOutputHelper output)
{
    private const int Sites = 200;
    private const int Bins = 96;

    private static readonly DateOnly Monday = new(2027, 1, 4);

    [Fact]
    public void Chance_gaps_are_not_closures_and_no_open_period_is_forecast_as_zero()
    {
        var forecasts = Enumerable
            .Range(0, Sites)
            .Select(seed => Predict(seed, 8 + (52.0 * seed / (Sites - 1)), _ => true).Forecast)
            .ToList();
        int closed = forecasts.Count(forecast => forecast.Open.Contains(false));
        output.WriteLine($"{closed} of {Sites} got a closure");
        Assert.InRange(closed, 0, 2);
        Assert.All(forecasts, forecast =>
            Assert.DoesNotContain(forecast.Arrivals.Zip(forecast.Open), period => period is (0, true))
        );
    }

    [Theory]
    [InlineData(0, 24)]
    [InlineData(9, 18)]
    public void A_lunch_closure_is_found_on_every_day_and_reported(int opens, int closes)
    {
        int found = Enumerable
            .Range(0, Sites)
            .Count(seed =>
            {
                var (forecast, warnings) = Predict(seed, 60, bin =>
                    bin / 4 >= opens && bin / 4 < closes && bin / 4 != 12
                );
                bool IsClosedAtLunch(int day) => !forecast.Open.AsSpan((day * Bins) + 48, 4).Contains(true);
                return Enumerable.Range(0, 7).All(IsClosedAtLunch)
                    && warnings.Exists(warning => warning.Contains("12:00-13:00"));
            });
        output.WriteLine($"found at {found} of {Sites}");
        Assert.InRange(found, Sites * 9 / 10, Sites);
    }

    [Fact]
    public void Hours_that_are_set_expect_somebody_where_nobody_came()
    {
        var settings = new PlanSettings(
            null,
            new Dictionary<string, string> { ["open"] = "24h", ["handle_time"] = "5m" }
        );
        var (forecast, warnings) = new Forecaster(
            History(1, 60, bin => bin is >= 36 and < 72),
            settings.Defaults.Forecast,
            Monday.AddDays(56),
            7
        ).Predict();
        Assert.InRange(forecast.Arrivals.Min(), 0.0001, 0.01);
        Assert.Contains(warnings, warning => warning.Contains("nobody came before"));
    }

    private static (Forecast Forecast, List<string> Warnings) Predict(int seed, double aDay, Func<int, bool> isOpen) =>
        new Forecaster(History(seed, aDay, isOpen), new() { HandleSeconds = 300 }, Monday.AddDays(56), 7).Predict();

    private static SiteHistory History(int seed, double aDay, Func<int, bool> isOpen)
    {
        var random = new Random(seed);
        double rate = aDay / Enumerable.Range(0, Bins).Count(isOpen);
        float Count(int bin) => isOpen(bin) ? MathNet.Numerics.Distributions.Poisson.Sample(random, rate) : 0;
        var days = Enumerable
            .Range(0, 56)
            .Select(day => new HistoryDay(
                Monday.AddDays(day),
                [.. Enumerable.Range(0, Bins).Select(Count)],
                new float[Bins],
                new float[Bins]
            ));
        return new(15, [.. days], IsLog: true, Monday, Monday.AddDays(55));
    }
}
