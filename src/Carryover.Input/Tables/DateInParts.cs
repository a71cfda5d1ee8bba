namespace Carryover.Input.Tables;

/// <summary>A date that is spread over columns, put together as text for the usual rules to read.</summary>
/// <param name="columns">Year first where the order is known, or else as the user listed them.</param>
/// <param name="year">The year in which the rows start, where they do not say.</param>
internal sealed class DateInParts(int[] columns, int? year)
{
    private const int Months = 12;

    private int? _firstMonth;

    public int[] Columns => columns;

    public string Of(Table table)
    {
        string[] parts = Array.ConvertAll(columns, column => WithoutFraction(table[column]));
        if (year is not { } first)
        {
            return string.Join('/', parts);
        }

        _firstMonth ??= FirstMonth(table);
        return $"{(MonthIn(table) < _firstMonth ? first + 1 : first)}/{string.Join('/', parts)}";
    }

    // Data frames write whole numbers as 10.0.
    private static string WithoutFraction(ReadOnlySpan<char> text) =>
        (text.EndsWith(".0") ? text[..^2] : text).ToString();

    private int MonthIn(Table table) =>
        DateText.Split($"2000/{WithoutFraction(table[columns[0]])}/1", out _)?.Second ?? 0;

    /// <summary>Rows from November to January start in November, after the months that they lack.</summary>
    private int FirstMonth(Table table)
    {
        HashSet<int> months = [];
        using var ahead = table.Again();
        while (ahead.Next())
        {
            months.Add(MonthIn(ahead));
        }

        bool crossesNewYear = months.Contains(Months) && months.Contains(1);
        return crossesNewYear ? Enumerable.Range(1, Months).LastOrDefault(month => !months.Contains(month)) + 1 : 1;
    }
}
