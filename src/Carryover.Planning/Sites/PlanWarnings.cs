using Carryover.Core.Time;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Sites;

/// <summary>What is wrong with a plan, in a planner's words.</summary>
internal static class PlanWarnings
{
    public static IEnumerable<string> For(Staffing staffing, Timeline timeline) =>
        For(staffing.Schedule, timeline).Concat(staffing.Obstacle is { } obstacle ? [obstacle] : []);

    public static IEnumerable<string> For(Schedule schedule, Timeline timeline)
    {
        if (schedule.Uncovered is [var first, ..])
        {
            yield return $"{schedule.Uncovered.Length} periods are short of staff, "
                + $"the first at {timeline.StartOf(first):yyyy-MM-dd HH:mm}: "
                + "no shift reaches them, or a shift's max is used up (see uncovered.csv)";
        }
    }

    public static IEnumerable<string> For(Outcome outcome)
    {
        var (target, service) = (outcome.Target, outcome.Service);
        if (service.ServiceLevel.Value < target.Share)
        {
            yield return $"misses its target of {target}: "
                + $"{Math.Floor(service.ServiceLevel.Value * 1000) / 10:0.0}% are served in time";
        }

        if (service.MeanWaitSeconds > target.MaxMeanWaitSeconds)
        {
            yield return $"misses its limit of {target.MaxMeanWaitSeconds:0.#} s on the mean wait, "
                + $"which is {service.MeanWaitSeconds:0.0} s";
        }

        if (service.Abandoned > target.MaxAbandoned)
        {
            yield return $"misses its limit of {target.MaxAbandoned * 100:0.#}% on abandonment, "
                + $"which is {service.Abandoned * 100:0.0}%";
        }
    }
}
