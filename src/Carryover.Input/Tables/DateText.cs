using System.Globalization;
using System.Text.RegularExpressions;

namespace Carryover.Input.Tables;

/// <summary>A date's three numbers as written, and their order where the text itself shows it.</summary>
internal readonly record struct DateParts(int First, int Second, int Third, DateOrder? Order)
{
    /// <summary>Null if there is no such day from 1900 to 2199.</summary>
    public DateTime? In(DateOrder order)
    {
        var (year, month, day) = order switch
        {
            DateOrder.DayFirst => (Third, Second, First),
            DateOrder.MonthFirst => (Third, First, Second),
            _ => (First, Second, Third),
        };
        if (year < 100)
        {
            // A year of two digits is one from 1970 to 2069.
            year += year < 70 ? 2000 : 1900;
        }
        return
            year is >= 1900 and < 2200
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;
    }
}

/// <summary>Takes the date off the front of a cell.</summary>
internal static partial class DateText
{
    public static bool LooksLikeDate(string text) =>
        text.Length is >= 5 and < 100
        && (Whole(text) ?? Split(text, out _)?.In(DateOrder.DayFirst) ?? Any(text)) is not null;

    /// <summary>
    /// A cell that is one number: a spreadsheet's serial, or seconds or milliseconds since 1970, which are UTC.
    /// </summary>
    public static Stamp? Number(string text) =>
        Whole(text) is { } time ? new(time, Epoch().IsMatch(text) ? 0 : null) : null;

    /// <summary>The date, and whatever follows it; null if the text does not start with one.</summary>
    public static DateParts? Split(string text, out string rest)
    {
        text = Weekday().Replace(text, "");
        var match = MatchDate(text);
        rest = Weekday().Replace(text[match.Length..].TrimStart(' ', ',', '\u00A0', '_'), "");
        if (!match.Success)
        {
            return null;
        }

        if (match.Groups["y"].Success)
        {
            string month = match.Groups["m"].Value;
            return new(
                Int("y"),
                char.IsAsciiDigit(month[0]) ? Int("m") : MonthNumber(month),
                Int("d"),
                DateOrder.YearFirst
            );
        }

        return new(Int("a"), Int("b"), Int("c"), match.Groups["a"].Length == 4 ? DateOrder.YearFirst : null);

        int Int(string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
    }

    private static Match MatchDate(string text)
    {
        var numeric = Numeric().Match(text);
        if (numeric.Success)
        {
            return numeric;
        }

        var compact = Compact().Match(text);
        return compact.Success ? compact : Named().Match(text);
    }

    private static DateTime? Any(string text) =>
        Split(text, out _) is { } parts ? parts.In(DateOrder.MonthFirst) ?? parts.In(DateOrder.YearFirst) : null;

    private static DateTime? Whole(string text)
    {
        if (Epoch().IsMatch(text))
        {
            return DateTime.UnixEpoch.AddMilliseconds(
                long.Parse(text, CultureInfo.InvariantCulture) * (text.Length == 13 ? 1 : 1000)
            );
        }

        if (!Serial().IsMatch(text))
        {
            return null;
        }

        // To the second: a serial's last digits are drift.
        double days = double.Parse(text.Replace(',', '.'), CultureInfo.InvariantCulture);
        return new DateTime(1899, 12, 30).AddSeconds(Math.Round(days * TimeSpan.SecondsPerDay));
    }

    private static int MonthNumber(string name) =>
        1
        + Array.FindIndex(CultureInfo.InvariantCulture.DateTimeFormat.MonthNames, month =>
            month.StartsWith(name, StringComparison.OrdinalIgnoreCase)
        );

    [GeneratedRegex(@"^\(?(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?\)?,?\s*", RegexOptions.IgnoreCase)]
    private static partial Regex Weekday();

    [GeneratedRegex(
        @"^(?<a>[0-9]{4}|[0-9]{1,2})(?<s>[-/.]) ?(?<b>[0-9]{1,2})\k<s> ?(?<c>[0-9]{4}|[0-9]{1,2})(?![0-9])\.?"
    )]
    private static partial Regex Numeric();

    [GeneratedRegex(
        @"^(?<y>(19|20|21)[0-9]{2})(?<m>[0-9]{2})(?<d>[0-9]{2})(?=([0-9]{4}|[0-9]{6})?(?![0-9]))"
            + @"|^(?<y>[0-9]{2})(?<m>[0-9]{2})(?<d>[0-9]{2})(?![0-9.,])"
    )]
    private static partial Regex Compact();

    [GeneratedRegex(
        @"^((?<y>[0-9]{4})[-/ ](?<m>[a-z]{3,9})[-/ ](?<d>[0-9]{1,2})"
            + @"|(?<d>[0-9]{1,2})(st|nd|rd|th)?[-/. ]*(?<m>[a-z]{3,9})[-/., ]*(?<y>[0-9]{4}|[0-9]{2})"
            + @"|(?<m>[a-z]{3,9})[-/. ]+(?<d>[0-9]{1,2})(st|nd|rd|th)?[-/, ]+(?<y>[0-9]{4}|[0-9]{2}))"
            + @"(?![0-9:])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Named();

    [GeneratedRegex("^[2-7][0-9]{4}([.,][0-9]+)?$")]
    private static partial Regex Serial();

    [GeneratedRegex("^(1[0-9]{9}|1[0-9]{12})$")]
    private static partial Regex Epoch();
}
