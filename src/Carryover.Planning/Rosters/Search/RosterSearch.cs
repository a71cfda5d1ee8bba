using Carryover.Core.Statistics;
using Carryover.Planning.Rosters.Lines;

namespace Carryover.Planning.Rosters.Search;

/// <summary>Finds the lines that meet a site's needs at least cost, and a bound on that cost.</summary>
internal sealed class RosterSearch(Demands demands, Exchange exchange, Work work, StreamKey key)
{
    private readonly Descent _descent = new(demands, work, key);

    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <param name="team">To start from.</param>
    /// <param name="seconds">The most work.</param>
    /// <param name="leastGain">The search ends once no roster could be better by so much.</param>
    public Team Best(Team team, double seconds, double leastGain)
    {
        double budget = seconds * Work.Second;
        double end = work.Done + budget;
        double soft = Tuning.Get("soft", demands.SpareWorth.Length > 0 ? 0.05 : 1);
        _descent.Settle(team);
        var bargaining = new Bargaining(demands, _descent, work);
        team = bargaining.Run(team, (int)Tuning.Get("sweeps", 200), budget / 4, soft);
        Swap(team);
        Tuning.Log($"bargained {team.Cost():0.00} work {work.Done / 1e9:0.0}");
        using (var dive = new Dive(team, bargaining.Prices, exchange, work))
        {
            var found = dive.Run(leastGain, budget * Tuning.Get("diveshare", 0.25));
            Bound = dive.Bound;
            team = found is not null && _descent.Settle(found) < team.CostLessSpareWorth() ? found : team;
            Tuning.Log($"dive {found?.Cost():0.00} bound {Bound:0.00} work {work.Done / 1e9:0.0}");
        }

        int stalls = 0;
        for (
            int sweeps = 2 * (int)Tuning.Get("sweeps", 200);
            work.Done < end && team.Cost() - Bound > leastGain && stalls < 3;
            sweeps *= 2
        )
        {
            double before = team.Cost();
            double last = work.Done;
            team = bargaining.Run(team, sweeps, end - work.Done, soft);
            stalls = before - team.Cost() > leastGain ? 0 : stalls + 1;
            Tuning.Log($"bargained {sweeps} {team.Cost():0.00} work {work.Done / 1e9:0.0}");
        }

        _descent.Settle(team);
        Swap(team);
        return team;
    }

    private void Swap(Team team) => new Swaps(team, work, key).Run();
}
