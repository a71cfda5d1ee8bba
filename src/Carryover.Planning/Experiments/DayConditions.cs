using Carryover.Core.Forecasting;

namespace Carryover.Planning.Experiments;

/// <summary>What befalls a schedule on the day, in one cell of an experiment.</summary>
internal sealed record DayConditions
{
    /// <summary>The chance that a person misses a shift.</summary>
    public double Absence { get; init; }

    public bool IsAdjusted { get; init; }

    /// <summary>Times of day, in order; null for a quarter and a half of the way through the opening hours.</summary>
    public int[]? AdjustAt { get; init; }

    /// <summary>Scales the simulation behind each decision.</summary>
    public double Effort { get; init; } = 1;

    public bool IsAsPlanned() => Absence == 0 && !IsAdjusted;

    /// <summary>The minutes of one day's timeline at which it is adjusted, while it has open periods to come.</summary>
    public int[] MomentsOn(Forecast day)
    {
        var timeline = day.Timeline;
        int[] openStarts =
        [
            .. Enumerable
                .Range(0, timeline.Count)
                .Where(period => day.Open[period])
                .Select(period => period * timeline.PeriodMinutes),
        ];
        if (!IsAdjusted || openStarts.Length == 0)
        {
            return [];
        }

        var moments = AdjustAt?.Select(time => timeline.MinuteOf(0, time))
            ?? [openStarts[openStarts.Length / 4], openStarts[openStarts.Length / 2]];
        return [.. moments.Where(moment => moment <= openStarts[^1]).Distinct()];
    }
}
