using System.Globalization;
using System.Text.RegularExpressions;
using Carryover.Core.Text;
using Carryover.Input.Settings;

namespace Carryover.Input.Tables;

/// <summary>
/// Reads a table's numbers and durations. Whether 1,234 is a thousand or one and a bit is decided from the whole table,
/// once.
/// </summary>
/// <param name="table">The rows.</param>
/// <param name="columns">All that hold numbers.</param>
/// <param name="options">The user's own answer.</param>
internal sealed partial class NumberReader(Table table, IReadOnlyList<int> columns, ReadOptions options)
{
    // Longer text is no number, and so the digits fit on the stack.
    private const int LongestNumber = 40;

    private char? _decimalMark = options.DecimalMark;

    public static bool LooksLikeNumber(string text) =>
        text.Any(char.IsAsciiDigit) && (WithPoint().IsMatch(text) || WithComma().IsMatch(text));

    /// <summary>Empty, or what R, databases and spreadsheet formulas write where they have no figure.</summary>
    public static bool IsBlank(ReadOnlySpan<char> text) =>
        text.IsEmpty || (!char.IsAsciiDigit(text[0]) && NoFigure().IsMatch(text));

    /// <summary>NaN where the cell is blank or the column is absent.</summary>
    public double Number(int column, double most)
    {
        var text = table[column];
        if (IsBlank(text))
        {
            return double.NaN;
        }

        long whole = Plain(text);
        double value = whole >= 0 ? whole : Parse(text, column);
        if (value < 0 || value > most)
        {
            throw table.Expected(column, $"a number from 0 to {most:N0}, or a blank where there is none");
        }

        return value;
    }

    /// <summary>A number that may be negative, and has to be there.</summary>
    public double Signed(int column)
    {
        var text = table[column];
        bool isNegative = text is ['-' or '−', ..];
        double size = Parse(isNegative ? text[1..] : text, column);
        if (size < 0 || !double.IsFinite(size))
        {
            throw table.Expected(column, "a number");
        }

        return isNegative ? -size : size;
    }

    /// <summary>Seconds, from a number of the column's unit, mm:ss, h:mm:ss or such as 3m20s.</summary>
    public double Duration(int column, double unitSeconds, double most)
    {
        var text = table[column];

        // A dash may mean zero or missing. For a count that matters, and it is refused.
        if (IsBlank(text) || text is "-" or "–" or "—")
        {
            return double.NaN;
        }

        long whole = Plain(text);
        double seconds = whole >= 0 ? whole * unitSeconds : ParseDuration(text, column, unitSeconds);
        if (seconds < 0 || seconds > most)
        {
            throw table.Expected(
                column,
                $"a duration from 0 to {most:N0} seconds, as a number, mm:ss or h:mm:ss, or a blank where there is none"
                    + (whole > most ? "; set 'durations: ms' if these are milliseconds" : "")
            );
        }

        return seconds;
    }

    /// <summary>Digits alone; -1 for anything else.</summary>
    private static long Plain(ReadOnlySpan<char> text)
    {
        long value = text.Length is > 0 and < 16 ? 0 : -1;
        for (int at = 0; at < text.Length && value >= 0; at++)
        {
            value = char.IsAsciiDigit(text[at]) ? (value * 10) + text[at] - '0' : -1;
        }

        return value;
    }

    private static double Clock(ReadOnlySpan<char> text)
    {
        var match = ClockDuration().Match(text.ToString());
        if (!match.Success)
        {
            return -1;
        }

        double seconds = 0;
        foreach (Capture part in match.Groups["part"].Captures)
        {
            seconds = (seconds * 60) + double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        }

        return seconds;
    }

    /// <summary>The decimal mark that a number can only have been written with, if there is just one.</summary>
    private static char? MarkShownBy(ReadOnlySpan<char> text) =>
        (WithPoint().IsMatch(text), WithComma().IsMatch(text)) switch
        {
            (true, false) => '.',
            (false, true) => ',',
            _ => null,
        };

    [GeneratedRegex(
        @"^\+?([0-9]*|[1-9][0-9]{0,2}(([,' \u00A0\u202F’][0-9]{3})+|(,[0-9]{2})+,[0-9]{3}))"
            + @"(\.[0-9]*)?([eE][-+]?[0-9]{1,3})?$"
    )]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"^\+?([0-9]*|[1-9][0-9]{0,2}([.' \u00A0\u202F’][0-9]{3})+)(,[0-9]*)?([eE][-+]?[0-9]{1,3})?$")]
    private static partial Regex WithComma();

    [GeneratedRegex("^(NA|#?N/A|NaN|NULL|#DIV/0!)$", RegexOptions.IgnoreCase)]
    private static partial Regex NoFigure();

    [GeneratedRegex("^[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Ambiguous();

    [GeneratedRegex("^(?<part>[0-9]{1,7})(:(?<part>[0-5][0-9]))?:(?<part>[0-5][0-9]([.,][0-9]+)?)$")]
    private static partial Regex ClockDuration();

    /// <summary>Negative if it is no duration.</summary>
    private double ParseDuration(ReadOnlySpan<char> text, int column, double unitSeconds)
    {
        if (text.Contains(':'))
        {
            // A spreadsheet turns a typed 3:45 into 3:45:00.
            return (options.Durations, text.Count(':')) switch
            {
                (DurationForm.MinutesFirst, 2) when text.EndsWith(":00") => Clock(text) / 60,
                (DurationForm.HoursFirst, 1) => Clock(text) * 60,
                _ => Clock(text),
            };
        }

        if (char.IsAsciiLetter(text[^1]))
        {
            return Values.TrySeconds(text.ToString()) ?? -1;
        }

        return Parse(text, column) * unitSeconds;
    }

    /// <summary>The decimal mark to read a number with; null if it is no number.</summary>
    private char? MarkFor(ReadOnlySpan<char> text, int column)
    {
        if (Ambiguous().IsMatch(text))
        {
            return _decimalMark ??= Decide(column);
        }

        if (WithPoint().IsMatch(text))
        {
            return '.';
        }

        return WithComma().IsMatch(text) ? ',' : null;
    }

    /// <summary>-1 if it is no number.</summary>
    private double Parse(ReadOnlySpan<char> text, int column)
    {
        if (text.Length > LongestNumber || MarkFor(text, column) is not { } mark)
        {
            return -1;
        }

        Span<char> digits = stackalloc char[LongestNumber];
        int length = 0;
        foreach (char letter in text)
        {
            if (letter == mark || char.IsAsciiDigit(letter) || letter is 'e' or 'E' or '-')
            {
                digits[length++] = letter == mark ? '.' : letter;
            }
        }

        return double.TryParse(digits[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : -1;
    }

    private char Decide(int column)
    {
        HashSet<char> shown = [];
        using (var ahead = table.Again())
        {
            while (shown.Count < 2 && ahead.Next())
            {
                foreach (int other in columns)
                {
                    if (Plain(ahead[other]) < 0 && MarkShownBy(ahead[other]) is { } mark)
                    {
                        shown.Add(mark);
                    }
                }
            }
        }

        if (shown.Count == 1)
        {
            return shown.First();
        }

        if (shown.Count == 0 && table.PointIsDecimal)
        {
            return '.';
        }

        string text = table[column].ToString();
        throw new InputException(
            table.PlaceOf(column),
            $"'{text}' could be {text.Remove(text.Length - 4, 1)} or {text.Replace(',', '.')}, "
                + "and no other number settles it; set decimal (or --decimal) to point or comma"
        );
    }
}
