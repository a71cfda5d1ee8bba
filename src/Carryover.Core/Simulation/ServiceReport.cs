using Carryover.Core.Statistics;
using Carryover.Core.Time;

namespace Carryover.Core.Simulation;

/// <summary>The service of one period or of a whole timeline, as the mean of the replicates.</summary>
/// <param name="Arrivals">Customers who came.</param>
/// <param name="ServiceLevel">
/// The share served within the wait limit, counted in their period of arrival; 1 where nobody came.
/// </param>
/// <param name="MeanWaitSeconds">Until service or hanging up, over all who came.</param>
/// <param name="Abandoned">The share who hung up.</param>
/// <param name="Occupancy">The share of the staff's time spent serving, overtime aside.</param>
/// <param name="OvertimeHours">
/// Service beyond the staff on duty. Work after closing counts in the last period before it.
/// </param>
public readonly record struct ServiceMeasures(
    double Arrivals,
    Estimate ServiceLevel,
    double MeanWaitSeconds,
    double Abandoned,
    double Occupancy,
    double OvertimeHours
)
{
    /// <summary>The share who found the waiting room full. They are not served in time, and wait 0.</summary>
    public double TurnedAway { get; init; }
}

/// <summary>What a simulation measured.</summary>
/// <param name="Replicates">How often the timeline was simulated.</param>
/// <param name="Periods">One entry for each period of the timeline.</param>
/// <param name="Total">The timeline as a whole.</param>
public sealed record ServiceReport(int Replicates, ServiceMeasures[] Periods, ServiceMeasures Total)
{
    /// <summary>One entry for each day of the timeline.</summary>
    public ServiceMeasures[] Days { get; init; } = [];

    internal static ServiceReport Of(ServiceTally tally, Timeline timeline, int[] staff, double shrinkage = 0)
    {
        double periodMs = timeline.PeriodSeconds * 1000 * (1 - shrinkage);
        return new(
            tally.Replicates,
            [.. tally.Periods.Select((period, index) => Measure(period, staff[index] * periodMs))],
            Measure(tally.Total, staff.Sum(count => count * periodMs))
        )
        {
            Days =
            [
                .. tally.Days.Select(
                    (sums, day) =>
                        Measure(
                            sums,
                            staff[timeline.PeriodsOf(day).From..timeline.PeriodsOf(day).To]
                                .Sum(count => count * periodMs)
                        )
                ),
            ],
        };

        ServiceMeasures Measure(PeriodTally sums, double staffedMs)
        {
            double customers = Math.Max(1, sums.InTime.Whole);
            return new(
                sums.InTime.Whole / tally.Replicates,
                sums.InTime.Estimate(tally.Replicates),
                sums.Wait / 1000 / customers,
                sums.Abandoned / customers,
                staffedMs == 0 ? 0 : sums.Busy / tally.Replicates / staffedMs,
                sums.OvertimeHours(tally.Replicates)
            )
            {
                TurnedAway = sums.TurnedAway / customers,
            };
        }
    }
}
