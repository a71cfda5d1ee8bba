using Carryover.Core.Forecasting;
using Carryover.Core.Queueing;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Sites;

/// <summary>One line of the summary: what a staffing costs and what it delivers.</summary>
/// <param name="Method">Null for a staffing that the user brought.</param>
/// <param name="Target">What was asked.</param>
/// <param name="ScheduledHours">Paid hours on the schedule.</param>
/// <param name="Cost">Of the shifts and of the overtime.</param>
/// <param name="Gap">The solver's gap; null where no solver was involved.</param>
/// <param name="UncoveredPeriods">How many periods are short of their requirement.</param>
/// <param name="Service">Simulated over the whole horizon.</param>
/// <param name="Model">What that simulation assumed, in words.</param>
internal sealed record Outcome(
    StaffingMethod? Method,
    ServiceTarget Target,
    double ScheduledHours,
    double Cost,
    double? Gap,
    int UncoveredPeriods,
    ServiceMeasures Service,
    string Model
)
{
    /// <summary>The service level of several sites together; NaN if nobody came.</summary>
    public static double ServiceOf(IReadOnlyCollection<Outcome> outcomes) =>
        outcomes.Sum(outcome => outcome.Service.Arrivals * outcome.Service.ServiceLevel.Value)
        / outcomes.Sum(outcome => outcome.Service.Arrivals);

    public bool MeetsTarget() => Target.IsMetBy(Service.ServiceLevel.Value, Service.MeanWaitSeconds, Service.Abandoned);
}

/// <summary>
/// A finished plan. The first outcome is the plan's own; the others are the methods that it is compared with.
/// </summary>
internal sealed record SitePlan(
    string Name,
    Forecast Forecast,
    StaffRequirements Requirements,
    Schedule Schedule,
    int[] Serving,
    ServiceReport Service,
    Outcome[] Outcomes,
    string[] Warnings
);
