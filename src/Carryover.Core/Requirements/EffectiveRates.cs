using Carryover.Core.Forecasting;
using Carryover.Core.Queueing;

namespace Carryover.Core.Requirements;

/// <summary>Thompson's effective arrival rates: each customer's work counts in the periods where it is done.</summary>
internal static class EffectiveRates
{
    public static (double[] Arrivals, double HoursAfterClosing) Of(
        Forecast forecast,
        StaffingRules rules,
        LeastCost? leastCost = null
    )
    {
        double[] waits = DailyWaits(forecast, rules, leastCost);
        return CarriedWork.Rates(forecast, (period, lag) =>
            ShareFrom(lag, waits[period], forecast.PacedHandleSeconds(period) / forecast.Timeline.PeriodSeconds)
        );
    }

    /// <summary>
    /// The mean share of a service that lies <paramref name="lag"/> or more periods after the period of arrival,
    /// for a customer who comes at a uniform moment. Wait and duration are in periods.
    /// </summary>
    public static double ShareFrom(double lag, double wait, double duration)
    {
        return Ramp(1 + wait + duration - lag) - Ramp(wait + duration - lag);

        double Ramp(double x)
        {
            if (x <= 0)
            {
                return 0;
            }

            return x <= duration ? x * x / (2 * duration) : x - (duration / 2);
        }
    }

    /// <summary>The queue of a day's average open period, staffed to the target or for the least cost.</summary>
    public static QueueMeasures AveragePeriod(
        Forecast forecast,
        int day,
        StaffingRules rules,
        LeastCost? leastCost = null
    )
    {
        var (from, to) = forecast.Timeline.PeriodsOf(day);
        double arrivals = 0;
        double serviceRate = 0;
        int open = 0;
        for (int period = from; period < to; period++)
        {
            if (forecast.Open[period])
            {
                arrivals += forecast.Arrivals[period];
                serviceRate += 1 / forecast.PacedHandleSeconds(period);
                open++;
            }
        }

        if (open == 0)
        {
            return default;
        }

        var queue = rules.Queue(arrivals / open / forecast.Timeline.PeriodSeconds, open / serviceRate);
        var openPeriods = Enumerable.Range(from, to - from).Where(period => forecast.Open[period]);
        return leastCost?.OnAverage(openPeriods, queue) ?? queue.LeastStaff(rules.Target);
    }

    private static double[] DailyWaits(Forecast forecast, StaffingRules rules, LeastCost? leastCost)
    {
        var waits = new double[forecast.Timeline.Count];
        for (int day = 0; day < forecast.Timeline.Days; day++)
        {
            var (from, to) = forecast.Timeline.PeriodsOf(day);
            var average = AveragePeriod(forecast, day, rules, leastCost);
            double seconds = ServiceTarget.WaitOfThoseLetIn(average.MeanWaitSeconds, average.TurnedAway);
            waits.AsSpan(from..to).Fill(seconds / forecast.Timeline.PeriodSeconds);
        }

        return waits;
    }
}
