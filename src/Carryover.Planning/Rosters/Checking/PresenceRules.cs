using Carryover.Core.Time;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Rosters.Checking;

/// <summary>When somebody has to work, and when they cannot.</summary>
internal static class PresenceRules
{
    public static IEnumerable<Fault> Pinned(PersonShifts work)
    {
        foreach (var given in work.Person.Fixed)
        {
            int day = work.Site.DayOf(given);
            if (day < 0 || day >= work.Timeline.Days)
            {
                continue;
            }

            var pinned = work.Site.Place(given);
            if (!Array.Exists(work.Planned, worked => IsThePinned(worked.Shift, pinned, given.Name)))
            {
                yield return new(
                    day,
                    $"the pinned shift {Fault.Times(work.Timeline, pinned)} is missing",
                    IsOfALeast: true
                );
            }
        }
    }

    public static IEnumerable<Fault> From(PersonShifts work) =>
        work
            .Planned.Where(worked => work.DateOf(worked.Day) < work.Person.From)
            .Select(worked => new Fault(worked.Day, $"a shift before their first day, {work.Person.From:yyyy-MM-dd}"));

    public static IEnumerable<Fault> Until(PersonShifts work) =>
        work
            .Planned.Where(worked => work.DateOf(worked.Day) > work.Person.Until)
            .Select(worked => new Fault(worked.Day, $"a shift after their last day, {work.Person.Until:yyyy-MM-dd}"));

    public static IEnumerable<Fault> TimeOff(PersonShifts work)
    {
        foreach (var off in work.Person.TimeOff)
        {
            int start = off.Start.MinuteOn(work.Timeline, daysLater: 0);
            int end = off.End.MinuteOn(work.Timeline, daysLater: 0);
            foreach (var worked in work.Planned)
            {
                int overlap = Math.Min(end, worked.End) - Math.Max(start, worked.Start);
                if (overlap > 0)
                {
                    string times = Fault.Times(work.Timeline, worked.Shift);
                    yield return new(worked.Day, $"{times} overlaps their time off by {Fault.Hours(overlap)}");
                }
            }
        }
    }

    public static IEnumerable<Fault> Available(PersonShifts work)
    {
        if (work.Person.Available is not { } available)
        {
            yield break;
        }

        foreach (var worked in work.Planned)
        {
            int until = AvailableUntil(work, available, worked);
            if (until < worked.End)
            {
                yield return new(
                    worked.Day,
                    $"they work {Fault.Times(work.Timeline, worked.Shift)}, "
                        + $"but are not available at {Fault.Moment(work.Timeline, until)}"
                );
            }
        }
    }

    /// <summary>Names count only where both lists have them.</summary>
    private static bool IsThePinned(ScheduledShift shift, ScheduledShift pinned, string writtenName) =>
        shift.StartMinute == pinned.StartMinute
        && shift.EndMinute == pinned.EndMinute
        && (writtenName.Length == 0 || shift.Type.Length == 0 || shift.Type == pinned.Type);

    /// <summary>The first minute from a shift's start on that none of the stretches around it holds.</summary>
    private static int AvailableUntil(PersonShifts work, WeeklyTimes available, WorkedShift worked)
    {
        var timeline = work.Timeline;
        int until = worked.Start;
        for (int day = worked.Day - 1; day <= timeline.DayAt(worked.End); day++)
        {
            var date = work.DateOf(day);
            var onHoliday = work.Site.Settings.Forecast.IsHoliday(date) ? available.OnHolidays : null;
            var stretches = onHoliday ?? available.Weekly.GetValueOrDefault(date.DayOfWeek) ?? [];
            foreach (var (from, to) in stretches.OrderBy(stretch => stretch.FromMinute))
            {
                if (timeline.MinuteOf(day, from) <= until)
                {
                    until = Math.Max(until, timeline.MinuteOf(day, to));
                }
            }
        }

        return until;
    }
}
