using System.Numerics;
using System.Runtime.Intrinsics;
using Carryover.Core.Statistics;
using Carryover.Core.Vectors;

namespace Carryover.Core.Simulation;

/// <summary>Draws customers. Streams go by replicate and day, so every plan meets the same customers.</summary>
internal static class DrawnCustomers
{
    // Small enough to stay in the processor's cache until they are served.
    private const int SlotsPerBatch = 1 << 13;
    private const int MostSlotsKept = 1 << 20;

    [ThreadStatic]
    private static CustomerBatch? t_spareBuffer;

    /// <summary>Batches that may be kept. It draws as it is read, so memory need not grow with the horizon.</summary>
    public static IEnumerable<CustomerBatch> Draw(
        Demand demand,
        StreamKey key,
        int firstReplicate,
        int replicates,
        CancellationToken cancellation = default
    ) => Passing(demand, key, firstReplicate, replicates, cancellation).Select(batch => batch.Copy());

    /// <summary>The same batches, each of which is overwritten by the next.</summary>
    public static IEnumerable<CustomerBatch> Passing(
        Demand demand,
        StreamKey key,
        int firstReplicate,
        int replicates,
        CancellationToken cancellation
    ) =>
        Enumerable
            .Range(0, demand.Timeline.Days)
            .SelectMany(day => Passing(new(demand, key, firstReplicate, replicates, day), cancellation));

    /// <summary>Those of one day.</summary>
    public static IEnumerable<CustomerBatch> Passing(DayToDraw day, CancellationToken cancellation)
    {
        var demand = day.Demand;
        var buffer = TakeBuffer(hasPatience: demand.Customers.PatienceSeconds is not null);
        var parts = Vector512.IsHardwareAccelerated
            ? DrawingLanes<WideLanes, Vector512<int>>.For(day)
            : DrawingLanes<PortableLanes, Vector<int>>.For(day);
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

        t_spareBuffer = buffer.Arrival.Length <= MostSlotsKept ? buffer : null;
    }

    private static CustomerBatch TakeBuffer(bool hasPatience)
    {
        var spare = t_spareBuffer;
        t_spareBuffer = null;
        return spare is not null && spare.Patience is not null == hasPatience
            ? spare
            : new(firstPeriod: 0, CustomerBatch.FullWidth, hasPatience, 2 * SlotsPerBatch / CustomerBatch.FullWidth);
    }

    private static void Fill(CustomerBatch batch, DayToDraw day, IDrawingLanes[] parts, int period)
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
