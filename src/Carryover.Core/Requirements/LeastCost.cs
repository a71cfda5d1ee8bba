using Carryover.Core.Queueing;

namespace Carryover.Core.Requirements;

/// <summary>Staffs a steady queue so that wages and the customers' cost add up to the least.</summary>
/// <param name="Costs">What poor service costs.</param>
/// <param name="Wages">What a paid hour costs in each period.</param>
/// <param name="MinStaff">The least staff serving in each period.</param>
/// <param name="Rules">For shrinkage and the cap on occupancy.</param>
internal sealed record LeastCost(CustomerCosts Costs, double[] Wages, int[] MinStaff, StaffingRules Rules)
{
    private const double OccupancySlack = 1e-12;

    public QueueMeasures In(int period, SteadyState queue) => Best(queue, Wages[period], MinStaff[period]);

    /// <summary>For the mean of some periods, which has somebody serving.</summary>
    public QueueMeasures OnAverage(IEnumerable<int> periods, SteadyState queue) =>
        Best(queue, periods.Average(period => Wages[period]), least: 1);

    /// <summary>
    /// What an hour of the queue costs with so many serving; infinite where they are too few to allow.
    /// </summary>
    public double HourlyCost(SteadyState queue, int staff, double wage) =>
        (staff * PerServer(wage)) + CustomersCost(queue, staff);

    private double PerServer(double wage) => wage / (1 - Rules.Shrinkage);

    private double CustomersCost(SteadyState queue, int staff)
    {
        if (queue.Load == 0)
        {
            return 0;
        }

        var measures = queue.With(staff, Rules.Target.WaitSeconds);
        double occupancy = staff == 0 ? 1 : measures.Occupancy;
        if (!double.IsFinite(measures.MeanWaitSeconds) || occupancy > Rules.MaxOccupancy + OccupancySlack)
        {
            return double.PositiveInfinity;
        }

        double waitingHours = measures.MeanWaitSeconds / TimeSpan.SecondsPerHour;
        double each = (Costs.WaitingHour * waitingHours) + (Costs.Lost * (measures.Abandoned + measures.TurnedAway));
        return each * queue.ArrivalsPerSecond * TimeSpan.SecondsPerHour;
    }

    /// <summary>
    /// Where customers can be lost the sum may have two dips, so it is not enough to walk downhill. But the customers'
    /// part never rises with staff, which bounds the sum over a range and lets most ranges be skipped.
    /// </summary>
    private QueueMeasures Best(SteadyState queue, double wage, int least)
    {
        double perServer = PerServer(wage);
        int best = least;
        double bestCost = HourlyCost(queue, least, wage);
        int below = least;
        while (below < Limits.Staff && (below + 1) * perServer < bestCost)
        {
            int top = Math.Min(Limits.Staff, Math.Max(2 * below, below + 1));
            Search(below + 1, top, CustomersCost(queue, top));
            below = top;
        }

        if (double.IsInfinity(bestCost))
        {
            throw new PlanningException(
                $"a load of {queue.Load:N0} needs more than the limit of {Limits.Staff:N0} staff in a period; "
                    + "check the arrivals and the handle time"
            );
        }

        return queue.With(best, Rules.Target.WaitSeconds);

        void Search(int from, int to, double customersAtTop)
        {
            double bound = (from * perServer) + customersAtTop;
            if (bound >= bestCost)
            {
                return;
            }

            if (from == to)
            {
                (best, bestCost) = (from, bound);
                return;
            }

            int middle = (from + to) / 2;
            Search(from, middle, CustomersCost(queue, middle));
            Search(middle + 1, to, customersAtTop);
        }
    }
}
