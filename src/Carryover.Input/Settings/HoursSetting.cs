using Carryover.Core.Time;

namespace Carryover.Input.Settings;

/// <summary>Reads <c>open</c>, and the times of other settings, which are written like it.</summary>
internal static class HoursSetting
{
    private const string Holiday = "holiday";
    private const int ShortestDayName = 3;

    /// <summary>
    /// Hours for every day, or a block by weekday in which a day left out is closed and a later line beats an earlier.
    /// Days that follow the history are left out.
    /// </summary>
    public static Dictionary<DayOfWeek, OpenStretch[]> Weekly(Node node)
    {
        var weekly = Enum.GetValues<DayOfWeek>().ToDictionary(day => day, _ => node is MapNode ? [] : Stretches(node));
        foreach (var (days, hours) in node is MapNode ? node.Entries : [])
        {
            foreach (var day in Weekdays(days))
            {
                weekly[day] = Stretches(hours);
            }
        }

        return weekly.Where(day => day.Value is not null).ToDictionary(day => day.Key, day => day.Value!);
    }

    /// <summary>As <see cref="Weekly"/>, with holidays as a further day.</summary>
    public static WeeklyTimes When(Node node)
    {
        OpenStretch[]? onHolidays = null;
        List<(Scalar, Node)> byWeekday = [];
        foreach (var (days, hours) in node is MapNode ? node.Entries : [])
        {
            var names = days.CommaSeparated().ToLookup(name => name.Is(Holiday));
            onHolidays = names.Contains(true) ? Stretches(hours) : onHolidays;
            byWeekday.AddRange(names[false].Select(name => (name, hours)));
        }

        var weekly = Weekly(node is MapNode ? new MapNode(node.Place, byWeekday) : node);
        if (weekly.Count < 7)
        {
            throw node.Error("from-history applies only to 'open'; give the hours, such as 08:00-10:00");
        }

        return new(weekly, onHolidays);
    }

    /// <summary>Null for <c>from-history</c>.</summary>
    public static OpenStretch[]? Stretches(Node node)
    {
        if (node.Is("from-history"))
        {
            return null;
        }

        if (node.Is("closed"))
        {
            return [];
        }

        if (node.Is("24h") || node.Is("24/7") || node.Is("always"))
        {
            return [new(0, Timeline.MinutesPerDay)];
        }

        if (node.IsBlank)
        {
            throw node.Expected("hours such as 09:00-17:30, 24h or closed");
        }

        return [.. node.CommaSeparated().Select(Stretch)];
    }

    /// <summary>Such as sat, mon-fri, or a list of those.</summary>
    public static DayOfWeek[] Weekdays(Node node) => [.. node.CommaSeparated().SelectMany(WeekdayRange).Distinct()];

    /// <summary>A single weekday.</summary>
    public static DayOfWeek OneWeekday(Node node) =>
        Weekday(node.Text) ?? throw node.Expected("a weekday, such as mon or sun");

    private static OpenStretch Stretch(Node node)
    {
        if (
            node.RangeParts() is [var first, var last]
            && Values.TryClock(first) is < Timeline.MinutesPerDay and var from
            && Values.TryClock(last) is { } to
        )
        {
            return new(from, to > from ? to : to + Timeline.MinutesPerDay);
        }

        throw node.Expected("hours such as 09:00-17:30 or 22:00-06:00, a list of them, 24h or closed");
    }

    private static IEnumerable<DayOfWeek> WeekdayRange(Node node)
    {
        string[] ends = node.RangeParts();
        if (ends.Length > 2 || Weekday(ends[0]) is not { } first || Weekday(ends[^1]) is not { } last)
        {
            throw node.Expected("a weekday or a range of them, such as sat or mon-fri");
        }

        return Enumerable.Range((int)first, ((last - first + 7) % 7) + 1).Select(day => (DayOfWeek)(day % 7));
    }

    private static DayOfWeek? Weekday(string name)
    {
        var matches = Enum.GetValues<DayOfWeek>()
            .Where(day => $"{day}".StartsWith(name, StringComparison.OrdinalIgnoreCase));
        return name.Length >= ShortestDayName ? matches.Cast<DayOfWeek?>().FirstOrDefault() : null;
    }
}
