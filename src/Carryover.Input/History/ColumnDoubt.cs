using Carryover.Core.Text;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>A refusal to guess, with the columns that could be meant.</summary>
internal sealed class ColumnDoubt(string message, string role, IReadOnlyList<ColumnSample> candidates)
    : InputException(message)
{
    private const int MostNamed = 12;

    public string Role => role;

    /// <summary>Empty where no column could be it.</summary>
    public IReadOnlyList<ColumnSample> Candidates => candidates;

    /// <summary>Whether the table has no times at all, as a sheet of daily totals or of notes.</summary>
    public bool IsNoHistory => role == ColumnNames.Timestamp && candidates.Count == 0;

    public static ColumnDoubt Among(
        Table table,
        string role,
        IReadOnlyList<ColumnSample> candidates,
        string? setting = null,
        string otherwise = ""
    )
    {
        string more = candidates.Count > MostNamed ? $" and {candidates.Count - MostNamed} more" : "";
        return new(
            $"{table.Name}, line {Math.Max(1, table.HeaderLine)}: the {role} column could be "
                + $"{ColumnSample.Listed(candidates.Take(MostNamed))}{more}; "
                + $"choose with {setting ?? $"'columns: {{{role}: NAME}}'"} in the settings{otherwise}",
            role,
            candidates
        );
    }

    public static ColumnDoubt NoTimes(Table table, string what, string advice) =>
        new(table.MissingColumn(what, advice).Message, ColumnNames.Timestamp, []);
}
