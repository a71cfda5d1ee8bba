namespace Carryover.Planning.Solving;

/// <summary>
/// A program that is a network flow, as the cover by shifts without breaks is: its equations are nodes, and its
/// variables arcs. Any goals beside them are not rows here, but get the least price at which the flow meets them.
/// </summary>
internal sealed class FlowProgram
{
    private const int NoNode = -1;
    private const double Met = 1e-9;

    // The price of a goal is looked for from this share of its penalty, which is near where it usually lies.
    private const double FirstShareOfThePenalty = 1.0 / 256;
    private const double PriceGrowth = 2;
    private const int MostPricesTried = 40;
    private const int MostPassesOverGoals = 3;

    private readonly NetworkSimplex _network;
    private readonly double[] _costs;
    private readonly Goal[] _goals;
    private readonly double _scale;
    private readonly CancellationToken _cancellation;

    private FlowProgram(int nodes, Arc[] arcs, double[] costs, Goal[] goals, CancellationToken cancellation)
    {
        _network = new(nodes, arcs);
        _costs = costs;
        _goals = goals;
        _cancellation = cancellation;
        double most = 1;
        foreach (double cost in costs)
        {
            most = Math.Max(most, Math.Abs(cost));
        }

        // A power of two keeps whole costs exact.
        most += goals.Select(goal => goal.Penalty * goal.MostGain).DefaultIfEmpty().Max();
        _scale = Math.ScaleB(1, Math.ILogB(NetworkSimplex.MostCost(nodes) / most) - 1);
        for (int arc = 0; arc < costs.Length; arc++)
        {
            _network.SetCost(arc, (long)(costs[arc] * _scale));
        }
    }

    /// <summary>Whether its solution is proven to be the best.</summary>
    public bool IsExact => _goals.Length == 0 && _scale >= 1;

    /// <summary>Null if the program is no network, or has a variable in two goals.</summary>
    public static FlowProgram? From(IntegerProgram program, double[] costs, CancellationToken cancellation)
    {
        if (
            program.Choices.Count > 0
            || program.Rows.Exists(row => row is not { Low: 0, High: 0 } && row.Shortfall is null)
        )
        {
            return null;
        }

        var balances = program.Rows.FindAll(row => row.Shortfall is null);
        Goal[] goals = [.. program.Rows.Where(row => row.Shortfall is not null).Select(row => new Goal(row, costs))];
        if (ArcsOf(program.Variables, balances) is not { } arcs || ShareAVariable(goals, costs.Length))
        {
            return null;
        }

        return new(balances.Count + 1, arcs, costs, goals, cancellation);
    }

    /// <summary>Null if there is no solution. Where goals hinder each other, the earliest has the last word.</summary>
    public int[]? Solve()
    {
        foreach (var goal in _goals)
        {
            SetPrice(goal, goal.Penalty * FirstShareOfThePenalty);
        }

        if (!_network.TrySolve(_cancellation))
        {
            return null;
        }

        for (int pass = 0; pass < MostPassesOverGoals; pass++)
        {
            for (int index = _goals.Length - 1; index >= 0; index--)
            {
                var goal = _goals[index];
                if (pass == 0 || (goal.Price < goal.Penalty && !IsMet(goal, Now(goal))))
                {
                    FindPrice(goal);
                }
            }
        }

        var values = new int[_costs.Length];
        for (int arc = 0; arc < values.Length; arc++)
        {
            values[arc] = checked((int)_network.FlowIn(arc));
        }

        return values;
    }

    /// <summary>One more node than there are equations takes the loose ends.</summary>
    private static Arc[]? ArcsOf(List<Unknown> variables, List<Row> balances)
    {
        var ends = new int[2 * variables.Count];
        Array.Fill(ends, NoNode);
        for (int node = 0; node < balances.Count; node++)
        {
            foreach (var (variable, factor) in balances[node].Terms)
            {
                ref int end = ref ends[(2 * variable) + (factor > 0 ? 0 : 1)];
                if (Math.Abs(factor) != 1 || end != NoNode)
                {
                    return null;
                }

                end = node;
            }
        }

        ends.AsSpan().Replace(NoNode, balances.Count);
        var arcs = new Arc[variables.Count];
        for (int index = 0; index < arcs.Length; index++)
        {
            var variable = variables[index];
            long high = (long)Math.Min(variable.High, NetworkSimplex.Unlimited);
            arcs[index] = new(ends[2 * index], ends[(2 * index) + 1], (long)variable.Low, high);
        }

        return arcs;
    }

    private static bool ShareAVariable(Goal[] goals, int variables)
    {
        var isTaken = new bool[variables];
        foreach (var goal in goals)
        {
            foreach (var (variable, _) in goal.Terms)
            {
                if (isTaken[variable])
                {
                    return true;
                }

                isTaken[variable] = true;
            }
        }

        return false;
    }

    private static bool IsMet(Goal goal, Point point) => point.Gain >= goal.Needed - Met;

    /// <summary>
    /// Brackets the price, and then tries that at which the two flows on either side would cost the same, until no flow
    /// lies between them (Eisner and Severance, 1976).
    /// </summary>
    private void FindPrice(Goal goal)
    {
        var over = Now(goal);
        var under = over;
        while (!IsMet(goal, over) && over.Price < goal.Penalty)
        {
            under = over;
            double next = Math.Max(over.Price * PriceGrowth, goal.Penalty * FirstShareOfThePenalty);
            over = At(goal, Math.Min(next, goal.Penalty));
        }

        if (IsMet(goal, under))
        {
            under = At(goal, goal.LeastPrice);
        }

        if (!IsMet(goal, over) || IsMet(goal, under))
        {
            return;
        }

        for (int tried = 0; tried < MostPricesTried; tried++)
        {
            double price = (over.Cost - under.Cost) / (over.Gain - under.Gain);
            var between = At(goal, Math.Clamp(price, under.Price, over.Price));
            if (between.Gain <= under.Gain + Met || between.Gain >= over.Gain - Met)
            {
                break;
            }

            (under, over) = IsMet(goal, between) ? (under, between) : (between, over);
        }

        if (!IsMet(goal, Now(goal)))
        {
            At(goal, over.Price);
        }
    }

    private Point At(Goal goal, double price)
    {
        SetPrice(goal, price);
        _network.TrySolve(_cancellation);
        return Now(goal);
    }

    private void SetPrice(Goal goal, double price)
    {
        goal.Price = price;
        foreach (var (arc, gain) in goal.Terms)
        {
            _network.SetCost(arc, (long)((_costs[arc] - (price * gain)) * _scale));
        }
    }

    /// <summary>The present flow, whose cost includes the other goals' gains at their prices.</summary>
    private Point Now(Goal goal)
    {
        double cost = 0;
        for (int arc = 0; arc < _costs.Length; arc++)
        {
            cost += _costs[arc] * _network.FlowIn(arc);
        }

        foreach (var other in _goals)
        {
            cost -= other == goal ? 0 : other.Price * GainOn(other);
        }

        return new(goal.Price, cost, GainOn(goal));
    }

    private double GainOn(Goal goal)
    {
        double sum = 0;
        foreach (var (arc, gain) in goal.Terms)
        {
            sum += gain * _network.FlowIn(arc);
        }

        return sum;
    }

    private readonly record struct Point(double Price, double Cost, double Gain);

    private sealed class Goal
    {
        // Too little to pay for anything, but enough to put spare people where they gain most.
        private const double LeastShareOfThePenalty = 1e-6;

        public Goal(Row row, double[] costs)
        {
            Needed = row.Low;
            Penalty = costs[row.Shortfall!.Value];
            Terms = [.. row.Terms.FindAll(term => term.Variable != row.Shortfall)];
            MostGain = Terms.Length == 0 ? 0 : Terms.Max(term => term.Factor);
        }

        public double Needed { get; }

        /// <summary>For each unit that it falls short, and so the highest price.</summary>
        public double Penalty { get; }

        public double LeastPrice => Penalty * LeastShareOfThePenalty;

        public (int Variable, double Factor)[] Terms { get; }

        public double MostGain { get; }

        public double Price { get; set; }
    }
}
