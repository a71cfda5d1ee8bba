using Carryover.Core;
using Sylvan.Data.Csv;

namespace Carryover.Files.Tables;

/// <summary>The rows of a file under its header, one at a time.</summary>
internal sealed class Table : IDisposable
{
    private readonly CsvDataReader _csv;
    private int _linesInRow;

    public Table(InputFile file)
    {
        Name = file.Name;
        var options = new CsvDataReaderOptions { HasHeaders = false, Delimiter = ',', CsvStyle = CsvStyle.Lax, BufferSize = 1 << 16, MaxBufferSize = Limits.LineLength };
        var text = new StreamReader(file.OpenRead());
        try
        {
            _csv = CsvDataReader.Create(text, options);
            Header = Next() ? [.. Enumerable.Range(0, _csv.RowFieldCount).Select(column => this[column].ToString())] : throw new InputException(Name, "is empty; expected a header and rows");
        }
        catch (Exception error)
        {
            text.Dispose();
            throw error is CsvRecordTooLargeException ? TooLong() : error;
        }
    }

    public string Name { get; }

    public string[] Header { get; } = [];

    public int Line { get; private set; } = 1;

    /// <summary>A cell without its padding; empty past the row's end.</summary>
    public ReadOnlySpan<char> this[int column] => (uint)column < _csv.RowFieldCount ? _csv.GetFieldSpan(column).Trim() : [];

    public int IndexOf(string name) => Array.FindIndex(Header, title => title.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Moves to the next row that is not blank.</summary>
    public bool Next()
    {
        try
        {
            do
            {
                Line += _linesInRow;
                if (!_csv.Read())
                {
                    return false;
                }

                _linesInRow = 1 + _csv.GetRawRecordSpan().TrimEnd("\r\n").Count('\n');
            }
            while (!HasCellFrom(0));
        }
        catch (CsvRecordTooLargeException)
        {
            throw TooLong();
        }

        return Header.Length > 0 && HasCellFrom(Header.Length)
            ? throw new InputException($"{Name}, line {Line}", $"has {_csv.RowFieldCount} values but the header has {Header.Length}; put quotes around values that hold a comma")
            : true;
    }

    public string PlaceOf(int column) => $"{Name}, line {Line}, column {column + 1} ({InputException.Printable(Header[column])})";

    public InputException Expected(int column, string accepted) => InputException.Expected(PlaceOf(column), this[column], accepted);

    public InputException MissingColumn(string what, string advice) =>
        new($"{Name}, line {Line}", $"no {what} column among {string.Join(", ", Header.Take(20).Select(title => InputException.Quote(title)))}; {advice}");

    public void Dispose() => _csv.Dispose();

    private bool HasCellFrom(int first)
    {
        for (int column = first; column < _csv.RowFieldCount; column++)
        {
            if (!this[column].IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    private InputException TooLong() => new($"{Name}, line {Line}", $"is over the limit of {Limits.LineLength >> 20} MB a line; is a closing quote missing?");
}
