using System.Text.Json.Serialization;
using Carryover.Core;
using Carryover.Core.Time;

namespace Carryover.Planning.Shifts;

/// <summary>A break that every shift of a type takes.</summary>
/// <param name="LengthMinutes">1 or more.</param>
/// <param name="EarliestAfterMinutes">The earliest start, from the start of the shift.</param>
/// <param name="LatestAfterMinutes">The latest start, from the start of the shift.</param>
/// <param name="Paid">Whether the break counts as paid time.</param>
public sealed record BreakRule(int LengthMinutes, int EarliestAfterMinutes, int LatestAfterMinutes, bool Paid = false);

/// <summary>The wall-clock times at which a shift may start, in minutes from midnight.</summary>
/// <param name="FromMinute">The first: 0 to 1439.</param>
/// <param name="ToMinute">The last: less than a day after the first. Past 1440 it lies in the next day.</param>
public readonly record struct StartWindow(int FromMinute, int ToMinute);

/// <summary>A kind of shift that a site can use.</summary>
/// <param name="Name">Shown in the schedule; unique within a site.</param>
/// <param name="LengthMinutes">From start to end, breaks included: 1 minute to a day.</param>
public sealed record ShiftType(string Name, int LengthMinutes)
{
    /// <summary>Shifts of 4, 6 and 8 hours without breaks, starting at any period.</summary>
    public static IReadOnlyList<ShiftType> Defaults { get; } = [new("4h", 240), new("6h", 360), new("8h", 480)];

    /// <summary>From start to end, breaks included.</summary>
    public int LengthMinutes { get; } = Require.InRange(LengthMinutes, 1, Timeline.MinutesPerDay);

    /// <summary>When it may start. By default, whenever that keeps it within the opening hours.</summary>
    public StartWindow? Start { get; init; }

    /// <summary>Minutes between possible starts. Default: one period.</summary>
    public int? EveryMinutes { get; init; }

    /// <summary>Its breaks, in the order that they are taken. Default: none.</summary>
    public IReadOnlyList<BreakRule> Breaks { get; init; } = [];

    /// <summary>The most that may start on one day. Default: no limit.</summary>
    public int? MaxPerDay { get; init; }

    /// <summary>The cost of one shift. Default: its paid hours times the wage.</summary>
    public double? Cost { get; init; }

    /// <summary>The fewest that start on each day on which it can be worked.</summary>
    [JsonInclude]
    internal int MinPerDay { get; init; }

    /// <summary>The weekdays on which it may start; null for all.</summary>
    [JsonInclude]
    internal DayOfWeek[]? Days { get; init; }

    /// <summary>The least time from the end of one break to the start of the next.</summary>
    [JsonInclude]
    internal int BetweenBreaksMinutes { get; init; }

    /// <summary>The shifts that one person may not work on the day after this one.</summary>
    [JsonInclude]
    internal string[] NeverFollowedBy { get; init; } = [];

    internal int UnpaidMinutes => Breaks.Where(rule => !rule.Paid).Sum(rule => rule.LengthMinutes);

    /// <summary>Before any rate of pay for its hours.</summary>
    internal double PlainCost(int realMinutes, double wage) => Cost ?? ((realMinutes - UnpaidMinutes) * wage / 60);

    /// <summary>What makes this type impossible to work, if anything.</summary>
    internal string? Fault()
    {
        if (EveryMinutes < 1 || MaxPerDay < 0 || Cost is not (null or (>= 0 and <= 1e9)) || !HasValidWindow())
        {
            return "its start window, start interval, limit or cost is out of range";
        }

        if (MinPerDay > MaxPerDay)
        {
            return $"its min of {MinPerDay} and its max of {MaxPerDay} cannot both hold";
        }

        if (!BreaksFit(gapMinutes: 0))
        {
            return "its breaks must be listed in order, each with room to start after the one before has ended";
        }

        if (!BreaksFit(BetweenBreaksMinutes))
        {
            return $"its between_breaks of {BetweenBreaksMinutes}m and its breaks' windows ('after') cannot both hold";
        }

        if (Breaks.Any(rule => rule.LatestAfterMinutes + rule.LengthMinutes > LengthMinutes))
        {
            return "a break could end after the shift does";
        }

        return Breaks.Sum(rule => rule.LengthMinutes) < LengthMinutes ? null : "its breaks leave no time to work";
    }

    private bool HasValidWindow() =>
        Start is not var (from, to)
        || (from is >= 0 and < Timeline.MinutesPerDay && to - from is >= 0 and < Timeline.MinutesPerDay);

    private bool BreaksFit(int gapMinutes)
    {
        int free = 0;
        foreach (var rule in Breaks)
        {
            free = Math.Max(free, rule.EarliestAfterMinutes);
            if (rule.LengthMinutes < 1 || rule.EarliestAfterMinutes < 0 || free > rule.LatestAfterMinutes)
            {
                return false;
            }

            free += rule.LengthMinutes + gapMinutes;
        }

        return true;
    }
}
