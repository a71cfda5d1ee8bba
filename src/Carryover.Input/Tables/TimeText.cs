using System.Globalization;
using System.Text.RegularExpressions;

namespace Carryover.Input.Tables;

/// <summary>A time of day as written: up to 24:00, with its offset from UTC, or with the length of the interval that it labels.</summary>
internal readonly record struct TimeOfDay(TimeSpan Time, int? OffsetMinutes = null, int? LabelMinutes = null);

internal static partial class TimeText
{
    /// <summary>Reads 8:15, 8:15:30.5 PM, 0815, an hour as a number, a fraction of a day, an offset, or a label such as 08:00-08:15.</summary>
    /// <param name="text">Without any date.</param>
    /// <param name="dashIsLabel">Asked when 07:00-08:00 could be an hour's label or a time eight hours behind UTC.</param>
    public static TimeOfDay? Parse(string text, Func<bool> dashIsLabel)
    {
        if (Fraction().IsMatch(text))
        {
            return new(
                TimeSpan.FromSeconds(
                    Math.Round(double.Parse(text.Replace(',', '.'), CultureInfo.InvariantCulture) * 86_400)
                )
            );
        }

        var match = Clock().Match(text);
        if (Of(match, out string rest) is not { } time)
        {
            return null;
        }

        var (label, offset) = (LabelMinutes(time, match, rest), Offset().Match(rest));
        return rest.Length == 0 ? new(time)
            : label is not null && !(offset.Success && (text[0] == 'T' || !dashIsLabel()))
                ? new(label.Value.Start, null, label.Value.Minutes)
            : !offset.Success ? null
            : new(
                time,
                offset.Groups["h"].Success
                    ? (offset.Groups["sign"].Value == "+" ? 1 : -1) * ((Int(offset, "h") * 60) + Int(offset, "m"))
                    : 0
            );
    }

    private static (TimeSpan Start, int Minutes)? LabelMinutes(TimeSpan start, Match first, string rest)
    {
        var second = Clock().Match(Dash().Replace(rest, ""));
        if (!Dash().IsMatch(rest) || Of(second, out string after) is not { } end || after.Length > 0)
        {
            return null;
        }

        // An end such as 08:14 or 08:59:59 is the last moment of the interval, and in 1-2pm the half day is said once.
        int minutes = (int)Math.Ceiling((end - start).TotalMinutes + 1440) % 1440;
        bool sharesHalfDay = second.Groups["half"].Success && !first.Groups["half"].Success && minutes > 720;
        (start, minutes) = sharesHalfDay
            ? (TimeSpan.FromHours((start.TotalHours + 12) % 24), minutes - 720)
            : (start, minutes);
        minutes += minutes % 5 == 4 ? 1 : 0;
        return Core.Time.Timeline.IsPeriodLength(minutes) ? (start, minutes) : null;
    }

    private static TimeSpan? Of(Match match, out string rest)
    {
        rest = match.Groups["rest"].Value;
        if (!match.Success)
        {
            return null;
        }

        var (hour, half) = (Int(match, "h"), match.Groups["half"]);
        double seconds = match.Groups["s"].Success
            ? double.Parse(match.Groups["s"].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : 0;
        var time =
            new TimeSpan(half.Success ? (hour % 12) + (half.Value is "p" or "P" ? 12 : 0) : hour, Int(match, "m"), 0)
            + TimeSpan.FromMilliseconds(Math.Round(seconds * 1000));
        return time <= TimeSpan.FromHours(24) && !(half.Success && hour > 12) ? time : null;
    }

    private static int Int(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(@"^(0[.,][0-9]+|[0-9]([.,][0-9]+)?E-0?[1-5])$")]
    private static partial Regex Fraction();

    [GeneratedRegex(
        @"^(?-i:T)?((?<h>[0-9]{1,2})[:h](?<m>[0-5][0-9])(:(?<s>[0-5][0-9]([.,][0-9]+)?))?|(?<h>[0-9]{2})(?<m>[0-5][0-9])(?<s>[0-5][0-9])|(?<h>[0-9]{1,2})(?<m>[0-5][0-9])|(?<h>[0-9]{1,2})([.,]0+|h)?)(?![0-9.,:])\s*((?<half>[ap])\.?\s?m\b\.?)?\s*(?<rest>.*)$",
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
