namespace Carryover.Core.Forecasting;

/// <summary>Forecasts one site's demand, as the command line does.</summary>
public static class Predictor
{
    /// <summary>Forecasts with the model that did best on the history's own past weeks.</summary>
    /// <param name="history">
    /// In any order. An interval that is left out has no figure, so list those in which nobody came too. The site is
    /// taken to open as the counts show.
    /// </param>
    /// <param name="intervalMinutes">The length of the counts' intervals: up to 240, and a divisor of a day.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">There are no counts, or one is out of range or given twice.</exception>
    /// <exception cref="PlanningException">The history allows no forecast.</exception>
    public static Prediction Predict(
        IEnumerable<IntervalCount> history,
        int intervalMinutes,
        PredictionOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(history);
        Require.PeriodLength(intervalMinutes);
        options ??= new();
        var past = CountedHistory.Of(history, intervalMinutes, options.TimeZone, cancellation);
        if (!past.HasHandleTimes && options.HandleSeconds is null)
        {
            throw new ArgumentException("Has no handle times; set HandleSeconds in the options.", nameof(history));
        }

        var settings = new ForecastOptions
        {
            PeriodMinutes = options.PeriodMinutes,
            HandleSeconds = options.HandleSeconds,
            TimeZone = options.TimeZone,
            Country = options.Country,
        };
        var forecaster = new Forecaster(past, settings, options.Start ?? past.To.AddDays(1), options.Days);
        cancellation.ThrowIfCancellationRequested();
        var (forecast, warnings) = forecaster.Predict();
        return new(forecast, warnings);
    }
}
