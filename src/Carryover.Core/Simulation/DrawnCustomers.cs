
using Carryover.Core.Statistics;

namespace Carryover.Core.Simulation;

/// <summary>
/// Draws customers. Arrivals invert the cumulative rate, and a service time is a unit draw times the mean at arrival.
/// Streams go by replicate and day, so every plan meets the same customers.
/// </summary>
internal static class DrawnCustomers
{
    // Small enough to stay off the large object heap, whose churn sets off full collections.
    private const int SlotsPerBatch = 1 << 14;

    /// <summary>Draws as it is read, so memory does not grow with the horizon.</summary>
    public static IEnumerable<CustomerBatch> Draw(Demand demand, StreamKey key, int firstReplicate, int replicates, CancellationToken cancellation = default)
    {
        var lanes = new Lane[replicates];
        for (int day = 0; day < demand.Timeline.Days; day++)
        {
            for (int lane = 0; lane < replicates; lane++)
            {
                lanes[lane] = new Lane(key.Then(firstReplicate + lane).Then(demand.Timeline.FirstDay.DayNumber + day));
            }

            for (var (period, end) = demand.Timeline.PeriodsOf(day); period < end;)
            {
                cancellation.ThrowIfCancellationRequested();
                var batch = Fill(demand, lanes, period, end);
                period = batch.EndPeriod;
                yield return batch;
            }
        }
    }

    private static CustomerBatch Fill(Demand demand, Lane[] lanes, int from, int dayEnd)
    {
        int steps = demand.StepsPerPeriod, to = from;
        double rows = 0;
        for (; to < dayEnd && rows * CustomerBatch.FullWidth < SlotsPerBatch; to++)
        {
            // Room for the busiest lane, which is seldom this far above the mean.
            double mean = demand.Arrivals[(to * steps)..((to + 1) * steps)].Sum();
            rows += mean + (2.5 * Math.Sqrt(mean));
        }

        var batch = new CustomerBatch(from, CustomerBatch.FullWidth, hasPatience: false, (int)rows);
        for (int period = from; period < to; period++)
        {
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                lanes[lane].Fill(batch, lane, demand, period);
            }

            batch.EndOfPeriod();
        }

        return batch;
    }

    private struct Lane
    {
        private RandomStream _random;

        // Expected customers still to pass before the next one comes.
        private double _untilNext;

        public Lane(StreamKey key)
        {
            _random = new RandomStream(key);
            _untilNext = _random.NextExponential();
        }

        public void Fill(CustomerBatch batch, int lane, Demand demand, int period)
        {
            var random = _random;
            int steps = demand.StepsPerPeriod, stepMs = demand.Timeline.PeriodMinutes * 60_000 / steps, nth = 0;
            double position = _untilNext;
            for (int step = 0; step < steps; step++)
            {
                double expected = demand.Arrivals[(period * steps) + step], handleMs = demand.HandleSeconds[(period * steps) + step] * 1000;
                for (double msPerCustomer = stepMs / expected; position < expected; position += random.NextExponential())
                {
                    batch.Set(lane, nth++, (step * stepMs) + Math.Min(double.ConvertToIntegerNative<int>(position * msPerCustomer), stepMs - 1), Milliseconds(random.NextExponential() * handleMs));
                }

                position -= expected;
            }

            (_random, _untilNext) = (random, position);
        }

        private static int Milliseconds(double time) => time < CustomerBatch.LongestTime ? double.ConvertToIntegerNative<int>(time + 0.5) : CustomerBatch.LongestTime;
    }
}
