using Carryover.Core.Queueing;
using Carryover.Core.Time;

namespace Carryover.Core.Simulation;

/// <summary>
/// How far one simulated day is from missing its target: the logarithm of the factor by which the odds of being late,
/// the odds of being lost or the mean wait could grow, whichever is least. It is negative on a day that misses.
/// </summary>
internal static class DayHeadroom
{
    // Keeps the logarithms finite on a day without a late customer, or without a wait.
    private const double FewestCustomers = 0.5;
    private const double LeastShareOfTheWait = 1e-4;

    /// <summary>For each day and replicate, over the periods that are <paramref name="counted"/>.</summary>
    public static float[][] Of(
        LaneCounts counts,
        Timeline timeline,
        bool[] counted,
        int replicates,
        ServiceTarget target
    )
    {
        return
        [
            .. Enumerable
                .Range(0, timeline.Days)
                .Select(day => Of(counts, timeline.PeriodsOf(day), counted, replicates, target)),
        ];
    }

    public static float[] Of(
        LaneCounts counts,
        (int From, int To) day,
        bool[] counted,
        int replicates,
        ServiceTarget target
    )
    {
        var lanes = new LaneSums();
        PeriodTally unused = default;
        for (int period = day.From; period < day.To; period++)
        {
            if (counted[period])
            {
                lanes.Add(counts, period, ref unused);
            }
        }

        return [.. Enumerable.Range(0, replicates).Select(lane => (float)Of(lanes[lane], target))];
    }

    private static double Of(CustomerSums day, ServiceTarget target)
    {
        double least = OfCount(day.Arrived - day.InTime, 1 - target.Share, day.Arrived);
        if (target.MaxAbandoned is { } share)
        {
            least = Math.Min(least, OfCount(day.Abandoned + day.TurnedAway, share, day.Arrived));
        }

        if (target.MaxMeanWaitSeconds is { } limit)
        {
            double seconds = day.Wait / 1000.0 / Math.Max(1, day.Arrived - day.TurnedAway);
            least = Math.Min(least, -Math.Log(Math.Max(seconds / limit, LeastShareOfTheWait)));
        }

        return least;
    }

    /// <summary>The line lies halfway between the most customers that are allowed and one more.</summary>
    private static double OfCount(double count, double mostShare, double arrived)
    {
        double line = Math.Floor((mostShare * arrived) + 1e-9) + 0.5;
        return LogOdds(line) - LogOdds(count);

        double LogOdds(double some) => Math.Log((some + FewestCustomers) / (arrived + 1 - some));
    }
}
