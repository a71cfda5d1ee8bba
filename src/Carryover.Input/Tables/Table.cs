using System.Collections.Frozen;
using Carryover.Core.Text;
using Carryover.Input.Sources;

namespace Carryover.Input.Tables;

/// <summary>
/// The rows of a sheet under its header, one at a time, past titles, blank rows, repeated headers and totals.
/// </summary>
internal sealed class Table : IDisposable
{
    private const int RowsSearchedForHeader = 60;
    private const int MostColumnsNamed = 20;

    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> TotalWords = FrozenSet
        .Create(
            StringComparer.OrdinalIgnoreCase,
            "total",
            "totals",
            "grand total",
            "subtotal",
            "sum",
            "average",
            "summe",
            "gesamt",
            "totaal",
            "totale",
            "totalt"
        )
        .GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly Sheet _sheet;
    private readonly RowSource _rows;
    private readonly Func<string[], bool> _isHeader;
    private bool _isOnFirstRow;

    /// <summary>
    /// Takes the first row that passes <paramref name="isHeader"/>. If that row holds a date, it is data and there is
    /// no header.
    /// </summary>
    public Table(Sheet sheet, Func<string[], bool> isHeader)
    {
        _sheet = sheet;
        _rows = sheet.Open();
        _isHeader = isHeader;
        try
        {
            int searched = 0;
            while (searched < RowsSearchedForHeader && !HasHeader && _rows.Next())
            {
                searched += HasCellFrom(0) ? 1 : 0;
                string[] cells = _rows.Cells();
                HasHeader = isHeader(cells);
                if (HasHeader || Filled(cells) > Filled(Header))
                {
                    Header = cells;
                    HeaderLine = Line;
                }
            }

            _isOnFirstRow =
                HasHeader
                && Array.Exists(Header, cell => DateText.LooksLikeDate(cell))
                && !Array.Exists(Header, cell => Key(cell) is "site" or "time" or "hour");
            if (_isOnFirstRow)
            {
                Header = [.. Header.Select((_, column) => $"column {column + 1}")];
                HeaderLine = 0;
            }
        }
        catch
        {
            _rows.Dispose();
            throw;
        }
    }

    public string Name => _sheet.Name;

    public string Format => _rows.Format;

    public bool IsInWorkbook => _sheet.Title is not null;

    public bool PointIsDecimal => _rows.PointIsDecimal;

    /// <summary>
    /// False where no row passed for one; <see cref="Header"/> is then the fullest row, for messages.
    /// </summary>
    public bool HasHeader { get; }

    public string[] Header { get; } = [];

    /// <summary>0 where the columns have no names.</summary>
    public int HeaderLine { get; }

    public int Line => _rows.Line;

    /// <summary>The rows passed over so far, by reason, each with how many and the line of the first.</summary>
    public OrderedDictionary<string, (int Count, int FirstLine)> Skipped { get; } = [];

    /// <summary>A cell without its padding; empty past the row's end.</summary>
    public ReadOnlySpan<char> this[int column] => _rows[column];

    /// <summary>A name without its case, spaces and punctuation.</summary>
    public static string Key(ReadOnlySpan<char> name) =>
        string.Concat(UnicodeText.Composed(name.ToString()).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public static int Filled(string[] cells) => cells.Count(cell => cell.Length > 0);

    public static bool IsTotal(ReadOnlySpan<char> cell) => TotalWords.Contains(cell.TrimEnd(':'));

    /// <summary>
    /// The sheets of a file that have a header, or those that the settings choose; failing those, the first.
    /// </summary>
    public static List<Sheet> SheetsIn(InputFile file, ReadOptions options, Func<string[], bool> isHeader)
    {
        var sheets = Sheet.In(file, options.Encoding);
        if (options.Sheet is { } chosen && sheets.Exists(sheet => sheet.Title is not null))
        {
            return SheetChoice.Among(sheets, chosen, file);
        }

        if (sheets.Count == 0)
        {
            throw new InputException(file.Name, "has no sheet; expected a header and rows");
        }

        if (sheets.Count == 1)
        {
            return sheets;
        }

        var usable = sheets.FindAll(sheet =>
        {
            using var table = new Table(sheet, isHeader);
            return table.HasHeader;
        });
        return usable.Count > 0 ? usable : sheets[..1];
    }

    /// <summary>The same table from its start, to look ahead in.</summary>
    public Table Again() => new(_sheet, _isHeader);

    /// <summary>-1 if there is no such column.</summary>
    public int IndexOf(string name)
    {
        string key = Key(name);
        int[] found =
        [
            .. Enumerable
                .Range(0, Header.Length)
                .Where(column => key.Length > 0 ? Key(Header[column]) == key : Header[column] == name),
        ];
        if (found.Length > 1)
        {
            throw new InputException(
                $"{Name}, line {HeaderLine}",
                $"columns {found[0] + 1} and {found[1] + 1} are both called {InputException.Quote(name)}; "
                    + "rename one, or map by position under 'columns'"
            );
        }

        return found.FirstOrDefault(-1);
    }

    /// <summary>The column of the first of some names that the table has; -1 if it has none.</summary>
    public int FirstOf(params string[] names) => names.Select(IndexOf).FirstOrDefault(column => column >= 0, -1);

    /// <summary>A warning for each kind of row that was passed over.</summary>
    public IEnumerable<string> SkippedRows() =>
        Skipped.Select(skip =>
            $"{Name}: skipped {skip.Value.Count:N0} × {skip.Key} (first on line {skip.Value.FirstLine})"
        );

    /// <summary>What to warn of, once the rows are read; null unless their code page had to be guessed.</summary>
    public string? GuessedEncoding() =>
        Format.StartsWith(TextEncoding.Guessed, StringComparison.Ordinal)
            ? $"is not UTF-8, so it was read as {TextEncoding.Guessed}; if names look wrong, "
                + "set encoding (or --encoding) to its code page, such as windows-1251"
            : null;

    public void RefuseTwinsOf(string name) => IndexOf(name);

    /// <summary>Moves to the next row that is not blank.</summary>
    public bool Next()
    {
        if (_isOnFirstRow)
        {
            _isOnFirstRow = false;
            return true;
        }

        while (_rows.Next())
        {
            if (!HasCellFrom(0))
            {
                continue;
            }

            if (_rows.Count > Header.Length && HasCellFrom(Header.Length))
            {
                throw new InputException(
                    $"{Name}, line {Line}",
                    $"has {_rows.Count} values where {Header.Length} are expected; "
                        + "put quotes around values that hold the separator"
                );
            }

            return true;
        }

        return false;
    }

    public void Skip(string reason) =>
        Skipped[reason] = Skipped.TryGetValue(reason, out var seen) ? (seen.Count + 1, seen.FirstLine) : (1, Line);

    /// <summary>
    /// For a row whose date could not be read: skips it if it is no data at all. A date that is merely wrong is not
    /// excused.
    /// </summary>
    public bool SkipIfNotData(int dateColumn)
    {
        string? reason = WhyNotData(dateColumn);
        if (reason is not null)
        {
            Skip(reason);
        }

        return reason is not null;
    }

    public string PlaceOf(int column)
    {
        string title = HeaderLine > 0 ? $" ({InputException.Printable(Header[column])})" : "";
        return $"{Name}, line {Line}, column {column + 1}{title}";
    }

    public InputException Expected(int column, string accepted) =>
        InputException.Expected(PlaceOf(column), this[column], accepted);

    public InputException MissingColumn(string what, string advice)
    {
        if (Header.Length == 0)
        {
            return new(Name, "is empty; expected a header and rows");
        }

        string titles = string.Join(", ", Header.Take(MostColumnsNamed).Select(title => InputException.Quote(title)));
        return new($"{Name}, line {Math.Max(1, HeaderLine)}", $"no {what} column among {titles}; {advice}");
    }

    public void Dispose() => _rows.Dispose();

    /// <summary>Null if the current row may be meant as data.</summary>
    private string? WhyNotData(int dateColumn)
    {
        string[] cells = _rows.Cells();
        if (Keys(cells).SequenceEqual(Keys(Header)))
        {
            return "repeated header";
        }

        if (cells.Any(cell => IsTotal(cell) || IsTotal(cell.Split(' ', ':')[0]) || IsTotal(cell.Split(' ')[^1])))
        {
            return "total";
        }

        // A wrong date, or the #### that a spreadsheet shows in a column too narrow for one.
        if (this[dateColumn] is [>= '0' and <= '9', ..] or ['#', '#', ..])
        {
            return null;
        }

        bool isLoneCell = Filled(cells) == 1 && Header.Length > 1;
        return isLoneCell || cells[0].StartsWith("# ", StringComparison.Ordinal) ? "title or note" : null;

        static IEnumerable<string> Keys(string[] row) => row.Select(cell => Key(cell)).Where(key => key.Length > 0);
    }

    private bool HasCellFrom(int first)
    {
        for (int column = first; column < _rows.Count; column++)
        {
            if (!this[column].IsEmpty)
            {
                return true;
            }
        }

        return false;
    }
}
