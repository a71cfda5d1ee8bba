using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;
using Carryover.Planning.Verifying;

namespace Carryover.Planning.Judging;

/// <summary>
/// The hours of waiting in each period that one person fewer would add, and that one more would save.
/// </summary>
internal sealed record WaitingMargins(double[] WithOneFewer, double[] WithOneMore)
{
    public static WaitingMargins Simulated(ScheduleEvaluator evaluator, Evaluation found)
    {
        var fewer = evaluator.WithEveryPeriodMoved(found, -1);
        var more = evaluator.WithEveryPeriodMoved(found, +1);
        return new(Between(fewer, found.Tally), Between(found.Tally, more));

        static double[] Between(ServiceTally worse, ServiceTally better) =>
            [
                .. worse.Periods.Zip(better.Periods, (a, b) =>
                    Math.Max(0, a.Wait - b.Wait) / worse.Replicates / TimeSpan.MillisecondsPerHour
                ),
            ];
    }

    /// <summary>In the steady state, on the arrivals that a formula staffed for.</summary>
    public static WaitingMargins ByFormula(Forecast forecast, Staffing staffing, StaffingRules rules)
    {
        int[] serving = staffing.Serving();
        var margins = new WaitingMargins(new double[serving.Length], new double[serving.Length]);
        for (int period = 0; period < serving.Length; period++)
        {
            double arrivals = staffing.Requirements!.EffectiveArrivals[period];
            if (serving[period] == 0 || arrivals == 0)
            {
                continue;
            }

            var queue = rules.QueueIn(forecast, period, arrivals);
            double Waiting(int staff) =>
                (1 - rules.Shrinkage) * arrivals * queue.With(staff, 0).MeanWaitSeconds / TimeSpan.SecondsPerHour;
            double now = Waiting(serving[period]);
            margins.WithOneFewer[period] = Waiting(serving[period] - 1) - now;
            margins.WithOneMore[period] = now - Waiting(serving[period] + 1);
        }

        return margins;
    }
}

/// <summary>
/// The cost of waiting at which a plan's hours would just pay. On each day it lies between the cost at which the least
/// useful shift would be dropped and that at which another would be added; the plan's is that of its middle day.
/// </summary>
internal static class ImpliedCost
{
    /// <summary>Null where no shift could go, as when the minimum staff decides them all.</summary>
    public static double? OfWaiting(Staffing staffing, Duties duties, WaitingMargins margins)
    {
        var days = Pieces(staffing, duties)
            .Where(piece => piece.Periods.Length > 0 && piece.Cost > 0)
            .GroupBy(piece => duties.Timeline.DayAt(piece.Periods[0] * duties.Timeline.PeriodMinutes))
            .Select(OfDay)
            .Where(cost => cost > 0 && double.IsFinite(cost))
            .Order()
            .ToList();
        return days.Count == 0 ? null : days[days.Count / 2];

        double OfDay(IEnumerable<(int[] Periods, double Cost)> pieces)
        {
            double dropsBelow = pieces
                .Where(piece => Array.TrueForAll(piece.Periods, CanSpareOne))
                .Select(piece => piece.Cost / piece.Periods.Sum(period => margins.WithOneFewer[period]))
                .DefaultIfEmpty()
                .Max();
            double addsAbove = pieces.Min(piece =>
                piece.Cost / piece.Periods.Sum(period => margins.WithOneMore[period])
            );
            return Math.Sqrt(dropsBelow * addsAbove);
        }

        bool CanSpareOne(int period) =>
            staffing.Schedule.OnDuty[period] > duties.LeastOnDuty(period)
            && (!duties.Open[period] || staffing.ForCustomers[period] > 1);
    }

    /// <summary>One person on each shift, or in each period where staff follow the requirements.</summary>
    private static IEnumerable<(int[] Periods, double Cost)> Pieces(Staffing staffing, Duties duties)
    {
        var schedule = staffing.Schedule;
        if (schedule.Shifts.Length > 0)
        {
            return schedule.Shifts.Zip(schedule.CostEach, (shift, cost) =>
                (Headcount.PeriodsOf(shift, duties.Timeline).ToArray(), cost)
            );
        }

        return Enumerable
            .Range(0, duties.Open.Length)
            .Where(period => duties.Open[period])
            .Select(period => ((int[])[period], duties.Wages[period] * duties.Timeline.PeriodHours));
    }
}
