using Carryover.Core.Requirements;
using Carryover.Core.Simulation;

namespace Carryover.Planning.Verifying;

/// <summary>What service is worth in money, for a search that weighs it against wages.</summary>
/// <param name="Costs">What poor service costs; null to count the customers who are served in time.</param>
/// <param name="Price">Of one such customer, or of one unit of those costs.</param>
internal sealed record ServiceWorth(CustomerCosts? Costs, double Price)
{
    public double Of(PeriodTally sums) => Price * (Costs is null ? sums.InTime.Part : -Costs.Of(sums));
}
