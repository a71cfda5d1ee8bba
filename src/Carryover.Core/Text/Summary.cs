namespace Carryover.Core.Text;

/// <summary>
/// A small table for people to read. The first <paramref name="TextColumns"/> columns are text, the rest figures.
/// </summary>
internal sealed record SummaryTable(string Title, string[] Header, List<string[]> Rows, int TextColumns = 1);

/// <summary>What to tell the user when the files have been written.</summary>
internal sealed record Summary
{
    public List<SummaryTable> Tables { get; init; } = [];

    /// <summary>Lines to follow the tables.</summary>
    public List<string> Notes { get; init; } = [];

    public List<string> Warnings { get; init; } = [];

    /// <summary>One line for each site or cell that has no result.</summary>
    public List<string> Failures { get; init; } = [];
}
