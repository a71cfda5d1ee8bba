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

        var timeline = site.Timeline;
        var gaps = open.GroupBy(shift =>
                (
                    Contract: ContractFor(site, shift),
                    Time: TimeOfDay(timeline, shift),
                    timeline.LocalAt(shift.StartMinute).DayOfWeek
                )
            )
            .Select(alike =>
                (
                    alike.Key,
                    People: alike
                        .GroupBy(shift => timeline.DayAt(shift.StartMinute))
                        .Max(day => day.Sum(shift => shift.Count))
                )
            )
            .GroupBy(gap => (gap.Key.Contract, gap.Key.Time))
            .OrderByDescending(days => days.Sum(gap => gap.People))
            .Select(days =>
                $"{People(days.Max(gap => gap.People), days.Key.Contract)} on "
                + $"{Words.List([.. days.Select(gap => $"{gap.Key.DayOfWeek}")])} {days.Key.Time}"
            )
            .ToList();
        int count = open.Sum(shift => shift.Count);
        double hours = open.Sum(shift => (double)shift.Count * shift.PaidMinutes) / 60;
        string rest = gaps.Count > MostNamed ? "; roster.csv lists the rest" : "";
        yield return $"{Words.Count(count, "shift")} ({hours:0.#} h) {(count == 1 ? "is" : "are")} open, "
            + "with nobody found who may work "
            + $"{(count == 1 ? "it" : "them")}. It would help to have {string.Join("; ", gaps.Take(MostNamed))}{rest}";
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

    private static string People(int count, string? contract) =>
        (count == 1 ? "one more person" : $"up to {count} more people")
        + (contract is null ? "" : $" with the contract '{contract}'");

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
