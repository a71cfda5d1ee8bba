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
    public static IEnumerable<CustomerBatch> Draw(
        Demand demand,
        StreamKey key,
        int firstReplicate,
        int replicates,
        CancellationToken cancellation = default
    )
    {
        var lanes = new Lane[replicates];
        for (int day = 0; day < demand.Timeline.Days; day++)
        {
            for (int lane = 0; lane < replicates; lane++)
            {
                int replicate = firstReplicate + lane;
                lanes[lane] = new Lane(
                    key.Then(replicate).Then(demand.Timeline.FirstDay.DayNumber + day),
                    demand,
                    replicate
                );
            }

            var (period, end) = demand.Timeline.PeriodsOf(day);
            while (period < end)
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
        int steps = demand.StepsPerPeriod,
            to = from;
        double rows = 0;
        for (; to < dayEnd && rows * CustomerBatch.FullWidth < SlotsPerBatch; to++)
        {
            // Room for the busiest lane, which is seldom this far above the mean.
            double mean = demand.Arrivals[(to * steps)..((to + 1) * steps)].Sum();
            rows +=
                mean
                + (
                    2.5
                    * Math.Sqrt(
                        mean
                            + (
                                mean
                                * mean
                                * (
                                    Math.Pow(demand.Customers.DayVariation, 2)
                                    + Math.Pow(demand.Customers.PeriodVariation?[to] ?? 0, 2)
                                )
                            )
                    )
                );
        }

        var batch = new CustomerBatch(
            from,
            CustomerBatch.FullWidth,
            demand.Customers.PatienceSeconds is not null,
            (int)rows
        );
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
        private const double GoldenRatio = 1.618033988749895;

        private readonly double _dayVolume,
            _dayPace;

        // Apart, so that turning patience or uncertainty on leaves each customer's other draws as they were.
        private RandomStream _random,
            _patience,
            _volume;

        // Expected customers still to pass before the next one comes.
        private double _untilNext;

        public Lane(StreamKey key, Demand demand, int replicate)
        {
            (_random, _patience, _volume) = (new(key), new(key.Then(-1)), new(key.Then(-2)));
            var (volume, pace) = (demand.Customers.DayVariation, demand.Customers.HandleDayVariation);

            // Steps of the golden ratio spread the second factor evenly too, and unrelated to the first.
            (_dayVolume, _dayPace) = demand.Strata is { } strata
                ? (
                    VolumeFactor.Quantile(volume, (replicate + 0.5) / strata),
                    VolumeFactor.Quantile(pace, (replicate + 0.5) * GoldenRatio % 1)
                )
                : (VolumeFactor.Draw(volume, ref _volume), VolumeFactor.Draw(pace, ref _volume));
            _untilNext = _random.NextExponential();
        }

        public void Fill(CustomerBatch batch, int lane, Demand demand, int period)
        {
            var random = _random;
            int steps = demand.StepsPerPeriod,
                stepMs = demand.Timeline.PeriodMinutes * 60_000 / steps,
                nth = 0;
            double position = _untilNext,
                patienceMs = (demand.Customers.PatienceSeconds ?? 0) * 1000;
            double volume = _dayVolume * VolumeFactor.Draw(demand.Customers.PeriodVariation?[period] ?? 0, ref _volume);
            double[]? serviceTimes = demand.ServiceTimes;
            for (int step = 0; step < steps; step++)
            {
                double expected = volume * demand.Arrivals[(period * steps) + step],
                    handleMs = demand.HandleSeconds[(period * steps) + step] * _dayPace * 1000;
                for (
                    double msPerCustomer = stepMs / expected;
                    position < expected;
                    position += random.NextExponential()
                )
                {
                    batch.Set(
                        lane,
                        nth++,
                        (step * stepMs)
                            + Math.Min(double.ConvertToIntegerNative<int>(position * msPerCustomer), stepMs - 1),
                        CustomerBatch.Milliseconds(random.NextService(serviceTimes) * handleMs),
                        patienceMs > 0 ? CustomerBatch.Milliseconds(_patience.NextExponential() * patienceMs) : 0
                    );
                }

                position -= expected;
            }

            (_random, _untilNext) = (random, position);
        }
    }
}
