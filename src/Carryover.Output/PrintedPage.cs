namespace Carryover.Output;

internal enum CellLook
{
    Plain,
    Heading,

    /// <summary>Nothing can be there.</summary>
    Shaded,

    /// <summary>Needs attention.</summary>
    Marked,
}

internal readonly record struct CellLine(string Text, bool IsSmall = false);

internal sealed record PrintedCell(CellLook Look, params CellLine[] Lines);

/// <summary>A table that is meant for a sheet of paper of its own. Its first column names the rows.</summary>
internal sealed record PrintedPage(string Title, string[] Headings, PrintedCell[][] Rows)
{
    // The height of small type, in lines of the usual.
    private const double SmallLine = 0.8;

    /// <summary>In lines of the usual type.</summary>
    public static double HeightOf(PrintedCell[] row) =>
        row.Max(cell => cell.Lines.Sum(line => line.IsSmall ? SmallLine : 1));
}
