using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Planning.Judging;
using MathNet.Numerics;

namespace Carryover.Planning.Verifying;

/// <summary>
/// Puts a day's chance of meeting its target in terms of late customers, which add up over periods as a solver needs.
/// A count of the days on target would move in jumps, and say nothing once all of them are.
/// </summary>
internal sealed class ChanceAim(double targetShare, int reportReplicates)
{
    // The curves are not to be trusted further than this: as a logarithm, a factor of about seven.
    private const double MostHeadroom = 2;

    /// <summary>That of the hardest day which still has to meet the target.</summary>
    /// <param name="goal">Has a confidence.</param>
    /// <param name="tally">Has kept the days' headroom.</param>
    /// <param name="errors">The margin, in standard errors of a report.</param>
    public double Headroom(Goal goal, ServiceTally tally, double errors)
    {
        double mayMiss = 1 - goal.Confidence!.Value;
        double margin = errors * Math.Sqrt(mayMiss * (1 - mayMiss) / reportReplicates);
        double most = Math.Min(SearchParameters.MostMarginOfChance, SearchParameters.MostMarginOfService * mayMiss);
        return SmoothQuantile.Of(tally.Headroom[goal.Index], mayMiss - Math.Min(margin, most));
    }

    /// <summary>By what share late customers would grow, if every simulated day used up so much headroom.</summary>
    public double Growth(Goal goal, ServiceTally tally, double headroom)
    {
        double atTheTarget = SpecialFunctions.Logit(1 - targetShare);
        return (Late(Math.Clamp(headroom, -MostHeadroom, MostHeadroom)) / Late(0)) - 1;

        double Late(double used) =>
            tally.Headroom[goal.Index].Sum(own => SpecialFunctions.Logistic(atTheTarget - own + used));
    }
}
