using Carryover.Core.Queueing;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;

namespace Carryover.Planning.Judging;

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
    /// <summary>The label of the plan that a site would have without its confidence.</summary>
    public const string OnAverage = "on-average";

    /// <summary>
    /// Null in results that release 0.1 stored, as is the cost of shifts. It judged the horizon's mean alone.
    /// </summary>
    public Verdict? Verdict { get; init; }

    public double? ShiftCost { get; init; }

    /// <summary>It is the schedule that the site works today, beside a plan.</summary>
    public bool IsCurrent { get; init; }

    /// <summary>
    /// What the summary calls it, where that is no method: adjusted, unchanged, budget or on-average.
    /// </summary>
    public string? Label { get; init; }

    /// <summary>Of waiting and of lost customers, where either has a price.</summary>
    public double? CustomerCost { get; init; }

    /// <summary>For a plan with a target: the cost of an hour's waiting at which its hours would just pay.</summary>
    public double? ImpliedWaitingCost { get; init; }

    /// <summary>It was planned for total cost or within a budget, so the target is only its yardstick.</summary>
    public bool IsByMoney { get; init; }

    public double? TotalCost() => Cost + CustomerCost;

    /// <summary>The service level of several sites together; NaN if nobody came.</summary>
    public static double ServiceOf(IReadOnlyCollection<Outcome> outcomes) =>
        outcomes.Sum(outcome => outcome.Service.Arrivals * outcome.Service.ServiceLevel.Value)
        / outcomes.Sum(outcome => outcome.Service.Arrivals);

    public bool MeetsTarget() =>
        Verdict is null
            ? Target.IsMetBy(Service.ServiceLevel.Value, Service.MeanWaitSeconds, Service.Abandoned)
            : Verdict.Misses.Length == 0;

    public Status Status()
    {
        if (UncoveredPeriods > 0)
        {
            return Judging.Status.Uncovered;
        }

        return MeetsTarget() ? Judging.Status.Ok : Judging.Status.BelowTarget;
    }
}
