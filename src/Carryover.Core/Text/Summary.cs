namespace Carryover.Core.Text;

/// <summary>
/// A small table for people to read. The first <paramref name="TextColumns"/> columns are text, the rest figures.
/// </summary>
internal sealed record SummaryTable(string Title, string[] Header, List<string[]> Rows, int TextColumns = 1);

/// <summary>What to tell the user when the files have been written.</summary>
internal sealed record Summary
{
    private const int MostRowsShown = 50;

    /// <summary>The result in a sentence or two, for the page. Where there is none, the first note serves.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public List<string> Headline { get; init; } = [];

    public List<SummaryTable> Tables { get; init; } = [];

    /// <summary>Lines to follow the tables.</summary>
    public List<string> Notes { get; init; } = [];

    public List<string> Warnings { get; init; } = [];

    /// <summary>One line for each site or cell that has no result.</summary>
    public List<string> Failures { get; init; } = [];

    /// <summary>How many failures would leave no result at all. A server of an earlier release does not say.</summary>
    public int? Units { get; init; }

    /// <summary>Adds a table that has rows, with a note where it is cut short.</summary>
    public void AddFirstRows(SummaryTable table, string rowsAre)
    {
        if (table.Rows.Count > 0)
        {
            Tables.Add(table with { Rows = [.. table.Rows.Take(MostRowsShown)] });
        }

        if (table.Rows.Count > MostRowsShown)
        {
            Notes.Add($"The first {MostRowsShown} of {table.Rows.Count:N0} {rowsAre} are listed.");
        }
    }
}
