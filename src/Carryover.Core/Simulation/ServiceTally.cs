using Carryover.Core.Statistics;

namespace Carryover.Core.Simulation;

/// <summary>Sums over replicates for one period, or for a whole timeline. Times are milliseconds; Busy leaves overtime out.</summary>
internal record struct PeriodTally(ShareSums InTime, double Abandoned, double Wait, double Busy, double Overtime)
{
    public static PeriodTally operator +(PeriodTally a, PeriodTally b) =>
        new(a.InTime + b.InTime, a.Abandoned + b.Abandoned, a.Wait + b.Wait, a.Busy + b.Busy, a.Overtime + b.Overtime);
}

/// <summary>What some replicates counted, in a form that adds up across blocks of them.</summary>
internal sealed record ServiceTally(int Replicates, PeriodTally[] Periods, PeriodTally Total)
{
    public static ServiceTally Of(LaneCounts counts, bool[] open, int replicates)
    {
        var periods = new PeriodTally[counts.Periods];
        Span<long> inTime = stackalloc long[replicates], arrived = stackalloc long[replicates];
        long workLeft = 0;
        int lastOpen = 0;
        for (int period = 0; period < periods.Length; period++)
        {
            ShareSums share = default;
            long abandoned = 0, wait = 0, busy = 0, overtime = 0;
            for (int lane = 0, cell = period * counts.Width; lane < replicates; lane++, cell++)
            {
                share.Add(counts.InTime[cell], counts.Arrived[cell]);
                inTime[lane] += counts.InTime[cell];
                arrived[lane] += counts.Arrived[cell];
                abandoned += counts.Abandoned[cell];
                wait += counts.Wait[cell];
                busy += counts.Busy[cell];
                overtime += counts.Overtime[cell];
                workLeft += counts.Work[cell] - counts.Busy[cell];
            }

            // All work after closing is overtime, booked on the last open period.
            lastOpen = open[period] ? period : lastOpen;
            periods[lastOpen] += open[period] ? new PeriodTally(share, abandoned, wait, busy - overtime, overtime) : new PeriodTally { Overtime = busy };
        }

        periods[lastOpen].Overtime += workLeft;
        ShareSums overall = default;
        for (int lane = 0; lane < replicates; lane++)
        {
            overall.Add(inTime[lane], arrived[lane]);
        }

        return new(replicates, periods, periods.Aggregate((a, b) => a + b) with { InTime = overall });
    }

    public static ServiceTally operator +(ServiceTally a, ServiceTally b) =>
        new(a.Replicates + b.Replicates, [.. a.Periods.Zip(b.Periods, (x, y) => x + y)], a.Total + b.Total);
}
