namespace Carryover.Planning.Rosters.Search;

/// <summary>
/// What one more person is worth to each need and goal. A price moves from its standing level by the stiffness for
/// each person that is missing, up to what a fault costs: an augmented Lagrangian.
/// </summary>
internal sealed class Prices(Demands demands)
{
    // So stiff that any shortfall is priced at its full cost.
    private const double Rigid = 1e18;

    // A price also moves by this share of itself for each person missing.
    private const double Growth = 0.01;

    // A goal spans a day's slots. One person missing from it for so long moves its price as one missing moves a need's.
    private const double MinutesOfAGoalsUnit = 240;

    public double[] OfNeeds { get; } = new double[demands.Needs.Length];

    public double[] OfGoals { get; } = new double[demands.Goals.Length];

    /// <summary>At 0 the prices are the standing ones, whoever is there.</summary>
    public double Stiffness { get; set; }

    private double GoalStiffness => Stiffness * demands.SlotMinutes / MinutesOfAGoalsUnit;

    /// <summary>The prices that are the costs themselves.</summary>
    public static Prices True(Demands demands) => new(demands) { Stiffness = Rigid };

    public double OfOneMore(int need, int count)
    {
        var (target, below, above) = demands.Needs[need];
        return double.ClampNative(OfNeeds[need] + (Stiffness * (target - count - 0.5)), -above, below);
    }

    /// <summary>The mean price of the units of a goal from one total to another.</summary>
    public double OfGain(int goal, double from, double to)
    {
        double most = demands.Goals[goal].Below;
        double high = OfGoals[goal] + (GoalStiffness * (demands.Goals[goal].Needed - from));
        double low = OfGoals[goal] + (GoalStiffness * (demands.Goals[goal].Needed - to));
        if (low >= most || high <= 0 || high <= low)
        {
            return Math.Clamp(high, 0, most);
        }

        double top = Math.Min(high, most);
        double bottom = Math.Max(low, 0);
        return (((high - top) * most) + ((top - bottom) * (top + bottom) / 2)) / (high - low);
    }

    /// <summary>
    /// Raises the standing price of what is short, and lowers that of what is plentiful. High prices move faster, so
    /// that any scale is soon reached.
    /// </summary>
    public void Learn(Team team, double rate)
    {
        for (int need = 0; need < OfNeeds.Length; need++)
        {
            var (target, below, above) = demands.Needs[need];
            double pace = rate * (Stiffness + (Growth * Math.Abs(OfNeeds[need])));
            OfNeeds[need] = double.ClampNative(OfNeeds[need] + (pace * (target - team.Counts[need])), -above, below);
        }

        foreach (var (index, goal) in demands.Goals.Index())
        {
            OfGoals[index] = Math.Clamp(
                OfGoals[index] + (rate * GoalStiffness * (goal.Needed - team.GainOn(goal))),
                0,
                goal.Below
            );
        }
    }

    /// <summary>To the prices of like demands.</summary>
    public void CopyTo(Prices other)
    {
        OfNeeds.CopyTo(other.OfNeeds, 0);
        if (OfGoals.Length == other.OfGoals.Length)
        {
            OfGoals.CopyTo(other.OfGoals, 0);
        }
    }
}
