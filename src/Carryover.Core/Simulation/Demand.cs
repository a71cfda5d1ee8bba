using Carryover.Core.Forecasting;
using Carryover.Core.Time;

namespace Carryover.Core.Simulation;

/// <summary>What customers are drawn from: expected arrivals and mean handle time, in equal steps within each period.</summary>
internal sealed record Demand(Timeline Timeline, int StepsPerPeriod, double[] Arrivals, double[] HandleSeconds)
{
    public static Demand Of(Forecast forecast) => new(forecast.Timeline, 1, forecast.Arrivals, forecast.HandleSeconds);
}
