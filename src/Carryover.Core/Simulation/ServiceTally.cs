using Carryover.Core.Statistics;
using Carryover.Core.Time;

namespace Carryover.Core.Simulation;

/// <summary>
/// Sums over replicates for one period, one day or a whole timeline. Times are milliseconds; Busy leaves overtime out.
/// </summary>
internal record struct PeriodTally(ShareSums InTime, double Abandoned, double Wait, double Busy, double Overtime)
{
    public static PeriodTally operator +(PeriodTally a, PeriodTally b) =>
        new(a.InTime + b.InTime, a.Abandoned + b.Abandoned, a.Wait + b.Wait, a.Busy + b.Busy, a.Overtime + b.Overtime);
}

/// <summary>What some replicates counted, in a form that adds up across blocks of them.</summary>
internal sealed record ServiceTally(int Replicates, PeriodTally[] Periods, PeriodTally[] Days, PeriodTally Total)
{
    public static ServiceTally Of(LaneCounts counts, Timeline timeline, bool[] open, int replicates)
    {
        var periods = new PeriodTally[counts.Periods];
        long workLeft = 0;
        int lastOpen = 0;
        for (int period = 0; period < periods.Length; period++)
        {
            ShareSums share = default;
            long abandoned = 0,
                wait = 0,
                busy = 0,
                overtime = 0;
            for (int cell = period * counts.Width, end = cell + replicates; cell < end; cell++)
            {
                share.Add(counts.InTime[cell], counts.Arrived[cell]);
                abandoned += counts.Abandoned[cell];
                wait += counts.Wait[cell];
                busy += counts.Busy[cell];
                overtime += counts.Overtime[cell];
                workLeft += counts.Work[cell] - counts.Busy[cell];
            }

            // All work after closing is overtime, booked on the last open period.
            lastOpen = open[period] ? period : lastOpen;
            periods[lastOpen] += open[period]
                ? new PeriodTally(share, abandoned, wait, busy - overtime, overtime)
                : new PeriodTally { Overtime = busy };
        }

        periods[lastOpen].Overtime += workLeft;
        PeriodTally[] days = [.. Enumerable.Range(0, timeline.Days).Select(day => Over(timeline.PeriodsOf(day)))];
        return new(replicates, periods, days, days.Length == 1 ? days[0] : Over((0, periods.Length)));

        // The error of a share is taken between whole replicates, so each lane is added up first.
        PeriodTally Over((int From, int To) span)
        {
            Span<long> inTime = stackalloc long[replicates],
                arrived = stackalloc long[replicates];
            PeriodTally sum = default;
            for (int period = span.From; period < span.To; period++)
            {
                sum += periods[period];
                for (int lane = 0; open[period] && lane < replicates; lane++)
                {
                    inTime[lane] += counts.InTime[(period * counts.Width) + lane];
                    arrived[lane] += counts.Arrived[(period * counts.Width) + lane];
                }
            }

            ShareSums share = default;
            for (int lane = 0; lane < replicates; lane++)
            {
                share.Add(inTime[lane], arrived[lane]);
            }

            return sum with
            {
                InTime = share,
            };
        }
    }

    public static ServiceTally operator +(ServiceTally a, ServiceTally b) =>
        new(
            a.Replicates + b.Replicates,
            [.. a.Periods.Zip(b.Periods, (x, y) => x + y)],
            [.. a.Days.Zip(b.Days, (x, y) => x + y)],
            a.Total + b.Total
        );
}
