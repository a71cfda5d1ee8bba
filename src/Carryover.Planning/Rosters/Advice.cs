using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Planning.Rosters.Checking;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Rosters;

/// <summary>Says what a roster lacks, and who would help, in a planner's words.</summary>
internal static class Advice
{
    private const int MostNamed = 4;

    public static IEnumerable<string> OnOpenShifts(RosterSite site, IReadOnlyList<ScheduledShift> open)
    {
        if (open.Count == 0)
        {
            yield break;
        }

        var helpers = open.GroupBy(shift => (Contract: ContractFor(site, shift), Time: TimeOfDay(site.Timeline, shift)))
            .OrderByDescending(alike => alike.Sum(shift => shift.Count))
            .Select(alike => Help(site.Timeline, [.. alike], alike.Key.Contract, alike.Key.Time))
            .ToList();
        int count = open.Sum(shift => shift.Count);
        double hours = open.Sum(shift => (double)shift.Count * shift.PaidMinutes) / 60;
        var (verb, pronoun) = count == 1 ? ("is", "it") : ("are", "them");
        string rest = helpers.Count > MostNamed ? "; roster.csv lists the rest" : "";
        yield return $"{Words.Count(count, "shift")} ({hours:0.#} h) {verb} open, "
            + $"with nobody found who may work {pronoun}. "
            + $"It would help to have {string.Join("; ", helpers.Take(MostNamed))}{rest}";
    }

    public static IEnumerable<string> OnSkills(List<Breach> gaps)
    {
        if (gaps is [var first, .. var others])
        {
            string more = others.Count > 0 ? $" ({Words.Count(others.Count, "more gap")} in skills)" : "";
            yield return $"{first.Date:yyyy-MM-dd} has {first.Detail}{more}. "
                + "It would help to have one more person with the skill";
        }
    }

    /// <summary>As many people as the worst day lacks.</summary>
    private static string Help(Timeline timeline, ScheduledShift[] shifts, string? contract, string timeOfDay)
    {
        var byDate = shifts.ToLookup(shift => timeline.LocalAt(shift.StartMinute).Date, shift => shift.Count);
        int most = byDate.Max(date => date.Sum());
        string people = most == 1 ? "one more person" : $"up to {most} more people";
        string kind = contract is null ? "" : $" with the contract '{contract}'";
        string weekdays = Words.List([.. byDate.Select(date => $"{date.Key.DayOfWeek}").Distinct()]);
        return $"{people}{kind} on {weekdays} {timeOfDay}";
    }

    /// <summary>Of the site's named contracts that allow a shift, the one that guarantees least.</summary>
    private static string? ContractFor(RosterSite site, ScheduledShift shift) =>
        site
            .People.Where(person =>
                person.ContractName is not null
                && !(shift.PaidMinutes > person.Contract.DayMinutes)
                && person.Contract.Shifts?.GetValueOrDefault(shift.Type, 0) != 0
            )
            .MinBy(person =>
                (person.Contract.WeekMinutes?.Least ?? 0, person.Contract.WeekMinutes?.Most ?? int.MaxValue)
            )
            ?.ContractName;

    private static string TimeOfDay(Timeline timeline, ScheduledShift shift) =>
        timeline.LocalAt((shift.StartMinute + shift.EndMinute) / 2).Hour switch
        {
            < 6 or >= 23 => "nights",
            < 12 => "mornings",
            < 17 => "afternoons",
            _ => "evenings",
        };
}
