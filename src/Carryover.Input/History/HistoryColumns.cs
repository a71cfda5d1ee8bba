using Carryover.Input.Settings;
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

/// <summary>Where a table keeps each thing; -1 where it has none.</summary>
/// <param name="Layout">What a row is.</param>
/// <param name="Date">It may hold the time too.</param>
/// <param name="Time">A separate time of day.</param>
/// <param name="Roles">By the names in <see cref="ColumnNames"/>.</param>
/// <param name="Parts">What tells apart rows of one interval that add up.</param>
/// <param name="Wide">In a wide layout, the columns of counts.</param>
internal sealed record HistoryColumns(
    Layout Layout,
    int Date,
    int Time,
    Dictionary<string, int> Roles,
    int[] Parts,
    int[] Wide
)
{
    public int this[string role] => Roles.GetValueOrDefault(role, -1);

    /// <summary>The block for a settings file that reads the table just this way.</summary>
    public string AsYaml(Table table)
    {
        List<string> lines =
        [
            "columns:",
            $"  timestamp: {(Time < 0 ? Name(Date) : $"[{Name(Date)}, {Name(Time)}]")}",
            .. Roles.Select(role => $"  {role.Key}: {Name(role.Value)}"),
        ];
        if (Parts.Length > 0)
        {
            lines.Add($"  parts: [{string.Join(", ", Parts.Select(Name))}]");
        }

        return string.Join('\n', lines);

        string Name(int column) =>
            table.HeaderLine == 0 || table.Header[column].Length == 0
                ? $"{column + 1}"
                : Yaml.Quoted(table.Header[column]);
    }
}
