using Carryover.Planning.Rosters.Lines;

namespace Carryover.Planning.Rosters.Search;

/// <summary>
/// People take turns to choose their best line at prices that rise where the site is short. Soft prices let whole lines
/// change hands; they stiffen as the work runs out, and the team settles. Its work grows in line with people and days.
/// </summary>
internal sealed class Bargaining(Demands demands, Descent descent, Work work)
{
    /// <summary>The standing prices, which a later run goes on from.</summary>
    public Prices Prices { get; } = new(demands);

    /// <summary>The best team that was seen, or the given one.</summary>
    public Team Run(Team start, int mostSweeps, double budget, double softest)
    {
        var best = start;
        double bestCost = best.CostLessSpareWorth();
        var team = start.Copy();
        double began = work.Done;
        double stiffest =
            demands.Slots > 0 && demands.SpareWorth.Length > 0 ? Tuning.Get("stiff", 0.5) : Tuning.Get("stiff", 4);
        double progress = 0;
        for (int sweep = 1; progress < 1; sweep++)
        {
            Prices.Stiffness = demands.TypicalPrice * Rising(softest, stiffest, progress);
            descent.Sweep(team, Prices, Tuning.Get("rate", 0.3));
            progress = Math.Max((double)sweep / mostSweeps, (work.Done - began) / budget);
            if ((progress > Tuning.Get("from", 0.5) && sweep % (int)Tuning.Get("every", 8) == 0) || progress >= 1)
            {
                var settled = team.Copy();
                double cost = descent.Settle(settled, mostSweeps: 3);
                if (Tuning.Get("log", 0) > 1)
                {
                    Tuning.Log(
                        $"  sweep {sweep} stiff {Prices.Stiffness:0.00} raw {team.Cost():0.0} "
                            + $"lines {team.Lines.Sum(l => l.Cost):0.0} settled {settled.Cost():0.00}"
                    );
                }
                (best, bestCost) = cost < bestCost ? (settled, cost) : (best, bestCost);
            }
        }

        return best;
    }

    /// <summary>
    /// Slowly at first, like a geometric series, but by arithmetic that is the same on every machine.
    /// </summary>
    private static double Rising(double from, double to, double progress) =>
        from + ((to - from) * progress * progress * progress);
}
