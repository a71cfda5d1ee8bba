using Carryover.Core.Simulation;
using Carryover.Core.Text;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Sites;

/// <summary>What is wrong with a schedule, in a planner's words.</summary>
internal static class PlanWarnings
{
    private const double LostShareWorthAWarning = 0.005;

    /// <summary>Whoever leaves stops waiting, so without a price on that the least cost lets them go.</summary>
    public static IEnumerable<string> OfFreeLosses(ServiceMeasures service)
    {
        double lost = service.Abandoned + service.TurnedAway;
        if (lost >= LostShareWorthAWarning)
        {
            yield return $"{lost * 100:0.0}% of customers hang up or are turned away, "
                + "and this plan counts that as free; set lost_cost, or set it to 0 if that is right";
        }
    }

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
