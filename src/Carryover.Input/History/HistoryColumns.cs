using Carryover.Input.Tables;

namespace Carryover.Input.History;

internal enum Layout
{
    /// <summary>A row a customer.</summary>
    Log,

    /// <summary>A row a site and interval.</summary>
    Counts,

    /// <summary>A row an interval, and a column a site.</summary>
    SiteColumns,

    /// <summary>A row a day, and a column an interval.</summary>
    PeriodColumns,
}

/// <summary>Where a table keeps each thing. It is filled in step by step, so a refusal leaves the best guess.</summary>
internal sealed class HistoryColumns(TableSample sample)
{
    public TableSample Sample => sample;

    /// <summary>Null until it is known.</summary>
    public Layout? Layout { get; set; }

    public StampColumns? Stamp { get; set; }

    /// <summary>
    /// By the names in <see cref="ColumnNames"/>. Several columns of a handle time add up, and none means that a
    /// column with a fitting name is not to be used.
    /// </summary>
    public OrderedDictionary<string, int[]> Roles { get; } = [];

    /// <summary>The roles that the settings gave.</summary>
    public HashSet<string> Mapped { get; } = [];

    /// <summary>What tells apart rows of one interval that add up.</summary>
    public int[] Parts { get; set; } = [];

    /// <summary>In a wide layout, the columns of counts.</summary>
    public int[] Wide { get; set; } = [];

    /// <summary>What the columns that are only carried along are, such as weather.</summary>
    public Dictionary<int, string> Aside { get; } = [];

    /// <summary>Each choice that went by content, for the user to check.</summary>
    public List<string> Guesses { get; } = [];

    /// <summary>Whether a log seems to have a row for each item that a customer bought.</summary>
    public bool HasItemLines { get; set; }

    public IEnumerable<int> Used => [.. Stamp?.All ?? [], .. Roles.Values.SelectMany(role => role), .. Parts, .. Wide];

    /// <summary>The columns that are not taken and are no total.</summary>
    public ColumnSample[] Free =>
        [
            .. sample
                .Columns.ExceptBy(Used, column => column.Index)
                .Where(column => column.Name.Length > 0 && !Table.IsTotal(column.Name)),
        ];

    /// <summary>The free columns that have not been set aside.</summary>
    public IEnumerable<ColumnSample> Unexplained => Free.Where(column => !Aside.ContainsKey(column.Index));

    /// <summary>Whether the handle time has its columns, or is known to have none.</summary>
    public bool IsHandleSettled => ColumnNames.HandleRoles.Any(Roles.ContainsKey);

    /// <summary>-1 where there is none.</summary>
    public int this[string role] => Roles.GetValueOrDefault(role, []).FirstOrDefault(-1);

    public void Guess(string role, params ColumnSample[] columns)
    {
        Roles[role] = [.. columns.Select(column => column.Index)];
        Guesses.Add($"took {ColumnSample.Listed(columns)} as {role}{(columns.Length > 1 ? ", added up" : "")}");
    }

    /// <summary>What a column was taken for, in words; empty if for nothing.</summary>
    public string UseOf(int column)
    {
        if (Stamp?.All.Contains(column) == true)
        {
            return ColumnNames.Timestamp;
        }

        if (Wide.Contains(column))
        {
            return ColumnNames.Arrivals;
        }

        string? role = Roles.FirstOrDefault(entry => entry.Value.Contains(column)).Key;
        return role ?? (Parts.Contains(column) ? ColumnNames.Parts : Aside.GetValueOrDefault(column, ""));
    }

    /// <summary>The block for a settings file that reads the table just this way. What is open is a comment.</summary>
    public string AsYaml(ColumnDoubt? doubt = null)
    {
        List<string> lines = ["columns:"];
        if (Stamp is not null)
        {
            lines.Add($"  timestamp: {Names(Stamp.All)}");
        }

        lines.AddRange(Roles.Select(role => $"  {role.Key}: {Names(role.Value)}"));
        if (Parts.Length > 0)
        {
            lines.Add($"  parts: {Names(Parts)}");
        }

        if (doubt is { Candidates.Count: > 0 })
        {
            lines.Add("  # Take the # off the line that is right:");
            lines.AddRange(
                doubt.Candidates.Select(column => $"  # {doubt.Role}: {column.Setting}   # {column.Examples}")
            );
        }

        if (doubt?.Role == ColumnNames.Arrivals)
        {
            lines.Add("layout: counts");
        }

        return lines.Count > 1 ? string.Join('\n', lines) : "";
    }

    private string Names(int[] columns) =>
        columns switch
        {
            [] => "none",
            [var only] => sample[only].Setting,
            _ => $"[{string.Join(", ", columns.Select(column => sample[column].Setting))}]",
        };
}
