using Carryover.Core.Time;

namespace Carryover.Input.Settings;

/// <summary>Reads <c>open</c>.</summary>
internal static class HoursSetting
{
    /// <summary>
    /// Hours for every day, or a block by weekday in which a day left out is closed and a later line beats an earlier.
    /// </summary>
    public static Dictionary<DayOfWeek, OpenStretch[]> Weekly(Node node)
    {
        var weekly = Enum.GetValues<DayOfWeek>().ToDictionary(day => day, _ => node is MapNode ? [] : Stretches(node));
        foreach (var (days, hours) in node is MapNode ? node.Entries : [])
        {
            foreach (
                var day in days
                    .Text.Split(',', StringSplitOptions.TrimEntries)
                    .SelectMany(part => Weekdays(days with { Value = part }))
            )
            {
                weekly[day] = Stretches(hours);
            }
        }

        return weekly.Where(day => day.Value is not null).ToDictionary(day => day.Key, day => day.Value!);
    }

    /// <summary>Null for <c>from-history</c>.</summary>
    public static OpenStretch[]? Stretches(Node node) =>
        node.Is("from-history") ? null
        : node.Is("closed") ? []
        : node.Is("24h") || node.Is("24/7") || node.Is("always") ? [new(0, Timeline.MinutesPerDay)]
        : node.IsBlank ? throw node.Expected("hours such as 09:00-17:30, 24h or closed")
        :
        [
            .. node.Items.SelectMany(item =>
                item.Text.Split(',').Select(part => Stretch(new Scalar(item.Place, part)))
            ),
        ];

    private static OpenStretch Stretch(Node node) =>
        node.RangeParts() is [var first, var last]
        && Values.TryClock(first) is < Timeline.MinutesPerDay and var from
        && Values.TryClock(last) is { } to
            ? new(from, to > from ? to : to + Timeline.MinutesPerDay)
            : throw node.Expected("hours such as 09:00-17:30 or 22:00-06:00, a list of them, 24h or closed");

    private static IEnumerable<DayOfWeek> Weekdays(Node node)
    {
        DayOfWeek?[] ends =
        [
            .. node.RangeParts()
                .Select(name =>
                    Enum.GetValues<DayOfWeek>()
                        .Cast<DayOfWeek?>()
                        .FirstOrDefault(day =>
                            name.Length >= 3 && $"{day}".StartsWith(name, StringComparison.OrdinalIgnoreCase)
                        )
                ),
        ];
        return ends.Length <= 2 && ends[0] is { } first && ends[^1] is { } last
            ? Enumerable.Range((int)first, ((last - first + 7) % 7) + 1).Select(day => (DayOfWeek)(day % 7))
            : throw node.Expected("a weekday or a range of them, such as sat or mon-fri");
    }
}
