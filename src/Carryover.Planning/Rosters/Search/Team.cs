using Carryover.Planning.Rosters.Lines;

namespace Carryover.Planning.Rosters.Search;

/// <summary>A worker, with the means to find their lines.</summary>
internal sealed record Member(Worker Worker, LineFinder Finder);

/// <summary>A line for each of a site's people, and what they cover together.</summary>
internal sealed class Team
{
    private readonly int[][] _layers;

    /// <param name="members">The people.</param>
    /// <param name="demands">What is asked of them.</param>
    /// <param name="lines">One for each.</param>
    public Team(Member[] members, Demands demands, Line[] lines)
    {
        Members = members;
        Demands = demands;
        Lines = [.. lines];
        Counts = [.. demands.Given];
        _layers = Array.ConvertAll(members, member => demands.LayersOf(member.Worker.Person));
        for (int person = 0; person < lines.Length; person++)
        {
            Count(person, +1);
        }
    }

    public Member[] Members { get; }

    public Demands Demands { get; }

    public Line[] Lines { get; }

    /// <summary>For each need.</summary>
    public int[] Counts { get; }

    public int Size => Members.Length;

    public Team Copy() => new(Members, Demands, Lines);

    public int[] LayersOf(int person) => _layers[person];

    public void Replace(int person, Line line)
    {
        Count(person, -1);
        Lines[person] = line;
        Count(person, +1);
    }

    /// <summary>Adds a person's line to the counts, or takes it out.</summary>
    public void Count(int person, int sign) => Count(person, sign, Counts);

    public int[] CountsWithout(IEnumerable<int> people)
    {
        int[] counts = [.. Counts];
        foreach (int person in people)
        {
            Count(person, -1, counts);
        }

        return counts;
    }

    /// <summary>The runs of needs that a line of somebody's counts in.</summary>
    public IEnumerable<(int From, int To)> NeedsMet(int person, Line line)
    {
        var offers = Members[person].Worker.Offers;
        for (int day = 0; day < offers.Length; day++)
        {
            if (line.Choices[day] == Line.Off)
            {
                continue;
            }

            var shift = offers[day][line.Choices[day]].Option;
            foreach (int need in shift.CountedIn)
            {
                yield return (need, need + 1);
            }

            for (int stretch = 0; stretch <= shift.Breaks.Length; stretch++)
            {
                var (from, to) = Demands.Stretch(shift, line.BreakStarts[day], stretch);
                foreach (int layer in _layers[person])
                {
                    yield return (layer + from, layer + to);
                }
            }
        }
    }

    private void Count(int person, int sign, int[] counts)
    {
        foreach (var (from, to) in NeedsMet(person, Lines[person]))
        {
            foreach (ref int count in counts.AsSpan(from..to))
            {
                count += sign;
            }
        }
    }

    /// <summary>Throughout a period.</summary>
    public int OnDuty(int period)
    {
        int fewest = int.MaxValue;
        foreach (
            int count in Counts.AsSpan(
                Demands.FirstSlotNeed + (period * Demands.SlotsPerPeriod),
                Demands.SlotsPerPeriod
            )
        )
        {
            fewest = Math.Min(fewest, count);
        }

        return fewest;
    }

    public double GainOn(ServiceGoal goal)
    {
        double gain = 0;
        for (int index = 0; index < goal.Gains.Length; index++)
        {
            gain += goal.Gains[index].At(OnDuty(goal.FirstPeriod + index));
        }

        return gain;
    }

    /// <summary>Of the needs and goals that are missed.</summary>
    public double CostOfFaults()
    {
        double cost = 0;
        var needs = Demands.Needs;
        for (int need = 0; need < needs.Length; need++)
        {
            cost += needs[need].CostAt(Counts[need]);
        }

        foreach (var goal in Demands.Goals)
        {
            cost += goal.Below * Math.Max(0, goal.Needed - GainOn(goal));
        }

        return cost;
    }

    /// <summary>What a lower bound is a bound on.</summary>
    public double Cost() => Lines.Sum(line => line.Cost) + CostOfFaults();

    /// <summary>What the search makes least.</summary>
    public double CostLessSpareWorth()
    {
        double cost = Cost();
        for (int period = 0; period < Demands.SpareWorth.Length; period++)
        {
            cost -= Demands.SpareWorth[period].At(OnDuty(period));
        }

        return cost;
    }
}
