using System.Diagnostics.Metrics;
using System.Numerics;
using System.Runtime.Intrinsics;

namespace Carryover.Core.Simulation;

/// <summary>
/// Runs customers through some staff levels on the fastest kernel that fits. All kernels count exactly the same.
/// </summary>
internal static class QueueKernel
{
    // The vectors' cost grows with the staff, the heap's with its logarithm.
    private const int MostServersPerVectorLane = 128;

    private static readonly Counter<long> CustomersSimulated = Telemetry.Meter.CreateCounter<long>(
        "carryover.customers.simulated",
        "{customer}",
        "Customers run through a queue"
    );

    /// <summary>
    /// Fills <paramref name="counts"/> afresh. The batches cover the timeline in order, and may be read twice.
    /// </summary>
    public static LaneCounts Run(IEnumerable<CustomerBatch> customers, StaffLevels levels, LaneCounts counts)
    {
        bool done = Vector512.IsHardwareAccelerated
            ? TryVectors<WideLanes, Vector512<int>>(customers, levels, counts)
            : Vector.IsHardwareAccelerated && TryVectors<PortableLanes, Vector<int>>(customers, levels, counts);
        if (!done)
        {
            RunHeaps(customers, levels, counts);
        }

        if (CustomersSimulated.Enabled)
        {
            CustomersSimulated.Add(counts.Arrived.Sum(count => (long)count));
        }

        return counts;
    }

    public static bool TryVectors<T, TVector>(
        IEnumerable<CustomerBatch> customers,
        StaffLevels levels,
        LaneCounts counts
    )
        where T : ILanes<TVector>
        where TVector : struct
    {
        if (
            counts.Width != CustomerBatch.FullWidth
            || levels.Lineup is not null
            || levels.MostServers > MostServersPerVectorLane * T.Count
            || (long)levels.MostServers * levels.PeriodMs > int.MaxValue
        )
        {
            return false;
        }

        counts.Clear();
        var kernels = Enumerable
            .Range(0, counts.Width / T.Count)
            .Select(part => new VectorKernel<T, TVector>(levels, counts, part * T.Count))
            .ToList();
        foreach (var batch in customers)
        {
            foreach (var kernel in kernels)
            {
                if (!kernel.TryRun(batch))
                {
                    return false;
                }
            }
        }

        return true;
    }

    public static LaneCounts RunHeaps(IEnumerable<CustomerBatch> customers, StaffLevels levels, LaneCounts counts)
    {
        counts.Clear();
        var kernels = Enumerable.Range(0, counts.Width).Select(lane => new HeapKernel(levels, counts, lane)).ToList();
        foreach (var batch in customers)
        {
            kernels.ForEach(kernel => kernel.Run(batch));
        }

        kernels.ForEach(kernel => kernel.Finish());
        return counts;
    }
}
