namespace Carryover.Output;

/// <summary>Keeps a sheet well under what it can hold, at about what is pleasant to open.</summary>
internal static class SheetRows
{
    private const int Most = 200_000;

    /// <summary>One row over the limit is kept, to show that there were more.</summary>
    public static void Fill<T>(List<T> sheet, IEnumerable<T> rows) => sheet.AddRange(rows.Take(Most + 1 - sheet.Count));

    public static IEnumerable<object?[]> Cut(IEnumerable<object?[]> rows, string file) =>
        rows.Select((row, index) => index < Most ? row : [$"{file} has the rest"]);
}
