using Carryover.Core.Forecasting;
using Carryover.Core.Time;

namespace Carryover.Core.Simulation;

/// <summary>
/// What customers are drawn from: expected arrivals and mean handle time, in equal steps within each period.
/// </summary>
internal sealed record Demand(Timeline Timeline, int StepsPerPeriod, double[] Arrivals, double[] HandleSeconds)
{
    public CustomerModel Customers { get; private init; } = CustomerModel.Textbook;

    /// <summary>Null for exponential service times.</summary>
    public float[]? ServiceTimes { get; private init; }

    /// <summary>
    /// If set, this many replicates share out the range of busy and quiet days and periods evenly instead of drawing
    /// from it. Their mean is then far steadier, which a search needs, but they are no longer independent, which a
    /// report needs.
    /// </summary>
    public int? Strata { get; init; }

    public static Demand Of(Forecast forecast) =>
        new(forecast.Timeline, 1, forecast.Arrivals, forecast.HandleSeconds)
        {
            Customers = forecast.Customers,
            ServiceTimes = ServiceTimeTable.For(forecast.Customers),
        };

    public double ArrivalsIn(int period) => SumIn(Arrivals, period);

    public double HandleSecondsIn(int period) => SumIn(HandleSeconds, period) / StepsPerPeriod;

    private double SumIn(double[] bySteps, int period)
    {
        double sum = 0;
        foreach (double value in bySteps.AsSpan(period * StepsPerPeriod, StepsPerPeriod))
        {
            sum += value;
        }

        return sum;
    }
}
