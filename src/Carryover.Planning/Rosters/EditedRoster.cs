using Carryover.Core.Time;
using Carryover.Planning.Rosters.Checking;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Rosters;

/// <summary>What came of checking a roster.</summary>
internal sealed record CheckedRoster(Roster Roster, Breach[] Breaches);

/// <summary>A roster that a user brought, to be checked.</summary>
/// <param name="Settings">The site's.</param>
/// <param name="Timeline">The horizon.</param>
/// <param name="People">With the days before the horizon among their fixed shifts.</param>
/// <param name="ByPerson">The shifts of each that start within the horizon.</param>
internal sealed record EditedRoster(SiteSettings Settings, Timeline Timeline, Person[] People, GivenShift[][] ByPerson)
{
    public CheckedRoster Check()
    {
        var site = new RosterSite(Timeline, Settings, People, isFromAList: true);
        var byPerson = Array.ConvertAll(ByPerson, shifts =>
            shifts.Select(site.Place).OrderBy(shift => shift.StartMinute).ToArray()
        );
        var own = People.Zip(byPerson).SelectMany(pair => RosterCheck.Of(site, pair.First, pair.Second));
        var ofSkills = RosterCheck.Needs(site, Open(byPerson.SelectMany(shifts => shifts)), byPerson);
        return new(
            RosterPricing.Of(site, byPerson, open: []),
            [.. own.Concat(ofSkills).OrderBy(breach => breach.Date)]
        );
    }

    /// <summary>By the settings' hours on a day that has them, and else while anybody is on shift.</summary>
    private bool[] Open(IEnumerable<ScheduledShift> shifts)
    {
        bool[] always = [.. Enumerable.Repeat(true, Timeline.Count)];
        int[] onShift = Headcount.OnDuty(
            shifts.Select(shift => shift with { Breaks = [] }),
            Timeline.PeriodMinutes,
            always
        );
        var open = new bool[Timeline.Count];
        for (int day = 0; day < Timeline.Days; day++)
        {
            var date = Timeline.FirstDay.AddDays(day);
            var today = HoursOn(date);
            bool[] minutes = OpeningHours.Minutes(today ?? [], day > 0 ? HoursOn(date.AddDays(-1)) ?? [] : []);
            var (from, to) = Timeline.PeriodsOf(day);
            for (int period = from; period < to; period++)
            {
                int start = (int)Timeline.StartOf(period).TimeOfDay.TotalMinutes;
                int end = Math.Min(start + Timeline.PeriodMinutes, minutes.Length);
                open[period] = minutes.AsSpan(start..end).Contains(true) || (today is null && onShift[period] > 0);
            }
        }

        return open;
    }

    private OpenStretch[]? HoursOn(DateOnly date) =>
        Settings.Forecast.Holidays.GetValueOrDefault(date)?.Hours
        ?? Settings.Forecast.Hours.Weekly.GetValueOrDefault(date.DayOfWeek);
}
