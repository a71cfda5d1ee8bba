using Carryover.Planning.Rosters;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Tests.Rosters;

/// <summary>
/// Shifts and sites in few words. Days count from <see cref="Made.Monday"/>, unless a first is given.
/// </summary>
internal static class Written
{
    public const int Hour = 60;

    /// <summary>Such as "0 09:00-17:00", "-1 22:00-06:00 night" or "2 09:00-17:30 full 12:00-12:30".</summary>
    public static GivenShift Shift(string text, DateOnly? firstDay = null)
    {
        string[] words = text.Split(' ');
        var midnight = (firstDay ?? Made.Monday).AddDays(int.Parse(words[0])).ToDateTime(TimeOnly.MinValue);
        var (start, end) = Stretch(words[1], midnight);
        GivenBreak[] breaks = [.. words.Skip(3).Select(times => Stretch(times, start.Time))];
        return new(words.ElementAtOrDefault(2) ?? "", start, end, breaks, Count: 1, PaidHours: null);
    }

    /// <summary>Eight hours from 09:00 on each.</summary>
    public static string[] Days(params int[] days) => Array.ConvertAll(days, day => $"{day} 09:00-17:00");

    public static TimeOff DayOff(int day, double paidHours = 0)
    {
        var midnight = Made.Monday.AddDays(day).ToDateTime(TimeOnly.MinValue);
        return new(new(midnight), new(midnight.AddDays(1)), paidHours);
    }

    public static Person WithFixed(this Person person, params string[] shifts) =>
        person with
        {
            Fixed = Array.ConvertAll(shifts, shift => Shift(shift)),
        };

    public static ScheduledShift[] Place(this RosterSite site, params string[] shifts) =>
        Array.ConvertAll(shifts, shift => site.Place(Shift(shift, site.Timeline.FirstDay)));

    /// <summary>The first such times from a moment on.</summary>
    private static GivenBreak Stretch(string times, DateTime from)
    {
        var start = Next(times[..5], from);
        return new(new(start), new(Next(times[6..], start)));

        static DateTime Next(string time, DateTime from)
        {
            var sameDay = from.Date + TimeSpan.Parse(time);
            return sameDay < from ? sameDay.AddDays(1) : sameDay;
        }
    }
}
