using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;

namespace Carryover.Planning.Judging;

/// <summary>How much is simulated for a verdict, and how its sampling error is allowed for.</summary>
internal static class SamplingRules
{
    private const int Width = CustomerBatch.FullWidth;

    // A day's service level is then known to within a point or two, even at a site whose days differ widely.
    private const int MostReplicates = 1024;
    private const int FewestReplicates = 32;

    // For each week of the horizon: a few seconds of one core.
    private const double MostCustomersAWeek = 200e6;

    // So many standard errors from a limit, further replicates would not change the verdict.
    private const double ErrorsThatSettle = 4;

    // A shortfall within so many standard errors may be chance. There are far more periods than days to be unlucky in.
    private const double ErrorsExcused = 2;
    private const double ErrorsExcusedInAPeriod = 3;

    // However noisy the simulation, no more than this is excused: in points of service, or as a share of other limits.
    private const double MostExcused = 0.005;
    private const double MostExcusedInAPeriod = 0.02;
    private const double MostExcusedOfOtherLimits = 0.05;

    // A simulated day says only yes or no, so a chance is known far less well than a mean.
    private const double MostExcusedOfAChance = 0.05;

    /// <summary>The replicates after which a verdict is given even if it is close.</summary>
    public static int FullReplicates(Forecast forecast) =>
        ReplicatesWithin(MostCustomersAWeek, forecast, FewestReplicates, MostReplicates);

    /// <summary>As many whole blocks as a budget of customers for each week allows.</summary>
    public static int ReplicatesWithin(double customersAWeek, Forecast forecast, int fewest, int most)
    {
        // What a period costs to simulate even when empty, in customers.
        const double PeriodOverhead = 3;
        double week =
            (forecast.Arrivals.Sum() + (PeriodOverhead * forecast.Timeline.Count)) * 7 / forecast.Timeline.Days;
        return Width * (int)Math.Clamp(customersAWeek / week / Width, fewest / Width, most / Width);
    }

    public static bool IsMissed(Goal goal, ServiceTally tally) => Room(goal, tally) < 0;

    /// <summary>Whether one goal is surely missed, or all surely hold.</summary>
    public static bool IsSettled(List<Goal> goals, ServiceTally tally) =>
        goals.Exists(goal => Room(goal, tally) < -ErrorsThatSettle * goal.Error(tally))
        || goals.TrueForAll(goal => goal.Spare(tally) >= ErrorsThatSettle * goal.Error(tally));

    /// <summary>The surplus, with what is excused added to it.</summary>
    private static double Room(Goal goal, ServiceTally tally)
    {
        if (goal.Confidence is not null)
        {
            return goal.Spare(tally)
                + Math.Min(ErrorsExcused * goal.Error(tally), MostExcusedOfAChance * tally.Replicates);
        }

        var sums = goal.SumsIn(tally);
        bool isPeriod = goal.Scope == TargetScope.Period;
        double errors = isPeriod ? ErrorsExcusedInAPeriod : ErrorsExcused;
        double mostOfService = isPeriod ? MostExcusedInAPeriod : MostExcused;
        double most = goal.Measure == Measure.ServiceLevel ? mostOfService : MostExcusedOfOtherLimits;
        double excused = Math.Min(errors * goal.Error(tally), most * sums.InTime.Whole);

        // One late customer in a period that has hardly any says nothing of its share.
        return goal.Surplus(sums) + Math.Max(excused, isPeriod ? 1 : 1e-9);
    }
}
