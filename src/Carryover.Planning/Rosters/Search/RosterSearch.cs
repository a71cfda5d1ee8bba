using Carryover.Core.Statistics;
using Carryover.Planning.Rosters.Lines;

namespace Carryover.Planning.Rosters.Search;

/// <summary>
/// Finds the lines that meet a site's needs at least cost: a short bargaining, a dive that also bounds the cost, and
/// then ever longer bargainings for as long as they gain something and the bound leaves room.
/// </summary>
internal sealed class RosterSearch(Demands demands, Firmness firmness, Exchange exchange, Work work, StreamKey key)
{
    private const int FirstSweeps = 200;
    private const double ShareOfWorkAtFirst = 0.25;
    private const double ShareOfWorkToDive = 0.25;
    private const double ShareOfWorkToRegroup = 0.1;
    private const int RegroupingsAPerson = 30;
    private const int MostRunsWithoutGain = 3;

    /// <summary>No team costs less.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <param name="team">To start from.</param>
    /// <param name="seconds">The most work.</param>
    /// <param name="leastGain">A smaller gain is not worth looking for.</param>
    public Team Best(Team team, double seconds, double leastGain)
    {
        double budget = seconds * Work.Second;
        double end = work.Done + budget;
        var descent = new Descent(demands, work, key);
        var bargaining = new Bargaining(demands, firmness, descent, work);
        descent.Settle(team, mostSweeps: 2);
        team = bargaining.Run(team, FirstSweeps, budget * ShareOfWorkAtFirst);
        new Swaps(team, work, key).Run();

        using (var dive = new Dive(team, bargaining.Prices, exchange, work))
        {
            var found = dive.Run(leastGain, budget * ShareOfWorkToDive);
            Bound = dive.Bound;
            team = found is not null && descent.Settle(found) < team.CostLessSpareWorth() ? found : team;
        }

        int sweeps = FirstSweeps;
        int withoutGain = 0;
        while (work.Done < end && team.Cost() - Bound > leastGain && withoutGain < MostRunsWithoutGain)
        {
            double before = team.Cost();
            sweeps *= 2;
            team = bargaining.Run(team, sweeps, end - work.Done);
            withoutGain = before - team.Cost() > leastGain ? 0 : withoutGain + 1;
        }

        descent.Regroup(team, RegroupingsAPerson * team.Size, budget * ShareOfWorkToRegroup);
        descent.Settle(team);
        new Swaps(team, work, key).Run();
        return team;
    }
}
