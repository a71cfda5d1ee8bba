using System.Globalization;
using System.Text.RegularExpressions;
using Carryover.Core;
using Carryover.Core.Queueing;
using Carryover.Core.Time;

namespace Carryover.Input.Settings;

/// <summary>The kinds of value that settings and flags hold.</summary>
internal static partial class Values
{
    public static double Number(this Node node, double least, double most) =>
        TryNumber(node.Text) is { } value && value >= least && value <= most
            ? value
            : throw node.Expected($"a number from {least:#,0.###} to {most:#,0.###}");

    public static int Whole(this Node node, int least, int most) =>
        TryNumber(node.Text) is { } value && value >= least && value <= most && double.IsInteger(value)
            ? (int)value
            : throw node.Expected($"a whole number from {least:N0} to {most:N0}");

    public static int? WaitingRoom(this Node node) => node.Is("none") ? null : node.Whole(0, Limits.WaitingRoom);

    public static long Seed(this Node node) =>
        long.TryParse(node.Text, CultureInfo.InvariantCulture, out long seed)
            ? seed
            : throw node.Expected("a whole number, such as 1");

    public static bool Flag(this Node node)
    {
        if (node.Is("true") || node.Is("yes"))
        {
            return true;
        }

        if (node.Is("false") || node.Is("no"))
        {
            return false;
        }

        throw node.Expected("true or false");
    }

    public static T Choice<T>(this Node node, IReadOnlyDictionary<string, T> choices) =>
        choices.TryGetValue(node.Text.ToLowerInvariant(), out var choice)
            ? choice
            : throw node.Expected($"one of {string.Join(", ", choices.Keys)}");

    /// <summary>30%, 0.3, or a bare 30 where that cannot be a fraction.</summary>
    public static double Share(this Node node, double least, double most, int example = 30) =>
        TryShare(node.Text) is { } share && share >= least && share <= most
            ? share
            : throw node.Expected(
                $"a share from {least * 100:0.#}% to {most * 100:0.#}%, such as {example}% or {example / 100.0}"
            );

    /// <summary>150% or 1.5.</summary>
    public static double Multiple(this Node node)
    {
        double? multiple = TryNumber(node.Text.TrimEnd('%')) / (node.Text.EndsWith('%') ? 100 : 1);
        if (multiple is null or < 0 or > 20)
        {
            throw node.Expected("a multiple up to 20, such as 150% or 1.5");
        }

        return multiple.Value;
    }

    /// <summary>A bare number is seconds.</summary>
    public static double Seconds(this Node node, double least = 0.001) =>
        TrySeconds(node.Text) is { } seconds && seconds >= least && seconds <= Limits.HandleSeconds
            ? seconds
            : throw node.Expected($"a duration {(least > 0 ? "above 0 and " : "")}up to 24h, such as 20s, 3m or 1h30m");

    public static int Minutes(this Node node, int least = 1) =>
        TryMinutes(node.Text) is { } minutes && minutes >= least
            ? minutes
            : throw node.Expected("whole minutes up to 24h, with a unit, such as 30m, 4h or 8h30m");

    public static int PeriodMinutes(this Node node) =>
        TryMinutes(node.Text) is { } minutes && Timeline.IsPeriodLength(minutes)
            ? minutes
            : throw node.Expected("a length up to 4h that divides a day, such as 15m, 30m or 1h");

    public static DateOnly Date(this Node node) =>
        DateOnly.TryParseExact(node.Text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        && date.Year is >= 1900 and < 2200
            ? date
            : throw node.Expected("a date from 1900 to 2199, such as 2027-01-04");

    public static ServiceTarget Target(this Node node)
    {
        string[] parts = node.Text.Split('/', StringSplitOptions.TrimEntries);
        if (parts.Length == 2)
        {
            double? share = TryShare(parts[0]);
            double? seconds = TrySeconds(parts[1]);
            if (share is > 0 and < 1 && seconds is <= Limits.HandleSeconds)
            {
                return new(share.Value, seconds.Value);
            }
        }

        throw node.Expected("a share below 100% and a wait, such as 80/20 (80% within 20 seconds) or 75/2m");
    }

    public static int? TryMinutes(string text)
    {
        // Only zero may go without a unit.
        if (TryNumber(text) is not (null or 0))
        {
            return null;
        }

        if (TrySeconds(text) is not { } seconds || seconds > Limits.HandleSeconds)
        {
            return null;
        }

        bool isWholeMinutes = Math.Abs(Math.IEEERemainder(seconds, 60)) < 1e-6;
        return isWholeMinutes ? (int)Math.Round(seconds / 60) : null;
    }

    /// <summary>Minutes from midnight, up to 24:00.</summary>
    public static int? TryClock(string text)
    {
        var match = Clock().Match(text);
        if (!match.Success)
        {
            return null;
        }

        int minute = (int.Parse(match.Groups[1].Value) * 60) + int.Parse(match.Groups[2].Value);
        return minute <= Timeline.MinutesPerDay ? minute : null;
    }

    /// <summary>The items of a list, each of which may hold several between commas.</summary>
    public static IEnumerable<Scalar> CommaSeparated(this Node node) =>
        node.Items.SelectMany(item => item.Text.Split(',').Select(part => new Scalar(item.Place, part)));

    public static string[] RangeParts(this Node node) => node.Text.Split(['-', '–'], StringSplitOptions.TrimEntries);

    private static double? TryNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;

    private static double? TryShare(string text)
    {
        double? value = TryNumber(text.TrimEnd('%'));
        return text.EndsWith('%') || value > 1 ? value / 100 : value;
    }

    public static double? TrySeconds(string text)
    {
        if (TryNumber(text) is { } bare)
        {
            return bare >= 0 ? bare : null;
        }

        var match = Duration().Match(text);
        return text.Length > 0 && match.Success ? (Part("h") * 3600) + (Part("m") * 60) + Part("s") : null;

        double Part(string unit) => TryNumber(match.Groups[unit].Value) ?? 0;
    }

    [GeneratedRegex(
        @"^((?<h>[0-9]{1,9}(\.[0-9]+)?) ?h(rs?|ours?)? ?)?"
            + @"((?<m>[0-9]{1,9}(\.[0-9]+)?) ?m(ins?|inutes?)? ?)?"
            + @"((?<s>[0-9]{1,9}(\.[0-9]+)?) ?s(ecs?|econds?)?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Duration();

    [GeneratedRegex("^([0-9]{1,2}):([0-5][0-9])$")]
    private static partial Regex Clock();
}
