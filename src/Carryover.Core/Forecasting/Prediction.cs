namespace Carryover.Core.Forecasting;

/// <summary>A forecast from a history, and how far to trust it.</summary>
public sealed class Prediction
{
    internal Prediction(Forecast forecast, IReadOnlyList<string> warnings) =>
        (Forecast, Warnings) = (forecast, warnings);

    /// <summary>
    /// The expected demand. It carries the errors that such forecasts made in the history, so simulations and verified
    /// plans of it meet busy and quiet days too.
    /// </summary>
    public Forecast Forecast { get; }

    /// <summary>The lower end of each period's 80% prediction interval of arrivals.</summary>
    public IReadOnlyList<double> Low => Forecast.Low!;

    /// <summary>Its upper end.</summary>
    public IReadOnlyList<double> High => Forecast.High!;

    /// <summary>What a planner should check, such as a short history. The wording may change.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
