using System.Text;
using System.Text.RegularExpressions;
using Carryover.Core;
using Carryover.Core.Text;
using Sylvan.Data.Csv;

namespace Carryover.Input.Sources;

/// <summary>Delimited text.</summary>
internal sealed partial class TextRows : RowSource
{
    private const int LinesSampled = 200;

    // In order of preference: decimal commas can make commas look as regular as the true delimiter.
    private static readonly (char Mark, string Name)[] Delimiters =
    [
        ('\t', "tabs"),
        (';', "semicolons"),
        ('|', "bars"),
        (',', "commas"),
    ];

    private readonly string _name;
    private readonly StreamReader _text;
    private readonly Func<string> _encoding;
    private readonly CsvDataReader _csv;
    private readonly char _delimiter;
    private int _linesInRow = 1;

    public TextRows(string name, Func<Stream> open, Encoding? codePage)
    {
        _name = name;
        string start = Sheet.Damaged(name, () =>
        {
            using var reader = TextEncoding.Open(open, codePage).Reader;
            var sample = new char[1 << 16];
            return new string(sample, 0, reader.ReadBlock(sample));
        });
        int zero = start.IndexOf('\0', StringComparison.Ordinal);
        if (zero >= 0)
        {
            int line = start.AsSpan(0, zero).Count('\n') + 1;
            throw new InputException(
                name,
                $"is not text: it has a zero byte on line {line}; expected CSV, TSV, gzip or xlsx"
            );
        }

        var declared = SeparatorLine().Match(start);
        _delimiter = declared.Success ? declared.Groups[1].Value[0] : MostRegular(start);
        (_text, _encoding) = TextEncoding.Open(open, codePage);
        Line = declared.Success && _text.ReadLine() is not null ? 1 : 0;
        try
        {
            // By default a line that starts with # is dropped as a comment, and with it a store called #12.
            _csv = CsvDataReader.Create(
                _text,
                new CsvDataReaderOptions
                {
                    HasHeaders = false,
                    Comment = '\0',
                    Delimiter = _delimiter,
                    CsvStyle = CsvStyle.Lax,
                    BufferSize = 1 << 16,
                    MaxBufferSize = Limits.LineLength,
                }
            );
        }
        catch (Exception error) when (error is CsvFormatException or InvalidDataException or CsvConfigurationException)
        {
            _text.Dispose();
            throw Unreadable(error, Line + 1);
        }
    }

    public override int Count => _csv.RowFieldCount;

    public override string Format => $"{_encoding()} text, split by {NameOf(_delimiter)}";

    public override bool PointIsDecimal => _delimiter == ',';

    public override ReadOnlySpan<char> this[int column] =>
        (uint)column < _csv.RowFieldCount ? Trimmed(_csv.GetFieldSpan(column)) : [];

    public override bool Next()
    {
        Line += _linesInRow;
        try
        {
            if (!_csv.Read())
            {
                return false;
            }
        }
        catch (Exception error) when (error is CsvFormatException or InvalidDataException)
        {
            throw Unreadable(error, Line);
        }

        // A quote that is never closed would swallow the rows after it without a word.
        var raw = _csv.GetRawRecordSpan().TrimEnd("\r\n");
        _linesInRow = 1 + raw.Count('\n');
        if (_linesInRow > 1 && raw.Count('"') % 2 != 0)
        {
            throw new InputException($"{_name}, line {Line}", "a quote is opened here and not closed");
        }

        return true;
    }

    public override void Dispose() => _text.Dispose();

    private static string NameOf(char delimiter) =>
        Array.Find(Delimiters, known => known.Mark == delimiter).Name ?? $"'{delimiter}'";

    private static ReadOnlySpan<char> Trimmed(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty || (cell[0] is > '"' and < '\u007F' and not '=' && cell[^1] is > ' ' and < '\u007F'))
        {
            return cell;
        }

        // Marks that copying leaves behind, quotes that follow a space, and the ="007" that keeps a spreadsheet off a
        // value.
        var bare = cell.Trim().Trim("\uFEFF\u200B\u200E\u200F\u001A").Trim();
        return bare switch
        {
            ['=', '"', .. var inner, '"'] when !inner.Contains('"') => inner,
            ['"', .. var inner, '"'] when cell[0] == ' ' && !inner.Contains('"') => inner.Trim(),
            _ => bare,
        };
    }

    /// <summary>The delimiter that splits the most lines into the same number of cells.</summary>
    private static char MostRegular(string start)
    {
        string[] lines =
        [
            .. Quoted()
                .Replace(start, "")
                .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .Take(LinesSampled),
        ];
        int[] scores = Array.ConvertAll(Delimiters, known => LinesSplitAlike(lines, known.Mark));
        int best = scores.Max();
        if (best == 0)
        {
            return ',';
        }

        // A preferred delimiter wins if it is within a tenth of the best.
        return Delimiters[Array.FindIndex(scores, score => score * 10 >= best * 9)].Mark;
    }

    private static int LinesSplitAlike(string[] lines, char mark)
    {
        var marksInLine = lines.Select(line => line.Count(mark)).Where(count => count > 0);
        return marksInLine.CountBy(count => count).Select(same => same.Value).DefaultIfEmpty().Max();
    }

    [GeneratedRegex("^\"?sep=([^\"\\r\\n\\w])\"?[,;\\t]*[\\r\\n]", RegexOptions.IgnoreCase)]
    private static partial Regex SeparatorLine();

    [GeneratedRegex("\"[^\"\\r\\n]*\"")]
    private static partial Regex Quoted();

    private InputException Unreadable(Exception error, int line) =>
        new(
            $"{_name}, line {line}",
            error is CsvRecordTooLargeException
                ? $"is over the limit of {Limits.LineLength >> 20} MB a line; is a closing quote missing?"
                : $"the file is damaged or cut short: {error.Message}"
        );
}
