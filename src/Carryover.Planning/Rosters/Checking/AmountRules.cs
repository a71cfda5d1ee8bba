using Carryover.Core.Text;

namespace Carryover.Planning.Rosters.Checking;

/// <summary>How much somebody works. Too much is a breach only where the plan has a part in it.</summary>
internal static class AmountRules
{
    public static IEnumerable<Fault> Shifts(PersonShifts work)
    {
        if (work.Contract.Shifts is not { } allowed)
        {
            yield break;
        }

        foreach (var ofAType in work.Planned.GroupBy(worked => worked.Shift.Type))
        {
            if (!allowed.TryGetValue(ofAType.Key, out int? most))
            {
                string name = ofAType.Key.Length > 0 ? $"'{ofAType.Key}'" : "a shift without a name";
                foreach (var worked in ofAType)
                {
                    yield return new(worked.Day, $"{name} is not among their shifts");
                }
            }
            else if (ofAType.Count() > most)
            {
                string count = Words.Count(ofAType.Count(), $"'{ofAType.Key}' shift");
                yield return new(ofAType.ElementAt(most.Value).Day, $"{count}; the most is {most}");
            }
        }
    }

    public static IEnumerable<Fault> DayHours(PersonShifts work)
    {
        foreach (var (day, shift) in work.Planned)
        {
            if (work.Contract.DayMinutes is { } most && shift.PaidMinutes > most)
            {
                yield return new(day, $"{Fault.Hours(shift.PaidMinutes)} in a day; the most is {Fault.Hours(most)}");
            }
        }
    }

    public static IEnumerable<Fault> WeekHours(PersonShifts work)
    {
        foreach (var week in work.Site.Weeks)
        {
            int day = Math.Max(0, week.FirstDay);
            var whole = work.MinutesBetween(week.FirstDay, week.EndDay);
            bool isWorked = Array.Exists(work.In(week), worked => !worked.IsEarlier);
            if (work.Contract.WeekMinutes?.Most is { } most && isWorked && whole.Worked + whole.Leave > most)
            {
                yield return new(day, $"{Paid(whole)} in {NameOf(week, work)}; the most is {Fault.Hours(most)}");
            }

            var (least, isRule) = work.Site.LeastIn(week, work.Person);
            var (from, end) = work.Site.DaysCounted(week);
            var counted = work.MinutesBetween(from, end);
            if (isRule && counted.Worked + counted.Leave < least)
            {
                string detail = $"{Paid(counted)} in {NameOf(week, work)}; the least is {Fault.Hours(least)}";
                yield return new(day, detail, IsOfALeast: true);
            }
        }
    }

    public static IEnumerable<Fault> Hours(PersonShifts work)
    {
        var paid = work.MinutesBetween(0, work.Timeline.Days);
        if (work.Contract.Minutes?.Most is { } most && work.Planned.Length > 0 && paid.Worked + paid.Leave > most)
        {
            yield return new(0, $"{Paid(paid)} in all; the most is {Fault.Hours(most)}");
        }

        var (least, isRule) = work.Site.LeastInHorizon(work.Person);
        if (isRule && paid.Worked + paid.Leave < least)
        {
            yield return new(0, $"{Paid(paid)} in all; the least is {Fault.Hours(least)}", IsOfALeast: true);
        }
    }

    public static IEnumerable<Fault> WeekDays(PersonShifts work)
    {
        foreach (var week in work.Site.Weeks)
        {
            var shifts = work.In(week);
            if (work.Contract.WeekDays is { } most && shifts.Length > most && !shifts[^1].IsEarlier)
            {
                yield return new(
                    shifts.Skip(most).First(worked => !worked.IsEarlier).Day,
                    $"{Words.Count(shifts.Length, "shift")} in {NameOf(week, work)}; the most is {most}"
                );
            }
        }
    }

    public static IEnumerable<Fault> MaxWeekends(PersonShifts work)
    {
        var weekends = work.WeekendsWorked();
        if (work.Contract.MaxWeekends is { } most && weekends.Count > most)
        {
            yield return new(weekends[most], $"{Words.Count(weekends.Count, "weekend")} worked; the most is {most}");
        }
    }

    private static string NameOf(RosterWeek week, PersonShifts work) =>
        $"the week from {work.DateOf(week.FirstDay):ddd d MMM}";

    private static string Paid((int Worked, int Leave) minutes) =>
        minutes.Leave == 0
            ? Fault.Hours(minutes.Worked)
            : $"{Fault.Hours(minutes.Worked)} of work and {Fault.Hours(minutes.Leave)} of paid leave";
}
