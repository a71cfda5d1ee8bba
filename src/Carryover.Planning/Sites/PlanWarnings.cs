using Carryover.Core.Text;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Sites;

/// <summary>What is wrong with a schedule, in a planner's words.</summary>
internal static class PlanWarnings
{
    /// <summary>Names the rules that ask for people in the first short period, and those that keep them away.</summary>
    public static IEnumerable<string> OfShortage(Staffing staffing, Duties duties, CancellationToken cancellation)
    {
        var schedule = staffing.Schedule;
        // A roster with open shifts says itself what it lacks.
        if (
            schedule.Uncovered is not [var first, ..]
            || staffing.Roster?.Shifts.Any(shift => shift.Person is null) == true
        )
        {
            yield break;
        }

        var timeline = duties.Timeline;
        var asking = duties.Unmet(first, schedule.OnDuty[first]);
        if (staffing.ToCover[first] > duties.LeastOnDuty(first) || asking.Count == 0)
        {
            asking.Add("the target");
        }

        var problem = duties.ToCover(duties.ForCustomers(staffing.ToCover));
        var limiting = RuleConflicts.On(timeline.DayAt(first * timeline.PeriodMinutes), problem, cancellation);
        string cause =
            limiting.Count > 0
                ? $"{Words.List(asking)} cannot be met with {Words.List(limiting)}"
                : $"no shift provides people for {Words.List(asking)}";
        yield return $"{schedule.Uncovered.Length} periods are short of staff, "
            + $"the first at {timeline.StartOf(first):yyyy-MM-dd HH:mm}: {cause} (see uncovered.csv)";
    }
}
