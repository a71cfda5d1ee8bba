using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Planning.Shifts;

namespace Carryover.Input.Settings;

/// <summary>Reads <c>shifts</c>.</summary>
internal static class ShiftsSetting
{
    public const string Key = "shifts";

    private const string FollowersKey = "never_followed_by";
    private const int MostTypes = 100,
        MostBreaks = 12;

    public static IReadOnlyList<ShiftType> Read(Node node)
    {
        if (node.Is("none") || node.Is("default"))
        {
            return node.Is("none") ? [] : ShiftType.Defaults;
        }

        List<Node> items = node is Scalar list
            ? [.. list.Text.Split(',').Select(length => list with { Value = length })]
            : [.. node.Items];
        if (items.Count is 0 or > MostTypes)
        {
            throw node.Error($"lists {items.Count} shifts; expected 1 to {MostTypes}, or none");
        }

        List<ShiftType> types = [];
        foreach (var item in items)
        {
            var type =
                item is MapNode ? Type(item)
                : Values.TryMinutes(item.Text) is > 0 and var minutes ? new ShiftType(item.Text, minutes)
                : throw item.Expected(
                    "none, default, lengths such as 4h,8h, "
                        + "or in a settings file a list of shifts such as {name: full, length: 8h}"
                );
            if (
                (
                    types.Exists(other => other.Name == type.Name)
                        ? "another shift has this name; give each its own"
                        : type.Fault()
                ) is
                { } fault
            )
            {
                throw item.Error($"shift {InputException.Quote(type.Name)}: {fault}");
            }

            types.Add(type);
        }

        return types;
    }

    /// <summary>The names under <c>never_followed_by</c>, to be checked once all shifts are known.</summary>
    public static IEnumerable<Node> FollowersNamed(Node node) =>
        node
            .Items.OfType<MapNode>()
            .SelectMany(shift => shift.Entries)
            .Where(entry => entry.Key.Text == FollowersKey)
            .SelectMany(entry => entry.Value.Items);

    private static ShiftType Type(Node node)
    {
        var keys = node.Keyed(
            "name",
            "length",
            "start",
            "every",
            "days",
            "breaks",
            "between_breaks",
            "min",
            "max",
            "cost",
            FollowersKey
        );
        var length = keys.GetValueOrDefault("length")
            ?? throw node.Error("a shift needs a length, such as 'length: 8h'");
        var breaks = keys.GetValueOrDefault("breaks")?.Items ?? [];
        return new((keys.GetValueOrDefault("name") ?? length).Text, length.Minutes())
        {
            Start = keys.TryGetValue("start", out var start) ? Window(start) : null,
            EveryMinutes = keys.GetValueOrDefault("every")?.Minutes(),
            Breaks =
                breaks.Count <= MostBreaks
                    ? [.. breaks.Select(Break).OrderBy(rule => rule.EarliestAfterMinutes)]
                    : throw node.Error($"a shift may have up to {MostBreaks} breaks"),
            MaxPerDay = keys.GetValueOrDefault("max")?.Whole(0, Limits.Staff),
            MinPerDay = keys.GetValueOrDefault("min")?.Whole(0, Limits.Staff) ?? 0,
            Days = keys.TryGetValue("days", out var days) ? HoursSetting.Weekdays(days) : null,
            BetweenBreaksMinutes = keys.GetValueOrDefault("between_breaks")?.Minutes(least: 0) ?? 0,
            Cost = keys.GetValueOrDefault("cost")?.Number(0, 1e9),
            NeverFollowedBy = [.. (keys.GetValueOrDefault(FollowersKey)?.Items ?? []).Select(name => name.Text)],
        };
    }

    private static StartWindow Window(Node node) =>
        node.RangeParts() is { Length: <= 2 } parts
        && Values.TryClock(parts[0]) is < Timeline.MinutesPerDay and var from
        && Values.TryClock(parts[^1]) is { } to
            ? new(from, Math.Min(to >= from ? to : to + Timeline.MinutesPerDay, from + Timeline.MinutesPerDay - 1))
            : throw node.Expected("a time or a window, such as 09:00 or 06:00-15:30");

    private static BreakRule Break(Node node)
    {
        var keys = node.Keyed("length", "after", "paid");
        if (!keys.TryGetValue("length", out var length) || !keys.TryGetValue("after", out var after))
        {
            throw node.Error("a break needs a length and a window, such as {length: 30m, after: 3h-5h}");
        }

        return
            after.RangeParts() is { Length: <= 2 } parts
            && Values.TryMinutes(parts[0]) is { } earliest
            && Values.TryMinutes(parts[^1]) is { } latest
            && earliest <= latest
            ? new(length.Minutes(), earliest, latest, keys.GetValueOrDefault("paid")?.Flag() ?? false)
            : throw after.Expected("how long after the shift's start the break may begin, such as 4h or 3h-5h");
    }
}
