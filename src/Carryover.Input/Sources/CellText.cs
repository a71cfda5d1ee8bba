using System.Globalization;
using System.Xml;

namespace Carryover.Input.Sources;

/// <summary>Puts a workbook's dates, times and durations in the text form that cannot be misread.</summary>
internal static class CellText
{
    // A time of day or a duration is a number of days, which a spreadsheet may also take for a date just after the
    // day from which it counts.
    private const int LongestClockDays = 3;
    private const int MostDays = 2_900_000;

    private static readonly DateTime DayZero1900 = new(1899, 12, 31);
    private static readonly DateTime DayZero1904 = new(1904, 1, 1);

    public static string OfNumber(double number, NumberFormat format, bool countsFrom1904)
    {
        if (format == NumberFormat.Plain || !(Math.Abs(number) < MostDays))
        {
            return number.ToString(CultureInfo.InvariantCulture);
        }

        var span = TimeSpan.FromDays(number);
        if (format == NumberFormat.Elapsed || number < LongestClockDays)
        {
            return OfDuration(span);
        }

        // The 1900 system counts a 29 February 1900 that never was.
        return Stamp((countsFrom1904 ? DayZero1904 : DayZero1900.AddDays(-1)) + span);
    }

    /// <summary>A date, a time of day or a duration in ISO 8601; anything else stays as it is.</summary>
    public static string OfIso(string text)
    {
        if (text is ['P', ..] or ['-', 'P', ..])
        {
            return OfDuration(XmlConvert.ToTimeSpan(text));
        }

        bool hasDate = text is [_, _, _, _, '-', ..];
        string whole = hasDate ? text : $"1899-12-31T{text.TrimStart('T')}";

        // Cells have no time zone, though some programs end them with a Z.
        return DateTimeOffset.TryParse(
            whole,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var time
        )
            ? OfDate(time.DateTime)
            : text;
    }

    public static string OfDate(DateTime time)
    {
        if (time < DayZero1900)
        {
            return OfDuration(time.TimeOfDay);
        }

        var sinceDayZero = time - (time < DayZero1904 ? DayZero1900 : DayZero1904);
        return sinceDayZero.TotalDays < LongestClockDays ? OfDuration(sinceDayZero) : Stamp(time);
    }

    public static string OfDuration(TimeSpan span)
    {
        var length = Rounded(span.Duration());
        string sign = span < TimeSpan.Zero && length > TimeSpan.Zero ? "-" : "";
        return $@"{sign}{(long)length.TotalHours}:{length:mm\:ss}";
    }

    private static string Stamp(DateTime time) =>
        (time.Date + Rounded(time.TimeOfDay)).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    /// <summary>To the second: a serial number's drift, such as 14:29:59.99999, is no real time.</summary>
    private static TimeSpan Rounded(TimeSpan span) =>
        TimeSpan.FromSeconds((span.Ticks + (TimeSpan.TicksPerSecond / 2)) / TimeSpan.TicksPerSecond);
}
