using System.Globalization;
using System.Text.RegularExpressions;

namespace Carryover.Input.Tables;

/// <summary>
/// A time of day as written: up to 24:00, with its offset from UTC, or with the length of the interval that it labels.
/// </summary>
internal readonly record struct TimeOfDay(TimeSpan Time, int? OffsetMinutes = null, int? LabelMinutes = null);

internal static partial class TimeText
{
    private const int MinutesPerDay = Core.Time.Timeline.MinutesPerDay;
    private const int HalfDayMinutes = MinutesPerDay / 2;

    /// <summary>
    /// Reads 8:15, 8:15:30.5 PM, 0815, an hour as a number, a fraction of a day, an offset, or a label such as
    /// 08:00-08:15.
    /// </summary>
    /// <param name="text">Without any date.</param>
    /// <param name="dashIsLabel">
    /// Asked when 07:00-08:00 could be an hour's label or a time eight hours behind UTC.
    /// </param>
    public static TimeOfDay? Parse(string text, Func<bool> dashIsLabel)
    {
        if (Fraction().IsMatch(text))
        {
            double days = double.Parse(text.Replace(',', '.'), CultureInfo.InvariantCulture);
            return new(TimeSpan.FromSeconds(Math.Round(days * TimeSpan.SecondsPerDay)));
        }

        var match = Clock().Match(text);
        if (Of(match, out string rest) is not { } time)
        {
            return null;
        }

        if (rest.Length == 0)
        {
            return new(time);
        }

        var offset = Offset().Match(rest);
        if (LabelMinutes(time, match, rest) is { } label)
        {
            bool isOffset = offset.Success && (text[0] == 'T' || !dashIsLabel());
            if (!isOffset)
            {
                return new(label.Start, null, label.Minutes);
            }
        }

        return offset.Success ? new(time, OffsetMinutes(offset)) : null;
    }

    /// <summary>Z, UTC and GMT have no digits, and come out as 0.</summary>
    private static int OffsetMinutes(Match offset)
    {
        int minutes = (Int(offset, "h") * 60) + Int(offset, "m");
        return offset.Groups["sign"].Value == "+" ? minutes : -minutes;
    }

    private static (TimeSpan Start, int Minutes)? LabelMinutes(TimeSpan start, Match first, string rest)
    {
        var second = Clock().Match(Dash().Replace(rest, ""));
        if (!Dash().IsMatch(rest) || Of(second, out string after) is not { } end || after.Length > 0)
        {
            return null;
        }

        int minutes = (int)Math.Ceiling((end - start).TotalMinutes + MinutesPerDay) % MinutesPerDay;

        // In 1-2pm the half day is said once.
        if (second.Groups["half"].Success && !first.Groups["half"].Success && minutes > HalfDayMinutes)
        {
            start = TimeSpan.FromHours((start.TotalHours + 12) % 24);
            minutes -= HalfDayMinutes;
        }

        // An end such as 08:14 or 08:59:59 is the last moment of the interval.
        if (minutes % 5 == 4)
        {
            minutes++;
        }
        return Core.Time.Timeline.IsPeriodLength(minutes) ? (start, minutes) : null;
    }

    private static TimeSpan? Of(Match match, out string rest)
    {
        rest = match.Groups["rest"].Value;
        if (!match.Success)
        {
            return null;
        }

        int hour = Int(match, "h");
        var half = match.Groups["half"];
        if (half.Success)
        {
            if (hour > 12)
            {
                return null;
            }

            hour = (hour % 12) + (half.Value is "p" or "P" ? 12 : 0);
        }
        double seconds = match.Groups["s"].Success
            ? double.Parse(match.Groups["s"].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : 0;
        var time = new TimeSpan(hour, Int(match, "m"), 0) + TimeSpan.FromMilliseconds(Math.Round(seconds * 1000));
        return time <= TimeSpan.FromHours(24) ? time : null;
    }

    private static int Int(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(@"^(0[.,][0-9]+|[0-9]([.,][0-9]+)?E-0?[1-5])$")]
    private static partial Regex Fraction();

    [GeneratedRegex(
        @"^(?-i:T)?((?<h>[0-9]{1,2})[:h](?<m>[0-5][0-9])(:(?<s>[0-5][0-9]([.,][0-9]+)?))?"
            + @"|(?<h>[0-9]{2})(?<m>[0-5][0-9])(?<s>[0-5][0-9])"
            + @"|(?<h>[0-9]{1,2})(?<m>[0-5][0-9])|(?<h>[0-9]{1,2})([.,]0+|h)?)"
            + @"(?![0-9.,:])\s*((?<half>[ap])\.?\s?m\b\.?)?\s*(?<rest>.*)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Clock();

    [GeneratedRegex(@"^(-|–|—|to)\s*", RegexOptions.IgnoreCase)]
    private static partial Regex Dash();

    [GeneratedRegex(
        @"^(Z|UTC|GMT|(UTC|GMT)?(?<sign>[-+−])(?<h>0?[0-9]|1[0-4])(:?(?<m>00|30|45))?)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Offset();
}
