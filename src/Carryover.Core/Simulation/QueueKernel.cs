using System.Diagnostics.Metrics;
using System.Numerics;
using System.Runtime.Intrinsics;
using Carryover.Core.Vectors;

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
        RunTogether(customers, [levels], [counts]);
        return counts;
    }

    /// <summary>The same for several staffings, which take each batch in turn while it is in the cache.</summary>
    public static void RunTogether(IEnumerable<CustomerBatch> customers, StaffLevels[] levels, LaneCounts[] counts)
    {
        bool[] isOnVectors = new bool[levels.Length];
        for (int index = 0; index < levels.Length; index++)
        {
            isOnVectors[index] = counts[index].Kernels is { } kernels && TryBegin(levels[index], kernels);
        }

        foreach (var batch in customers.TakeWhile(_ => isOnVectors.Contains(true)))
        {
            for (int index = 0; index < levels.Length; index++)
            {
                isOnVectors[index] = isOnVectors[index] && TryRun(batch, counts[index].Kernels!);
            }
        }

        for (int index = 0; index < levels.Length; index++)
        {
            if (!isOnVectors[index])
            {
                RunHeaps(customers, levels[index], counts[index]);
            }

            if (CustomersSimulated.Enabled)
            {
                Count(counts[index].Arrived.Sum(count => (long)count));
            }
        }
    }

    /// <summary>Adds to the metric those who were run on kernels directly.</summary>
    public static void Count(double customers) => CustomersSimulated.Add((long)customers);

    public static IVectorKernel[]? VectorsFor(LaneCounts counts)
    {
        if (counts.Width != CustomerBatch.FullWidth || !Vector.IsHardwareAccelerated)
        {
            return null;
        }

        return Vector512.IsHardwareAccelerated
            ? VectorsOf<WideLanes, Vector512<int>>(counts)
            : VectorsOf<PortableLanes, Vector<int>>(counts);
    }

    public static IVectorKernel[] VectorsOf<T, TVector>(LaneCounts counts)
        where T : ILanes<TVector>
        where TVector : struct
    {
        var kernels = new IVectorKernel[counts.Width / T.Count];
        for (int part = 0; part < kernels.Length; part++)
        {
            kernels[part] = new VectorKernel<T, TVector>(counts, part * T.Count);
        }

        return kernels;
    }

    public static bool Suit(IVectorKernel[] kernels, StaffLevels levels) =>
        levels.Lineup is null
        && levels.MostServers <= MostServersPerVectorLane * CustomerBatch.FullWidth / kernels.Length
        && (long)levels.MostServers * levels.PeriodMs <= int.MaxValue;

    public static bool TryBegin(StaffLevels levels, IVectorKernel[] kernels)
    {
        if (!Suit(kernels, levels))
        {
            return false;
        }

        foreach (var kernel in kernels)
        {
            kernel.Resume(levels, period: 0, QueueState.Empty);
        }

        return true;
    }

    public static bool TryRun(CustomerBatch batch, IVectorKernel[] kernels)
    {
        foreach (var kernel in kernels)
        {
            if (!kernel.TryRun(batch))
            {
                return false;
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
