using Carryover.Core.Time;

namespace Carryover.Planning.Rosters.Checking;

/// <summary>The real time between somebody's shifts.</summary>
internal static class RestRules
{
    // So much of a weekly rest has to lie in the week that it serves.
    private const int LeastMinutesInTheWeek = 24 * 60;

    public static IEnumerable<Fault> Overlap(PersonShifts work)
    {
        foreach (var (before, after) in work.Successions().Where(pair => pair.After.Start <= pair.Before.End))
        {
            string how = after.Start == before.End ? "starts just as" : "starts before";
            yield return new(
                after.Day,
                $"{Fault.Times(work.Timeline, after.Shift)} {how} {Fault.Times(work.Timeline, before.Shift)} ends"
            );
        }
    }

    public static IEnumerable<Fault> Rest(PersonShifts work)
    {
        if (work.Contract.RestMinutes is not { } least)
        {
            yield break;
        }

        foreach (var (before, after) in work.Successions())
        {
            int rest = Math.Max(0, after.Start - before.End);
            if (rest < least)
            {
                yield return new(
                    after.Day,
                    $"{Fault.Hours(rest)} between {Fault.Moment(work.Timeline, before.End)} and "
                        + $"{Fault.Moment(work.Timeline, after.Start)}; {Fault.Hours(least)} are needed"
                );
            }
        }
    }

    public static IEnumerable<Fault> WeeklyRest(PersonShifts work)
    {
        if (work.Contract.WeeklyRestMinutes is not { } least)
        {
            yield break;
        }

        var weeks = work.Site.Weeks;
        var weekBefore = weeks[0] with { FirstDay = weeks[0].FirstDay - RosterWeek.Days };
        foreach (var week in weeks.Where(week => week.EndDay <= work.Timeline.Days).Prepend(weekBefore))
        {
            int longest = LongestRest(work.All, week, work.Timeline, least);
            if (longest < least && LongestRest(work.Earlier, week, work.Timeline, least) >= least)
            {
                string found = longest > 0 ? $"the longest rest is {Fault.Hours(longest)}" : "no rest is long enough";
                yield return new(
                    Math.Max(0, week.FirstDay),
                    $"{found} in the week from {work.DateOf(week.FirstDay):ddd d MMM}; {Fault.Hours(least)} are needed"
                );
            }
        }
    }

    /// <summary>Among the rests that lie far enough in the week to count for it; 0 if none does.</summary>
    private static int LongestRest(WorkedShift[] shifts, RosterWeek week, Timeline timeline, int needed)
    {
        const int WithoutEnd = int.MaxValue / 2;
        int weekStart = timeline.MinuteOf(week.FirstDay, 0);
        int weekEnd = timeline.MinuteOf(week.EndDay, 0);
        int longest = 0;
        int from = -WithoutEnd;
        foreach (var worked in shifts)
        {
            Consider(from, worked.Start);
            from = Math.Max(from, worked.End);
        }

        Consider(from, WithoutEnd);
        return longest;

        void Consider(int start, int end)
        {
            if (Math.Min(end, weekEnd) - Math.Max(start, weekStart) >= Math.Min(needed, LeastMinutesInTheWeek))
            {
                longest = Math.Max(longest, end - start);
            }
        }
    }
}
