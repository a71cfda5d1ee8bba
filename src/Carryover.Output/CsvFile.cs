using System.Buffers;
using System.Globalization;
using Carryover.Core.Text;
using Carryover.Core.Time;

namespace Carryover.Output;

/// <summary>Writes rows of UTF-8 CSV with invariant numbers, the same on every system.</summary>
internal sealed class CsvFile : IDisposable
{
    // Some spreadsheets split on semicolons or tabs, which could leave a formula at the start of a cell.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");

    private readonly TextWriter _writer;
    private bool _rowStarted;

    public CsvFile(Stream stream, IEnumerable<string> header)
        : this(new StreamWriter(stream, bufferSize: 1 << 16)) => Texts(header).EndRow();

    private CsvFile(TextWriter writer) => _writer = writer;

    /// <summary>Rows in memory, without a header.</summary>
    public static CsvFile Draft() => new(new StringWriter(CultureInfo.InvariantCulture));

    /// <summary>Local time, with its offset where the site has a time zone.</summary>
    public static string Format(Timeline timeline, int minute)
    {
        string local = timeline.LocalAt(minute).ToString("s", CultureInfo.InvariantCulture)[..16];
        if (timeline.Clock.Offsets.Length == 0)
        {
            return local;
        }

        int offset = timeline.Clock.OffsetMinutesAt(timeline.UtcAt(minute));
        var (hours, minutes) = int.DivRem(Math.Abs(offset), 60);
        return $"{local}{(offset < 0 ? '-' : '+')}{hours:00}:{minutes:00}";
    }

    public CsvFile Text(string? text)
    {
        text = SpreadsheetText.Guard(text ?? "");
        return Cell(
            text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text
        );
    }

    public CsvFile Texts(IEnumerable<string?> texts) => texts.Aggregate(this, (row, text) => row.Text(text));

    public CsvFile Numbers(IEnumerable<double> values, int decimals) =>
        values.Aggregate(this, (row, value) => row.Number(value, decimals));

    /// <summary>Blank for null or NaN.</summary>
    public CsvFile Number(double? value, int decimals = 0)
    {
        Span<char> digits = stackalloc char[32];
        int length = 0;
        if (value is { } number && double.IsFinite(number))
        {
            // Adding zero turns -0 into 0, and the format keeps a tiny number from getting an exponent.
            double rounded = Math.Round(number, decimals) + 0.0;
            string? format = Math.Abs(number) is > 0 and < 1e-4 && decimals > 4 ? "0.###############" : null;
            if (format is not null || !ShortDecimals.TryFormat(rounded, digits, out length))
            {
                rounded.TryFormat(digits, out length, format, CultureInfo.InvariantCulture);
            }
        }

        return Cell(digits[..length]);
    }

    /// <summary>For figures of any size, such as p values. Blank for NaN.</summary>
    public CsvFile Significant(double value, int digits) =>
        Cell(double.IsNaN(value) ? "" : value.ToString($"G{digits}", CultureInfo.InvariantCulture));

    public CsvFile Time(Timeline timeline, int minute) => Cell(Format(timeline, minute));

    public void EndRow()
    {
        _writer.Write('\n');
        _rowStarted = false;
    }

    /// <summary>Adds a draft's rows to a file.</summary>
    public void MoveTo(CsvFile file) => file._writer.Write(((StringWriter)_writer).GetStringBuilder());

    public void Dispose() => _writer.Dispose();

    private CsvFile Cell(ReadOnlySpan<char> text)
    {
        if (_rowStarted)
        {
            _writer.Write(',');
        }

        _writer.Write(text);
        _rowStarted = true;
        return this;
    }
}
