namespace Carryover.Planning.Solving;

/// <summary>
/// A variable. Among solutions of equal cost, those with fewer of the counted ones are preferred. Its group is the
/// part of the program in which it is rounded; it has none if it may be a fraction, or is whole whenever the rest are.
/// </summary>
internal readonly record struct Unknown(double Low, double High, double Cost, bool CountsAsOne, int? Group);

internal readonly record struct Row(double Low, double High, List<(int Variable, double Factor)> Terms)
{
    /// <summary>If the row is a goal: the variable among its terms by which it may fall short.</summary>
    public int? Shortfall { get; init; }

    /// <summary>Rows that differ at most in their bounds, or as goals in their gains.</summary>
    public static IEqualityComparer<Row> SameVariables { get; } =
        EqualityComparer<Row>.Create(
            (a, b) =>
                a.Shortfall == b.Shortfall
                && (
                    a.Shortfall is null
                        ? a.Terms.SequenceEqual(b.Terms)
                        : a.Terms.Select(term => term.Variable).SequenceEqual(b.Terms.Select(term => term.Variable))
                )
        );
}

/// <summary>Of some options, in their natural order, only so many may have any of their variables above zero.</summary>
internal sealed record Choice(int[][] Options, int Most);

/// <summary>A minimisation over whole numbers, apart from any solver.</summary>
internal sealed class IntegerProgram
{
    public List<Unknown> Variables { get; private init; } = [];

    public List<Row> Rows { get; private init; } = [];

    public List<Choice> Choices { get; private init; } = [];

    /// <summary>
    /// The same program with a switch for each option, which a search can use but a relaxation cannot.
    /// </summary>
    public IntegerProgram WithChoicesAsRows()
    {
        var whole = new IntegerProgram { Variables = [.. Variables], Rows = [.. Rows] };
        foreach (var (options, most) in Choices)
        {
            List<(int, double)> switches = [];
            foreach (int[] option in options)
            {
                int isOn = whole.AddVariable(0, 1);
                switches.Add((isOn, 1));
                Array.ForEach(option, variable =>
                    whole.AddRow(0, double.PositiveInfinity, [(isOn, Variables[variable].High), (variable, -1)])
                );
            }

            whole.AddRow(0, most, switches);
        }

        return whole;
    }

    public int AddVariable(double low, double high, double cost = 0, bool countsAsOne = false, int? group = null)
    {
        Variables.Add(new(low, high, cost, countsAsOne, group));
        return Variables.Count - 1;
    }

    public void AddRow(double low, double high, List<(int Variable, double Factor)> terms) =>
        Rows.Add(new(low, high, terms));

    /// <summary>Some gains, none below zero, have to reach a sum, or fall short of it at a penalty.</summary>
    public void AddGoal(double needed, List<(int Variable, double Factor)> gains, double penalty)
    {
        int shortfall = AddVariable(0, double.PositiveInfinity, penalty);
        Rows.Add(new(needed, double.PositiveInfinity, [(shortfall, 1), .. gains]) { Shortfall = shortfall });
    }

    public double[] Costs() => [.. Variables.ConvertAll(variable => variable.Cost)];

    public double CostOf(int[] values) => Variables.Select((variable, index) => variable.Cost * values[index]).Sum();

    /// <summary>The same constraints, with the sum of some variables as the cost.</summary>
    public IntegerProgram Minimising(int[] variables)
    {
        var counted = variables.ToHashSet();
        return new()
        {
            Variables =
            [
                .. Variables.Select((variable, index) => variable with { Cost = counted.Contains(index) ? 1 : 0 }),
            ],
            Rows = Rows,
            Choices = Choices,
        };
    }
}
