using Carryover.Core.Simulation;

namespace Carryover.Core.Requirements;

/// <summary>What poor service costs, in the unit of wages.</summary>
/// <param name="WaitingHour">An hour of one customer's waiting.</param>
/// <param name="Lost">A customer who hangs up or is turned away.</param>
internal sealed record CustomerCosts(double WaitingHour, double Lost)
{
    /// <summary>Over all the replicates in the sums.</summary>
    public double Of(PeriodTally sums) =>
        (WaitingHour * sums.Wait / TimeSpan.MillisecondsPerHour) + (Lost * (sums.Abandoned + sums.TurnedAway));

    public double Of(ServiceMeasures service) =>
        service.Arrivals
        * (
            (WaitingHour * service.MeanWaitSeconds / TimeSpan.SecondsPerHour)
            + (Lost * (service.Abandoned + service.TurnedAway))
        );
}
