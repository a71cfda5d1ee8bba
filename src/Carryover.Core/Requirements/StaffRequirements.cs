using Carryover.Core.Forecasting;

namespace Carryover.Core.Requirements;

/// <summary>The staff that each period of a forecast needs.</summary>
/// <param name="EffectiveArrivals">The arrivals that each period was staffed for.</param>
/// <param name="Required">Staff serving; 0 where closed.</param>
/// <param name="WithShrinkage">Staff to schedule so that enough are serving.</param>
/// <param name="HoursAfterClosing">Work that arrives while open and is done after closing.</param>
public sealed record StaffRequirements(
    double[] EffectiveArrivals,
    int[] Required,
    int[] WithShrinkage,
    double HoursAfterClosing
)
{
    /// <summary>Computes the requirements of a forecast.</summary>
    /// <param name="forecast">The demand.</param>
    /// <param name="method">Which arrival rate to staff for.</param>
    /// <param name="rules">The target and the limits.</param>
    /// <exception cref="PlanningException">A period needs more than 20,000 staff.</exception>
    public static StaffRequirements For(Forecast forecast, StaffingMethod method, StaffingRules rules)
    {
        ArgumentNullException.ThrowIfNull(forecast);
        ArgumentNullException.ThrowIfNull(rules);
        return For(forecast, method, rules, leastCost: null);
    }

    /// <summary>On the method's rates: for the least total cost if that is given, else for the rules' target.</summary>
    internal static StaffRequirements For(
        Forecast forecast,
        StaffingMethod method,
        StaffingRules rules,
        LeastCost? leastCost
    )
    {
        var (arrivals, hoursAfterClosing) = method switch
        {
            StaffingMethod.Traditional => (forecast.Arrivals, 0),
            StaffingMethod.Effective => EffectiveRates.Of(forecast, rules, leastCost),
            StaffingMethod.OfferedLoad => CarriedWork.Rates(forecast, (period, lag) =>
                ExponentialShareFrom(lag, forecast.PacedHandleSeconds(period) / forecast.Timeline.PeriodSeconds)
            ),
            _ => throw new ArgumentOutOfRangeException(
                nameof(method),
                method,
                "Only a planner, which has shifts and a simulator, can use this method."
            ),
        };
        var required = new int[arrivals.Length];
        for (int period = 0; period < required.Length; period++)
        {
            if (forecast.Open[period])
            {
                var queue = rules.QueueIn(forecast, period, arrivals[period]);
                var staffed = leastCost?.In(period, queue) ?? queue.LeastStaff(rules.Target, rules.MaxOccupancy);
                required[period] = Math.Max(rules.MinStaff, staffed.Staff);
            }
        }

        return new(
            arrivals,
            required,
            Array.ConvertAll(required, staff => Shrinkage.Scheduled(staff, rules.Shrinkage)),
            hoursAfterClosing
        );
    }

    /// <summary>
    /// As <see cref="EffectiveRates.ShareFrom"/>, for an exponential service that starts at once; the lag is 1 or more.
    /// </summary>
    private static double ExponentialShareFrom(double lag, double duration) =>
        duration * (1 - Math.Exp(-1 / duration)) * Math.Exp(-(lag - 1) / duration);
}
