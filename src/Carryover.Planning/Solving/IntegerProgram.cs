namespace Carryover.Planning.Solving;

/// <summary>
/// A variable. Among solutions of equal cost, those with fewer of the counted ones are preferred. Its group is the
/// part of the program in which it is rounded; it has none if it may be a fraction, or is whole whenever the rest are.
/// </summary>
internal readonly record struct Unknown(double Low, double High, double Cost, bool CountsAsOne, int? Group);

internal readonly record struct Row(double Low, double High, List<(int Variable, double Factor)> Terms);

/// <summary>A minimisation over whole numbers, apart from any solver.</summary>
internal sealed class IntegerProgram
{
    public List<Unknown> Variables { get; private init; } = [];

    public List<Row> Rows { get; private init; } = [];

    public int AddVariable(double low, double high, double cost = 0, bool countsAsOne = false, int? group = null)
    {
        Variables.Add(new(low, high, cost, countsAsOne, group));
        return Variables.Count - 1;
    }

    public void AddRow(double low, double high, List<(int Variable, double Factor)> terms) =>
        Rows.Add(new(low, high, terms));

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
        };
    }
}
