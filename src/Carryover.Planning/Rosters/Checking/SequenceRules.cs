using Carryover.Core.Text;
using Carryover.Core.Time;

namespace Carryover.Planning.Rosters.Checking;

/// <summary>How somebody's days follow each other.</summary>
internal static class SequenceRules
{
    public static IEnumerable<Fault> OneShiftADay(PersonShifts work) =>
        work
            .Planned.CountBy(worked => worked.Day)
            .Where(day => day.Value > 1)
            .Select(day => new Fault(day.Key, $"{day.Value} shifts start on this day; the most is 1"));

    public static IEnumerable<Fault> DaysRunning(PersonShifts work)
    {
        if (work.Contract.DaysRunning is not var (least, most))
        {
            yield break;
        }

        foreach (var run in RunsOf(work, isWorked: true))
        {
            if (run.Length > most && run.EndDay > 0)
            {
                yield return new(
                    Math.Max(0, run.FirstDay + most.Value),
                    $"{Describe(run, "worked", work)}; the most is {most}"
                );
            }

            if (run.Length < least && IsHeldToALeast(run, work))
            {
                string detail = $"{Describe(run, "worked", work)}; the least is {least}";
                yield return new(Math.Max(0, run.FirstDay), detail, IsOfALeast: true);
            }
        }
    }

    public static IEnumerable<Fault> DaysOffRunning(PersonShifts work)
    {
        if (work.Contract.DaysOffRunning is not { } least)
        {
            yield break;
        }

        foreach (var run in RunsOf(work, isWorked: false).Where(run => run.Length < least && IsHeldToALeast(run, work)))
        {
            // More shifts could close the gap, unless some of it is past.
            string detail = $"{Describe(run, "off", work)}; the least is {least}";
            yield return new(Math.Max(0, run.FirstDay), detail, IsOfALeast: run.FirstDay >= 0);
        }
    }

    public static IEnumerable<Fault> NeverFollowedBy(PersonShifts work)
    {
        var byDay = work.Planned.ToLookup(worked => worked.Day);
        foreach (var before in work.All)
        {
            var type = work.Site.Settings.Shifts.FirstOrDefault(type => type.Name == before.Shift.Type);
            foreach (var (day, shift) in byDay[before.Day + 1])
            {
                if (type is not null && type.NeverFollowedBy.Contains(shift.Type))
                {
                    yield return new(day, $"'{shift.Type}' may not follow on the day after '{type.Name}'");
                }
            }
        }
    }

    public static IEnumerable<Fault> StartSpread(PersonShifts work)
    {
        if (work.Contract.StartSpreadMinutes is not { } most)
        {
            yield break;
        }

        foreach (var week in work.Site.Weeks)
        {
            var shifts = work.In(week);
            int spread = SpreadOf(shifts);
            if (spread > most && spread > SpreadOf(Array.FindAll(shifts, worked => worked.IsEarlier)))
            {
                yield return new(
                    Math.Max(0, week.FirstDay),
                    $"{Fault.Hours(spread)} between the starts on "
                        + $"{Fault.Moment(work.Timeline, shifts.MinBy(TimeOfDay).Start)} and "
                        + $"{Fault.Moment(work.Timeline, shifts.MaxBy(TimeOfDay).Start)}; "
                        + $"the most is {Fault.Hours(most)}"
                );
            }
        }

        int TimeOfDay(WorkedShift worked) => (int)work.Timeline.LocalAt(worked.Start).TimeOfDay.TotalMinutes;

        int SpreadOf(WorkedShift[] shifts) => shifts.Length == 0 ? 0 : shifts.Max(TimeOfDay) - shifts.Min(TimeOfDay);
    }

    private static IEnumerable<Run> RunsOf(PersonShifts work, bool isWorked)
    {
        int first = work.Site.FirstKnownDay;
        var worked = work.All.Select(shift => shift.Day).ToHashSet();
        return Runs.Where(work.Timeline.Days - first, index => worked.Contains(first + index) == isWorked)
            .Select(run => new Run(first + run.From, first + run.To));
    }

    /// <summary>Both of its ends are known, and the plan could have made it longer.</summary>
    private static bool IsHeldToALeast(Run run, PersonShifts work) =>
        run.FirstDay > work.Site.FirstKnownDay && run.EndDay < work.Timeline.Days && run.EndDay >= 0;

    private static string Describe(Run run, string kind, PersonShifts work) =>
        $"{Words.Count(run.Length, "day")} {kind} in a row from {work.DateOf(run.FirstDay):ddd d MMM}";

    private readonly record struct Run(int FirstDay, int EndDay)
    {
        public int Length => EndDay - FirstDay;
    }
}
