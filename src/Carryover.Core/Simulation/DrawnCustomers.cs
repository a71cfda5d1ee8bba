using Carryover.Core.Forecasting;
using Carryover.Core.Statistics;

namespace Carryover.Core.Simulation;

/// <summary>
/// Draws customers from a forecast. Arrivals invert the cumulative rate, and a service time is a unit draw times the
/// mean at arrival. Streams go by replicate and day, so every plan meets the same customers.
/// </summary>
internal static class DrawnCustomers
{
    private const int SlotsPerBatch = 1 << 20;

    /// <summary>Draws as it is read, so memory does not grow with the horizon.</summary>
    public static IEnumerable<CustomerBatch> Draw(Forecast forecast, StreamKey key, int firstReplicate, int replicates, CancellationToken cancellation = default)
    {
        var lanes = new Lane[replicates];
        for (int day = 0; day < forecast.Timeline.Days; day++)
        {
            var (period, end) = forecast.Timeline.PeriodsOf(day);
            for (int lane = 0; lane < replicates; lane++)
            {
                lanes[lane] = new Lane(key.Then(firstReplicate + lane).Then(forecast.Timeline.FirstDay.DayNumber + day));
            }

            while (period < end)
            {
                cancellation.ThrowIfCancellationRequested();
                double rows = forecast.Arrivals[period..end].Sum(mean => mean + (2 * Math.Sqrt(mean)));
                var batch = new CustomerBatch(period, CustomerBatch.FullWidth, hasPatience: false, (int)Math.Min(rows, SlotsPerBatch / CustomerBatch.FullWidth));
                for (; period < end && batch.Slots < SlotsPerBatch; period++)
                {
                    for (int lane = 0; lane < replicates; lane++)
                    {
                        lanes[lane].Fill(batch, lane, forecast.Arrivals[period], forecast.Timeline.PeriodMinutes * 60_000, forecast.HandleSeconds[period] * 1000);
                    }

                    batch.EndOfPeriod();
                }

                yield return batch;
            }
        }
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

        public void Fill(CustomerBatch batch, int lane, double expected, int periodMs, double handleMs)
        {
            var random = _random;
            double position = _untilNext, msPerCustomer = periodMs / expected;
            for (int nth = 0; position < expected; nth++)
            {
                int service = (int)Math.Min((random.NextExponential() * handleMs) + 0.5, CustomerBatch.LongestTime);
                batch.Set(lane, nth, Math.Min((int)(position * msPerCustomer), periodMs - 1), service);
                position += random.NextExponential();
            }

            (_random, _untilNext) = (random, position - expected);
        }
    }
}
