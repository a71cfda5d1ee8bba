namespace Carryover.Planning.Rosters.Search;

/// <summary>
/// What one more person is worth to each need and goal. A price moves from its standing level by the stiffness for
/// each person that is missing, up to what a fault costs: an augmented Lagrangian.
/// </summary>
internal sealed class Prices(Demands demands)
{
    // So stiff that any shortfall is priced at its full cost.
    private const double Rigid = 1e18;

    public double[] OfNeeds { get; } = new double[demands.Needs.Length];

    public double[] OfGoals { get; } = new double[demands.Goals.Length];

    /// <summary>At 0 the prices are the standing ones, whoever is there.</summary>
    public double Stiffness { get; set; }

    /// <summary>A goal spans a day's slots, so one unit of it has to move its price far less.</summary>
    public double GoalStiffness => Stiffness * Tuning.Get("gs", 2) * demands.SlotMinutes / 480;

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
        double growth = Tuning.Get("growth", 0.01);
        for (int need = 0; need < OfNeeds.Length; need++)
        {
            var (target, below, above) = demands.Needs[need];
            double pace = rate * (Stiffness + (growth * Math.Abs(OfNeeds[need])));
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

internal static class Tuning
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, double> Known = new();

    public static double Get(string name, double usual) =>
        Known.GetOrAdd(
            name,
            static (key, value) =>
                Environment.GetEnvironmentVariable("T_" + key) is { } text ? double.Parse(text) : value,
            usual
        );

    public static void Log(string text)
    {
        if (Get("log", 0) > 0)
        {
            Console.Error.WriteLine($"[{Environment.CpuUsage.TotalTime.TotalSeconds:0.0}] {text}");
        }
    }
}
