using Carryover.Core.Time;

namespace Carryover.Planning.Shifts;

/// <summary>Counts the people that some shifts provide, minute by minute.</summary>
internal static class Headcount
{
    /// <summary>The fewest people at work and off break in any minute of each period; 0 where not counted.</summary>
    public static int[] OnDuty(IEnumerable<ScheduledShift> shifts, int periodMinutes, bool[] counted)
    {
        int minutes = counted.Length * periodMinutes;
        var change = new int[minutes + 1];
        foreach (var shift in shifts)
        {
            Add(shift.StartMinute, shift.EndMinute, shift.Count);
            foreach (var rest in shift.Breaks)
            {
                Add(rest.StartMinute, rest.EndMinute, -shift.Count);
            }
        }

        var onDuty = new int[counted.Length];
        int present = 0;
        for (int period = 0; period < onDuty.Length; period++)
        {
            int fewest = int.MaxValue;
            foreach (int step in change.AsSpan(period * periodMinutes, periodMinutes))
            {
                present += step;
                fewest = Math.Min(fewest, present);
            }

            onDuty[period] = counted[period] ? fewest : 0;
        }

        return onDuty;

        void Add(int from, int to, int people)
        {
            change[Math.Clamp(from, 0, minutes)] += people;
            change[Math.Clamp(to, 0, minutes)] -= people;
        }
    }

    /// <summary>The people on shift throughout each period, on a break or not.</summary>
    public static int[] OnShift(IEnumerable<ScheduledShift> shifts, Timeline timeline) =>
        OnDuty(
            shifts.Select(shift => shift with { Breaks = [] }),
            timeline.PeriodMinutes,
            [.. Enumerable.Repeat(true, timeline.Count)]
        );

    /// <summary>The periods throughout which one person of a shift is on duty.</summary>
    public static IEnumerable<int> PeriodsOf(ScheduledShift shift, Timeline timeline)
    {
        int length = timeline.PeriodMinutes;
        int end = Math.Min(timeline.Count, shift.EndMinute / length);
        for (int period = Math.Max(0, (shift.StartMinute + length - 1) / length); period < end; period++)
        {
            if (!IsOnBreak(shift, period * length, (period + 1) * length))
            {
                yield return period;
            }
        }
    }

    private static bool IsOnBreak(ScheduledShift shift, int from, int to)
    {
        foreach (var rest in shift.Breaks)
        {
            if (rest.StartMinute < to && from < rest.EndMinute)
            {
                return true;
            }
        }

        return false;
    }
}
