using Carryover.Core.Time;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Rosters.Checking;

/// <summary>Judges a roster by the rules alone. It shares no code with the search that makes rosters.</summary>
internal static class RosterCheck
{
    public const string NeedsRule = "needs";

    /// <summary>Every rule of one person, by its setting's key.</summary>
    public static IReadOnlyList<(string Key, Func<PersonShifts, IEnumerable<Fault>> Find)> Rules { get; } =
    [
        ("one_shift_a_day", SequenceRules.OneShiftADay),
        ("overlap", RestRules.Overlap),
        ("fixed", PresenceRules.Pinned),
        ("from", PresenceRules.From),
        ("until", PresenceRules.Until),
        ("time_off", PresenceRules.TimeOff),
        ("available", PresenceRules.Available),
        ("shifts", AmountRules.Shifts),
        ("day_hours", AmountRules.DayHours),
        ("week_hours", AmountRules.WeekHours),
        ("hours", AmountRules.Hours),
        ("week_days", AmountRules.WeekDays),
        ("max_weekends", AmountRules.MaxWeekends),
        ("days_running", SequenceRules.DaysRunning),
        ("days_off_running", SequenceRules.DaysOffRunning),
        ("never_followed_by", SequenceRules.NeverFollowedBy),
        ("start_spread", SequenceRules.StartSpread),
        ("rest", RestRules.Rest),
        ("weekly_rest", RestRules.WeeklyRest),
    ];

    /// <summary>One person's breaches, in order of date.</summary>
    /// <param name="site">Theirs.</param>
    /// <param name="person">Their fixed shifts give the days before the plan.</param>
    /// <param name="shifts">Those that start within the horizon, pinned ones among them.</param>
    public static List<Breach> Of(RosterSite site, Person person, IReadOnlyList<ScheduledShift> shifts)
    {
        var work = new PersonShifts(site, person, shifts);
        List<Breach> breaches = [];
        foreach (var (key, find) in Rules)
        {
            foreach (var (day, detail, isOfALeast) in find(work))
            {
                breaches.Add(new(person.Name, work.DateOf(day), key, detail) { IsOfALeast = isOfALeast });
            }
        }

        return [.. breaches.OrderBy(breach => breach.Date)];
    }

    /// <summary>A breach for each stretch of periods that lacks people with a skill, in order of date.</summary>
    public static List<Breach> Needs(RosterSite site, bool[] open, ScheduledShift[][] byPerson)
    {
        var timeline = site.Timeline;
        List<Breach> breaches = [];
        foreach (var need in site.Settings.Needs)
        {
            bool[] applies = need.When?.On(timeline, site.Settings.Forecast) ?? open;
            int[] onDuty = Headcount.OnDuty(ShiftsWith(need.Skill, site, byPerson), timeline.PeriodMinutes, applies);
            foreach (var (from, to) in Runs.Where(applies.Length, at => applies[at] && onDuty[at] < need.Staff))
            {
                string detail =
                    $"{onDuty[from..to].Min()} on duty with the skill '{need.Skill}' between "
                    + $"{timeline.StartOf(from):ddd HH:mm} and {timeline.StartOf(to):ddd HH:mm}; "
                    + $"the least is {need.Staff}";
                breaches.Add(
                    new("", DateOnly.FromDateTime(timeline.StartOf(from)), NeedsRule, detail) { IsOfALeast = true }
                );
            }
        }

        return [.. breaches.OrderBy(breach => breach.Date)];
    }

    /// <summary>With those before the plan, since a night may run on into it.</summary>
    private static IEnumerable<ScheduledShift> ShiftsWith(string skill, RosterSite site, ScheduledShift[][] byPerson) =>
        site
            .People.Zip(byPerson)
            .Where(pair => pair.First.Skills.Contains(skill))
            .SelectMany(pair => new PersonShifts(site, pair.First, pair.Second).All)
            .Select(worked => worked.Shift with { Count = 1 });
}
