using Carryover.Planning.Rosters.Lines;

namespace Carryover.Planning.Rosters.Search;

/// <summary>
/// How stiff prices are at the start and at the end of a run, in typical prices for each person missing.
/// </summary>
internal readonly record struct Firmness(double Softest, double Stiffest)
{
    /// <summary>For needs that count shifts.</summary>
    public static Firmness ForShifts { get; } = new(1, 4);

    /// <summary>For needs that count people on duty. A shift meets many at once, so each has to be softer.</summary>
    public static Firmness ForSlots { get; } = new(0.1, 1);
}

/// <summary>
/// People take turns to choose their best line at prices that rise where the site is short. Soft prices let whole lines
/// change hands; they stiffen as the work runs out, and the team settles. Its work grows in line with people and days.
/// </summary>
internal sealed class Bargaining(Demands demands, Firmness firmness, Descent descent, Work work)
{
    // In one sweep a standing price takes over this share of what the stiffness adds to it. More makes it swing.
    private const double LearningRate = 0.3;

    // In the second half of a run, a copy of the team is settled at the true costs after every so many sweeps.
    private const int SweepsBetweenSettling = 8;
    private const int SweepsToSettle = 3;

    /// <summary>The standing prices, which a later run goes on from.</summary>
    public Prices Prices { get; } = new(demands);

    /// <summary>The best team that was seen, or the given one. It ends after so many sweeps or so much work.</summary>
    public Team Run(Team start, int mostSweeps, double mostWork)
    {
        var best = start;
        double bestCost = best.CostLessSpareWorth();
        var team = start.Copy();
        double began = work.Done;
        double progress = 0;
        for (int sweep = 1; progress < 1; sweep++)
        {
            double risen = progress * progress * progress;
            Prices.Stiffness =
                demands.TypicalPrice * (firmness.Softest + (risen * (firmness.Stiffest - firmness.Softest)));
            descent.Sweep(team, Prices, LearningRate);
            progress = Math.Max((double)sweep / mostSweeps, (work.Done - began) / Math.Max(1, mostWork));
            if (progress >= 1 || (progress > 0.5 && sweep % SweepsBetweenSettling == 0))
            {
                var settled = team.Copy();
                double cost = descent.Settle(settled, SweepsToSettle);
                (best, bestCost) = cost < bestCost ? (settled, cost) : (best, bestCost);
            }
        }

        return best;
    }
}
