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
        var days = new DayTally[timeline.Days];
        var ofADay = new LaneSums();
        var ofAllDays = new LaneSums();
        for (int day = 0; day < days.Length; day++)
        {
            days[day] = new(timeline, day, open);
            days[day].Add(counts, replicates, target, ofADay);
            ofAllDays.Add(ofADay);
        }

        PeriodTally customers = default;
        ofAllDays.AddTo(ref customers, replicates, target);
        return Of(days, customers, open, replicates);
    }

    /// <param name="days">All of a timeline's.</param>
    /// <param name="customers">Those of the whole timeline.</param>
    /// <param name="open">Whether each period is open.</param>
    /// <param name="replicates">How many were added up.</param>
    public static ServiceTally Of(DayTally[] days, PeriodTally customers, bool[] open, int replicates)
    {
        var periods = Booked(days, open);
        var ofDays = Array.ConvertAll(days, day =>
            WithTimesOf(day.Customers, periods.AsSpan(day.FirstPeriod, day.Periods.Length))
        );
        return new(replicates, periods, ofDays, WithTimesOf(customers, ofDays));
    }

    public static ServiceTally operator +(ServiceTally a, ServiceTally b) => Sum([a, b]);

    /// <summary>Of at least one, in their order.</summary>
    public static ServiceTally Sum(IReadOnlyList<ServiceTally> parts)
    {
        var periods = new PeriodTally[parts[0].Periods.Length];
        var days = new PeriodTally[parts[0].Days.Length];
        PeriodTally total = default;
        foreach (var part in parts)
        {
            AddTo(periods, part.Periods);
            AddTo(days, part.Days);
            total += part.Total;
        }

        return new(parts.Sum(part => part.Replicates), periods, days, total)
        {
            DayCorrelation = parts[0].DayCorrelation,
            Headroom =
            [
                .. parts[0].Headroom.Select((_, day) => parts.SelectMany(part => part.Headroom[day]).ToArray()),
            ],
        };
    }

    private static void AddTo(PeriodTally[] sums, PeriodTally[] more)
    {
        for (int index = 0; index < sums.Length; index++)
        {
            sums[index] += more[index];
        }
    }

    /// <summary>All work after closing is overtime, booked on the last open period.</summary>
    private static PeriodTally[] Booked(DayTally[] days, bool[] open)
    {
        var periods = new PeriodTally[open.Length];
        int lastOpen = 0;
        foreach (var day in days)
        {
            for (int index = 0; index < day.Periods.Length; index++)
            {
                int period = day.FirstPeriod + index;
                if (open[period])
                {
                    lastOpen = period;
                    periods[period] = day.Periods[index];
                    periods[period].Busy -= periods[period].Overtime;
                }
                else
                {
                    periods[lastOpen].Overtime += day.Periods[index].Busy;
                }
            }
        }

        periods[lastOpen].Overtime += days.Sum(day => day.WorkLeft);
        return periods;
    }

    private static PeriodTally WithTimesOf(PeriodTally customers, ReadOnlySpan<PeriodTally> parts)
    {
        foreach (ref readonly var part in parts)
        {
            customers.Busy += part.Busy;
            customers.Overtime += part.Overtime;
        }

        return customers;
    }
}
