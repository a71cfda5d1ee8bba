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
                lanes[lane] = new Lane(key, firstReplicate + lane, day, demand);
            }

            var (period, end) = demand.Timeline.PeriodsOf(day);
            while (period < end)
            {
                cancellation.ThrowIfCancellationRequested();
                var batch = Fill(demand, lanes, day, period, end);
                period = batch.EndPeriod;
                yield return batch;
            }
        }
    }

    private static CustomerBatch Fill(Demand demand, Lane[] lanes, int day, int from, int dayEnd)
    {
        int steps = demand.StepsPerPeriod,
            to = from;
        double rows = 0;
        for (; to < dayEnd && rows * CustomerBatch.FullWidth < SlotsPerBatch; to++)
        {
            // Room for the busiest lane, which is seldom this far above the mean.
            double mean = demand.Arrivals[(to * steps)..((to + 1) * steps)].Sum();
            double variance =
                Math.Pow(demand.Customers.VariationOn(day), 2)
                + Math.Pow(demand.Customers.PeriodVariation?[to] ?? 0, 2);
            rows += mean + (2.5 * Math.Sqrt(mean + (mean * mean * variance)));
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
                if (demand.Customers.Counted?[period] == true)
                {
                    lanes[lane].FillAsCounted(batch, lane, demand, period);
                }
                else
                {
                    lanes[lane].Fill(batch, lane, demand, period);
                }
            }

            batch.EndOfPeriod();
        }

        return batch;
    }

    private struct Lane
    {
        private const double GoldenRatio = 1.618033988749895;

        // Absences have the stream between these.
        private const int VolumeStream = -2;
        private const int RunStream = -4;

        // Beyond this the approximate quantiles would bias the volume.
        private const double MostVariationForQuantiles = 0.5;

        private static readonly double[] PeriodSteps = Array.ConvertAll([2, 3, 7, 13, 19, 29, 43], prime =>
            Math.Sqrt(prime)
        );

        private readonly int _replicate;
        private readonly StreamKey _shared;
        private readonly double _dayVolume,
            _dayPace;

        // Apart, so that turning patience or uncertainty on leaves each customer's other draws as they were.
        private RandomStream _random,
            _patience,
            _volume;

        // Expected customers still to pass before the next one comes.
        private double _untilNext;

        public Lane(StreamKey shared, int replicate, int day, Demand demand)
        {
            _shared = shared;
            _replicate = replicate;
            int dayNumber = demand.Timeline.FirstDay.DayNumber + day;
            var key = shared.Then(replicate).Then(dayNumber);
            (_random, _patience, _volume) = (new(key), new(key.Then(-1)), new(key.Then(VolumeStream)));
            var (volume, pace) = (demand.Customers.VariationOn(day), demand.Customers.HandleDayVariation);
            if (demand.Strata is { } strata)
            {
                // Steps of the golden ratio spread the second factor evenly too, and unrelated to the first.
                _dayVolume = VolumeFactor.Quantile(volume, (replicate + 0.5) / strata);
                _dayPace = VolumeFactor.Quantile(pace, (replicate + 0.5) * GoldenRatio % 1);
            }
            else
            {
                _dayVolume = VolumeFactor.Draw(volume, ref _volume);
                _dayPace = VolumeFactor.Draw(pace, ref _volume);
                int first = FirstOfItsRun(shared.Then(replicate), dayNumber, demand.Customers.DayCorrelation);
                if (first < dayNumber)
                {
                    var ofTheRun = new RandomStream(shared.Then(replicate).Then(first).Then(VolumeStream));
                    _dayVolume = VolumeFactor.Draw(volume, ref ofTheRun);
                }
            }

            _untilNext = _random.NextExponential();
        }

        /// <summary>
        /// A day is as busy as the day before with the chance of the correlation, so each factor is still exactly
        /// gamma. A run may begin before the timeline, so a date has the same customers whatever the first day is.
        /// </summary>
        private static int FirstOfItsRun(StreamKey replicate, int dayNumber, double correlation)
        {
            int first = dayNumber;
            while (first > 0 && RandomStream.ToUniform(replicate.Then(first).Then(RunStream).Value) < correlation)
            {
                first--;
            }

            return first;
        }

        private double PeriodVolume(Demand demand, int period)
        {
            double variation = demand.Customers.PeriodVariation?[period] ?? 0;
            if (demand.Strata is null || variation is <= 0 or > MostVariationForQuantiles)
            {
                return VolumeFactor.Draw(variation, ref _volume);
            }

            // Each period walks through its range in steps of its own, so that neighbours stay unrelated.
            double start = RandomStream.ToUniform(_shared.Then(period).Value);
            return VolumeFactor.Quantile(
                variation,
                (start + (_replicate * PeriodSteps[period % PeriodSteps.Length])) % 1
            );
        }

        /// <summary>
        /// Just so many, at random moments. Exponential gaps, scaled to the period, give those in order.
        /// </summary>
        public void FillAsCounted(CustomerBatch batch, int lane, Demand demand, int period)
        {
            int count = (int)(demand.Arrivals[period] + _random.NextUniform());
            var gaps = new RandomStream(new(_random.NextBits()));
            var sameGaps = gaps;
            double total = 0;
            for (int gap = 0; gap <= count; gap++)
            {
                total += sameGaps.NextExponential();
            }

            int periodMs = demand.Timeline.PeriodMinutes * 60_000;
            double patienceMs = (demand.Customers.PatienceSeconds ?? 0) * 1000;
            double position = 0;
            for (int nth = 0; nth < count; nth++)
            {
                position += gaps.NextExponential();
                batch.Set(
                    lane,
                    nth,
                    Math.Min((int)(position / total * periodMs), periodMs - 1),
                    CustomerBatch.Milliseconds(
                        _random.NextService(demand.ServiceTimes) * demand.HandleSeconds[period] * 1000
                    ),
                    patienceMs > 0 ? CustomerBatch.Milliseconds(_patience.NextExponential() * patienceMs) : 0
                );
            }
        }

        public void Fill(CustomerBatch batch, int lane, Demand demand, int period)
        {
            var random = _random;
            int steps = demand.StepsPerPeriod,
                stepMs = demand.Timeline.PeriodMinutes * 60_000 / steps,
                nth = 0;
            double position = _untilNext,
                patienceMs = (demand.Customers.PatienceSeconds ?? 0) * 1000;
            double volume = _dayVolume * PeriodVolume(demand, period);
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
