using Carryover.Core.Queueing;
using Carryover.Core.Statistics;
using Carryover.Core.Time;

namespace Carryover.Core.Simulation;

/// <summary>Sums over replicates for one period, one day or a whole timeline. Times are milliseconds.</summary>
/// <param name="InTime">Those served in time, out of all who came.</param>
/// <param name="Abandoned">Those who hung up.</param>
/// <param name="Wait">Of all who came.</param>
/// <param name="Busy">Service by the staff on duty.</param>
/// <param name="Overtime">Service beyond them.</param>
/// <param name="AbandonedSquares">Each replicate's count squared, with those turned away, for the error.</param>
/// <param name="WaitSquares">Likewise.</param>
/// <param name="OnTarget">For a day: the replicates in which that day met the target.</param>
internal record struct PeriodTally(
    ShareSums InTime,
    double Abandoned,
    double Wait,
    double Busy,
    double Overtime,
    double AbandonedSquares,
    double WaitSquares,
    int OnTarget
)
{
    /// <summary>Those who found the waiting room full.</summary>
    public double TurnedAway { get; set; }

    public static PeriodTally operator +(PeriodTally a, PeriodTally b) =>
        new(
            a.InTime + b.InTime,
            a.Abandoned + b.Abandoned,
            a.Wait + b.Wait,
            a.Busy + b.Busy,
            a.Overtime + b.Overtime,
            a.AbandonedSquares + b.AbandonedSquares,
            a.WaitSquares + b.WaitSquares,
            a.OnTarget + b.OnTarget
        )
        {
            TurnedAway = a.TurnedAway + b.TurnedAway,
        };

    public readonly double OvertimeHours(int replicates) => Overtime / TimeSpan.MillisecondsPerHour / replicates;

    /// <summary>Adds the customers of one replicate.</summary>
    public void Add(double inTime, double arrived, double abandoned, double turnedAway, double wait)
    {
        InTime += new ShareSums(inTime, arrived, inTime * inTime, arrived * arrived, inTime * arrived);
        Abandoned += abandoned;
        TurnedAway += turnedAway;
        AbandonedSquares += (abandoned + turnedAway) * (abandoned + turnedAway);
        Wait += wait;
        WaitSquares += wait * wait;
    }
}

/// <summary>What some replicates counted, in a form that adds up across blocks of them.</summary>
internal sealed record ServiceTally(int Replicates, PeriodTally[] Periods, PeriodTally[] Days, PeriodTally Total)
{
    /// <summary>Between the volumes of one simulated day and the next.</summary>
    public double DayCorrelation { get; init; }

    /// <summary>For each day, each replicate's <see cref="DayHeadroom"/>; empty unless it was asked for.</summary>
    public float[][] Headroom { get; init; } = [];

    public static ServiceTally Of(
        LaneCounts counts,
        Timeline timeline,
        bool[] open,
        int replicates,
        ServiceTarget? target = null
    )
    {
        var periods = ByPeriod(counts, open, replicates);
        PeriodTally[] days = [.. Enumerable.Range(0, timeline.Days).Select(day => Over(timeline.PeriodsOf(day)))];
        return new(replicates, periods, days, days.Length == 1 ? days[0] : Over((0, periods.Length)));

        // Errors are taken between whole replicates, so each lane is added up first.
        PeriodTally Over((int From, int To) span)
        {
            Span<LaneSums> lanes = stackalloc LaneSums[replicates];
            PeriodTally sum = default;
            for (int period = span.From; period < span.To; period++)
            {
                sum.Busy += periods[period].Busy;
                sum.Overtime += periods[period].Overtime;
                for (int lane = 0; open[period] && lane < replicates; lane++)
                {
                    lanes[lane].Add(counts, (period * counts.Width) + lane);
                }
            }

            foreach (var lane in lanes)
            {
                sum.Add(lane.InTime, lane.Arrived, lane.Abandoned, lane.TurnedAway, lane.Wait);
                sum.OnTarget += target is not null && lane.Meets(target) ? 1 : 0;
            }

            return sum;
        }
    }

    public static ServiceTally operator +(ServiceTally a, ServiceTally b) =>
        new(a.Replicates + b.Replicates, Added(a.Periods, b.Periods), Added(a.Days, b.Days), a.Total + b.Total)
        {
            DayCorrelation = a.DayCorrelation,
            Headroom = [.. a.Headroom.Zip(b.Headroom, (first, second) => (float[])[.. first, .. second])],
        };

    private static PeriodTally[] Added(PeriodTally[] a, PeriodTally[] b)
    {
        var sums = new PeriodTally[a.Length];
        for (int index = 0; index < sums.Length; index++)
        {
            sums[index] = a[index] + b[index];
        }

        return sums;
    }

    private static PeriodTally[] ByPeriod(LaneCounts counts, bool[] open, int replicates)
    {
        var periods = new PeriodTally[counts.Periods];
        long workLeft = 0;
        int lastOpen = 0;
        for (int period = 0; period < periods.Length; period++)
        {
            PeriodTally sum = default;
            long busy = 0;
            long overtime = 0;
            for (int cell = period * counts.Width, end = cell + replicates; cell < end; cell++)
            {
                if (counts.Arrived[cell] > 0)
                {
                    sum.Add(
                        counts.InTime[cell],
                        counts.Arrived[cell],
                        counts.Abandoned[cell],
                        counts.TurnedAway[cell],
                        counts.Wait[cell]
                    );
                }

                busy += counts.Busy[cell];
                overtime += counts.Overtime[cell];
                workLeft += counts.Work[cell] - counts.Busy[cell];
            }

            // All work after closing is overtime, booked on the last open period.
            lastOpen = open[period] ? period : lastOpen;
            periods[lastOpen] += open[period]
                ? sum with
                {
                    Busy = busy - overtime,
                    Overtime = overtime,
                }
                : new PeriodTally { Overtime = busy };
        }

        periods[lastOpen].Overtime += workLeft;
        return periods;
    }
}
