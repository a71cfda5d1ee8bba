using Carryover.Core.Time;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Sites;

/// <summary>What is wrong with a plan, in a planner's words.</summary>
internal static class PlanWarnings
{
    public static IEnumerable<string> For(Schedule schedule, Timeline timeline)
    {
        if (schedule.Uncovered is [var first, ..])
        {
            yield return $"{schedule.Uncovered.Length} periods are short of staff, the first at {timeline.StartOf(first):yyyy-MM-dd HH:mm}: "
                + "no shift reaches them, or a shift's max is used up (see uncovered.csv)";
        }
    }

    public static IEnumerable<string> For(Outcome outcome)
    {
        if (!outcome.MeetsTarget())
        {
            yield return $"misses its target of {outcome.Target}: {Math.Floor(outcome.Service.ServiceLevel.Value * 1000) / 10:0.0}% are served in time";
        }
    }
}
