using Carryover.Planning.Rosters;
using Carryover.Planning.Rosters.Checking;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Control;

/// <summary>Holds a change to one person's day against all their rules, over the whole plan.</summary>
internal sealed class PeopleRules
{
    private readonly RosterSite _site;
    private readonly ILookup<string?, ScheduledShift> _otherDays;

    public PeopleRules(RosterAround roster, SiteSettings settings, DateOnly day)
    {
        _site = new(roster.Horizon, settings, roster.People);
        _otherDays = roster.OtherDays.ToLookup(worked => worked.Person, worked => worked.Shift);
        DayStart = roster.Horizon.MinuteOf(_site.DayOf(day), 0);
    }

    /// <summary>On the plan's timeline.</summary>
    public int DayStart { get; }

    /// <summary>Whether it breaks no rule that was not broken already.</summary>
    public bool Allow(Person person, ScheduledShift? before, ScheduledShift? after)
    {
        var breaches = RosterCheck.Of(_site, person, With(person, after));
        if (breaches.Count == 0)
        {
            return true;
        }

        var earlier = RosterCheck.Of(_site, person, With(person, before));
        return breaches.TrueForAll(earlier.Contains)
            || (
                after?.PaidMinutes > (before?.PaidMinutes ?? 0)
                && breaches.TrueForAll(breach =>
                    earlier.Contains(breach)
                    || (
                        breach.IsOfALeast
                        && earlier.Exists(other => (other.Rule, other.Date) == (breach.Rule, breach.Date))
                    )
                )
            );
    }

    /// <summary>What it adds to their pay by contract, with overtime and guaranteed hours.</summary>
    public double PayAdded(Person person, ScheduledShift? before, ScheduledShift? after)
    {
        if (person.Contract is { Overtime: null, WeekMinutes: null or { Least: 0 }, Minutes: null or { Least: 0 } })
        {
            return double.NegativeInfinity;
        }

        var alone = new RosterSite(_site.Timeline, _site.Settings with { Shifts = [] }, [person]);
        return RosterPricing.Of(alone, [With(person, after)], []).Cost()
            - RosterPricing.Of(alone, [With(person, before)], []).Cost();
    }

    /// <summary>The whole plan's roster, with the day's shifts as given.</summary>
    public Roster Whole(IEnumerable<WorkedShift> today)
    {
        var byPerson = today
            .Where(worked => worked.Shift.StartMinute >= 0)
            .ToLookup(worked => worked.Person, worked => worked.Shift);
        return RosterPricing.Of(
            _site,
            Array.ConvertAll(_site.People, person => With(person, byPerson[person.Name].FirstOrDefault())),
            []
        );
    }

    private ScheduledShift[] With(Person person, ScheduledShift? today) =>
        today is null
            ? [.. _otherDays[person.Name]]
            : [.. _otherDays[person.Name].Append(PlanDays.Moved(today, DayStart)).OrderBy(shift => shift.StartMinute)];
}
