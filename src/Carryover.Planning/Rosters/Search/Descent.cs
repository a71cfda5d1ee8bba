using Carryover.Core.Statistics;
using Carryover.Planning.Rosters.Lines;

namespace Carryover.Planning.Rosters.Search;

/// <summary>Gives one person after another their best line, given all the others'.</summary>
internal sealed class Descent(Demands demands, Work work, StreamKey key)
{
    private const int MostSweeps = 12;
    private const double MostWorkToSettle = 5 * Work.Second;
    private const double WorkOfANeed = 5;

    private readonly Appraiser _appraiser = new(demands, work) { CountsSpareWorth = true };
    private readonly Prices _true = Prices.True(demands);
    private RandomStream _random = new(key);

    public static bool IsLower(double cost, double than) => cost < than - 1e-9 - (1e-12 * Math.Abs(than));

    /// <summary>Until a sweep lowers the cost no further.</summary>
    /// <returns>The team's cost, less spare worth.</returns>
    public double Settle(Team team, int mostSweeps = MostSweeps)
    {
        double cost = team.CostLessSpareWorth();
        double before = double.MaxValue;
        double end = work.Done + MostWorkToSettle;
        for (int sweep = 0; sweep < mostSweeps && IsLower(cost, before) && work.Done < end; sweep++)
        {
            before = cost;
            foreach (int person in Shuffled(team.Size))
            {
                var present = team.Lines[person];
                Respond(team, person, _true);
                work.Add(WorkOfANeed * demands.Needs.Length);
                double changed = team.CostLessSpareWorth();
                if (changed <= cost)
                {
                    cost = changed;
                }
                else
                {
                    team.Replace(person, present);
                }
            }
        }

        return cost;
    }

    /// <summary>Takes two or three people out at once and puts them back in turn, where that lowers the cost.</summary>
    public void Regroup(Team team, int tries, double mostWork)
    {
        double cost = team.CostLessSpareWorth();
        double end = work.Done + mostWork;
        for (int tried = 0; tried < tries && work.Done < end; tried++)
        {
            int[] group = [.. Shuffled(team.Size).Take(2 + (tried % 2))];
            var present = Array.ConvertAll(group, person => team.Lines[person]);
            Array.ForEach(group, person => team.Count(person, -1));
            foreach (int person in group)
            {
                team.Lines[person] = _appraiser.BestLine(team, person, _true).Line;
                team.Count(person, +1);
            }

            work.Add(WorkOfANeed * demands.Needs.Length);
            double changed = team.CostLessSpareWorth();
            if (changed > cost)
            {
                group.Zip(present).ToList().ForEach(before => team.Replace(before.First, before.Second));
            }

            cost = Math.Min(cost, changed);
        }
    }

    /// <summary>Once through the team at some prices, which learn from each change.</summary>
    public void Sweep(Team team, Prices prices, double learningRate)
    {
        foreach (int person in Shuffled(team.Size))
        {
            Respond(team, person, prices);
            prices.Learn(team, learningRate / team.Size);
            work.Add(WorkOfANeed * demands.Needs.Length);
        }
    }

    public int[] Shuffled(int count)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        for (int last = count - 1; last > 0; last--)
        {
            int other = Below(last + 1);
            (order[last], order[other]) = (order[other], order[last]);
        }

        return order;
    }

    public int Below(int count) => (int)(_random.NextUniform() * count);

    private void Respond(Team team, int person, Prices prices)
    {
        team.Count(person, -1);
        team.Lines[person] = _appraiser.BestLine(team, person, prices).Line;
        team.Count(person, +1);
    }
}
