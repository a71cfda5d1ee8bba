using Carryover.Planning.Shifts;

namespace Carryover.Planning.Rosters.Checking;

/// <summary>
/// Works out a roster's pay, and each person's weeks. A contract's overtime premium and its unworked hours are on the
/// plain wage, so they add to the rates of <c>pay</c> and are not multiplied by them.
/// </summary>
internal static class RosterPricing
{
    /// <param name="site">The people and their contracts.</param>
    /// <param name="byPerson">The shifts of each that start within the horizon.</param>
    /// <param name="open">Shifts that nobody works, of any count.</param>
    public static Roster Of(RosterSite site, ScheduledShift[][] byPerson, IEnumerable<ScheduledShift> open)
    {
        List<RosteredPerson> people = [];
        List<RosteredShift> shifts = [];
        double unworkedCost = 0;
        foreach (var (index, person) in site.People.Index())
        {
            var work = new PersonShifts(site, person, byPerson[index]);
            int[] unworked = UnworkedMinutes(work);
            PersonWeek[] weeks = [.. site.Weeks.Zip(unworked, (week, minutes) => WeekOf(work, week, minutes))];
            people.Add(new(person.Name, person.ContractName, person.Email, weeks, DaysOfTimeOff(work)));
            shifts.AddRange(Priced(work, index));
            unworkedCost += unworked.Sum() * site.WageOf(person) / 60;
        }

        foreach (var shift in open)
        {
            var one = new RosteredShift(null, shift with { Count = 1 }, site.CostOf(shift, site.Settings.Wage));
            shifts.AddRange(Enumerable.Repeat(one, shift.Count));
        }

        return new(site.Timeline, [.. people], [.. shifts.OrderBy(shift => shift.Shift.StartMinute)], unworkedCost);
    }

    private static IEnumerable<RosteredShift> Priced(PersonShifts work, int index)
    {
        double wage = work.Site.WageOf(work.Person);
        foreach (var week in work.Site.Weeks)
        {
            int minutesSoFar = 0;
            foreach (var worked in work.In(week))
            {
                var shift = worked.Shift;
                minutesSoFar += shift.PaidMinutes;
                double cost = work.Site.CostOf(shift, wage);
                if (work.Contract.Overtime is var (after, pay))
                {
                    cost += Math.Clamp(minutesSoFar - after, 0, shift.PaidMinutes) * (pay - 1) * wage / 60;
                }

                if (!worked.IsEarlier)
                {
                    yield return new(index, shift with { Count = 1 }, cost);
                }
            }
        }
    }

    /// <summary>For each week. What the horizon lacks beyond the weeks' own shortfalls goes to the last.</summary>
    private static int[] UnworkedMinutes(PersonShifts work)
    {
        var site = work.Site;
        int[] weeks = Array.ConvertAll(site.Weeks, week =>
            Shortfall(site.LeastIn(week, work.Person).Minutes, site.DaysCounted(week))
        );
        int inAll = Shortfall(site.LeastInHorizon(work.Person).Minutes, (0, site.Timeline.Days));
        weeks[^1] += Math.Max(0, inAll - weeks.Sum());
        return weeks;

        int Shortfall(int least, (int From, int End) days)
        {
            var (worked, leave) = work.MinutesBetween(days.From, days.End);
            return Math.Max(0, least - worked - leave);
        }
    }

    private static PersonWeek WeekOf(PersonShifts work, RosterWeek week, int unworkedMinutes)
    {
        var site = work.Site;
        var shifts = Array.FindAll(work.In(week), worked => !worked.IsEarlier);
        var requests = Array.FindAll(work.Person.Requests, request => IsInTheWeek(site.DayOf(request.Date)));
        int met = requests.Count(request => request.IsMetBy(WorkedOn(site.DayOf(request.Date))));
        var (least, most) = ContractMinutes(work, week);
        var (from, end) = site.DaysCounted(week);
        return new(
            work.DateOf(week.FirstDay),
            PaidHours: shifts.Sum(worked => worked.Shift.PaidMinutes) / 60.0,
            LeastHours: least / 60.0,
            MostHours: most / 60.0,
            shifts.Length,
            Weekends: work.WeekendsWorked().Count(IsInTheWeek),
            RequestsMet: met,
            RequestsMissed: requests.Length - met,
            LeaveHours: site.LeaveMinutes(work.Person, from, end) / 60.0,
            UnworkedHours: unworkedMinutes / 60.0
        );

        bool IsInTheWeek(int day) =>
            day >= Math.Max(0, week.FirstDay) && day < Math.Min(site.Timeline.Days, week.EndDay);

        string? WorkedOn(int day) =>
            shifts.Where(worked => worked.Day == day).Select(worked => worked.Shift.Type).FirstOrDefault();
    }

    /// <summary>Where the horizon is one week, its hours stand in for the week's.</summary>
    private static (int? Least, int? Most) ContractMinutes(PersonShifts work, RosterWeek week)
    {
        if (work.Contract.WeekMinutes is { } weekly)
        {
            return (weekly.Least > 0 ? work.Site.LeastIn(week, work.Person).Minutes : null, weekly.Most);
        }

        if (work.Contract.Minutes is { } inAll && work.Site.Weeks.Length == 1)
        {
            return (inAll.Least > 0 ? work.Site.LeastInHorizon(work.Person).Minutes : null, inAll.Most);
        }

        return (null, null);
    }

    private static DateOnly[] DaysOfTimeOff(PersonShifts work)
    {
        var timeline = work.Timeline;
        SortedSet<DateOnly> dates = [];
        foreach (var off in work.Person.TimeOff)
        {
            int first = Math.Max(0, timeline.DayAt(off.Start.MinuteOn(timeline, daysLater: 0)));
            int last = Math.Min(timeline.Days - 1, timeline.DayAt(off.End.MinuteOn(timeline, daysLater: 0) - 1));
            dates.UnionWith(Enumerable.Range(first, Math.Max(0, last - first + 1)).Select(work.DateOf));
        }

        return [.. dates];
    }
}
