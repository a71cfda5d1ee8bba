using System.Numerics;
using Carryover.Core.Statistics;

namespace Carryover.Core.Simulation;

/// <summary>Draws customers. Streams go by replicate and day, so every plan meets the same customers.</summary>
internal static class DrawnCustomers
{
    // Small enough to stay in the processor's cache until they are served.
    private const int SlotsPerBatch = 1 << 13;

    /// <summary>Batches that may be kept. It draws as it is read, so memory need not grow with the horizon.</summary>
    public static IEnumerable<CustomerBatch> Draw(
        Demand demand,
        StreamKey key,
        int firstReplicate,
        int replicates,
        CancellationToken cancellation = default
    )
    {
        var buffer = BufferFor(demand);
        for (int day = 0; day < demand.Timeline.Days; day++)
        {
            foreach (var batch in Through(buffer, new(demand, key, firstReplicate, replicates, day), cancellation))
            {
                yield return batch.Copy();
            }
        }
    }

    public static CustomerBatch BufferFor(Demand demand) =>
        new(
            firstPeriod: 0,
            CustomerBatch.FullWidth,
            demand.Customers.PatienceSeconds is not null,
            expectedRows: 2 * SlotsPerBatch / CustomerBatch.FullWidth
        );

    /// <summary>One day's customers, in a buffer that is filled again for each batch.</summary>
    public static IEnumerable<CustomerBatch> Through(CustomerBatch buffer, DayToDraw day, CancellationToken cancellation)
    {
        var demand = day.Demand;
        var parts = new DrawingLanes[(day.Replicates + Vector<int>.Count - 1) / Vector<int>.Count];
        for (int part = 0; part < parts.Length; part++)
        {
            parts[part] = new(day, firstLane: part * Vector<int>.Count);
        }

        var (period, end) = demand.Timeline.PeriodsOf(day.Day);
        while (period < end)
        {
            cancellation.ThrowIfCancellationRequested();
            buffer.Restart(period);
            for (; period < end && buffer.Slots < SlotsPerBatch; period++)
            {
                Fill(buffer, day, parts, period);
            }

            yield return buffer;
        }
    }

    private static void Fill(CustomerBatch batch, DayToDraw day, DrawingLanes[] parts, int period)
    {
        foreach (var part in parts)
        {
            part.Fill(batch, period);
        }

        if (day.Demand.Customers.Counted?[period] == true)
        {
            CountedCustomers.Fill(batch, day, period);
        }

        batch.EndOfPeriod();
        if (day.Demand.StepsPerPeriod > 1)
        {
            RatesWithinAPeriod.Apply(batch, day.Demand, period);
        }
    }
}
