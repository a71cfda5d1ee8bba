namespace Carryover.Core.Simulation;

/// <summary>
/// What a simulation counted in each period and lane, at index period * width + lane. Times are milliseconds.
/// </summary>
internal sealed class LaneCounts(int periods, int width)
{
    // Those of a longer timeline are too large to hold on to.
    private const int MostPeriodsKept = 1 << 14;

    [ThreadStatic]
    private static LaneCounts[]? t_kept;

    public int Periods => periods;

    public int Width => width;

    // These six go by the customer's period of arrival.
    public int[] Arrived { get; } = new int[periods * width];

    public int[] InTime { get; } = new int[periods * width];

    public int[] Abandoned { get; } = new int[periods * width];

    public int[] TurnedAway { get; } = new int[periods * width];

    public long[] Wait { get; } = new long[periods * width];

    public long[] Work { get; } = new long[periods * width];

    /// <summary>Service given during each period. The rest of the work is done after the timeline's end.</summary>
    public long[] Busy { get; } = new long[periods * width];

    /// <summary>The part of <see cref="Busy"/> given by more people than the period has servers.</summary>
    public long[] Overtime { get; } = new long[periods * width];

    /// <summary>The kernels that fill these counts, side by side. Null where the machine has no vectors.</summary>
    public IVectorKernel[]? Kernels => field ??= QueueKernel.VectorsFor(this);

    /// <summary>
    /// Some at full width, whose next use on this thread overwrites them. New ones cost as much as a run.
    /// </summary>
    public static LaneCounts[] OfThisThread(int periods, int count)
    {
        LaneCounts[] kept = t_kept is [var first, ..] && first.Periods == periods ? t_kept : [];
        while (kept.Length < count)
        {
            kept = [.. kept, new(periods, CustomerBatch.FullWidth)];
        }

        t_kept = kept.Length * periods <= MostPeriodsKept ? kept : null;
        return kept[..count];
    }

    public void Clear()
    {
        Array.ForEach([Arrived, InTime, Abandoned, TurnedAway], Array.Clear);
        Array.ForEach([Wait, Work, Busy, Overtime], Array.Clear);
    }
}
