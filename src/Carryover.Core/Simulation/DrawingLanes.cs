using System.Runtime.Intrinsics;
using System.Runtime.CompilerServices;
using Carryover.Core.Statistics;

namespace Carryover.Core.Simulation;

/// <summary>
/// Draws one day's customers for a vector of replicates. Each period has streams of its own, so that no lane's draws
/// depend on how many customers its neighbours have.
/// </summary>
internal sealed class DrawingLanes
{
    // Moments within a period are whole numbers up to this, so that a million gaps add up without rounding.
    private const int PeriodEnd = 1 << 29;

    // Beyond this the approximate quantiles would bias the volume.
    private const double MostVariationForQuantiles = 0.5;

    // Each period walks through its range of volumes in steps of its own, so that neighbours stay unrelated.
    private static readonly uint[] PeriodSteps = Array.ConvertAll([2, 3, 7, 13, 19, 29, 43], prime =>
        (uint)(Math.Sqrt(prime) % 1 * uint.MaxValue)
    );

    private readonly DayToDraw _day;
    
    private readonly Vector512<float> _volume;
    private readonly Vector512<float> _slowness;
    private RandomLanes _customers;
    private RandomLanes _patience;
    private RandomLanes _periodVolumes;

    public DrawingLanes(DayToDraw day)
    {
        _day = day;
        Span<StreamKey> keys = stackalloc StreamKey[CustomerBatch.FullWidth];
        Span<float> volumes = stackalloc float[CustomerBatch.FullWidth];
        Span<float> slownesses = stackalloc float[CustomerBatch.FullWidth];
        for (int lane = 0; lane < day.Replicates; lane++)
        {
            keys[lane] = day.KeyOf(lane);
            var (volume, slowness) = day.FactorsOf(lane);
            volumes[lane] = (float)volume;
            slownesses[lane] = (float)slowness;
        }

        _volume = Vector512.Create<float>(volumes);
        _slowness = Vector512.Create<float>(slownesses);
        _customers = new(keys, DayToDraw.CustomerBranch);
        _patience = new(keys, DayToDraw.PatienceBranch);
        _periodVolumes = new(keys, DayToDraw.PeriodVolumeBranch);
    }

    /// <summary>Rounded, and at most the limit, also where the number is endless or none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> Whole(Vector512<float> numbers, int limit)
    {
        // Numbers that are not below zero have the order of their bits.
        var within = Vector512.Min((numbers + Vector512.Create(0.5f)).AsUInt32(), Vector512.Create<float>(limit).AsUInt32());
        return Vector512.ConvertToInt32Native(within.AsSingle());
    }

    /// <summary>To be called for each of the day's periods in turn. It leaves out those that were counted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(CustomerBatch batch, int period)
    {
        var demand = _day.Demand;
        var customers = _customers.NextBranch();
        var ofVolume = _periodVolumes.NextBranch();
        var patience = batch.Patience is null ? default : _patience.NextBranch();
        double arrivals = demand.ArrivalsIn(period);
        if (arrivals == 0 || demand.Customers.Counted?[period] == true)
        {
            return;
        }

        // A lane that expects nobody has an endless gap, which ends its period at once.
        var expected = _volume * PeriodVolume(period, ofVolume) * (float)arrivals;
        var meanGap = Vector512.Create<float>(PeriodEnd) / expected;
        var handleMs = _slowness * (float)(demand.HandleSecondsIn(period) * 1000);
        int rows;
        while ((rows = TryDraw(batch, meanGap, handleMs, customers)) < 0)
        {
            batch.Grow();
        }

        DrawPatience(batch, rows, patience);
        batch.AddWrittenRows(rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private Vector512<float> PeriodVolume(int period, RandomLanes random)
    {
        double variation = _day.Demand.Customers.PeriodVariation?[period] ?? 0;
        if (variation <= 0)
        {
            return Vector512<float>.One;
        }

        if (_day.Demand.Strata is null || variation > MostVariationForQuantiles)
        {
            return VolumeLanes.Draw(variation, random);
        }

        var replicates = Vector512<uint>.Indices + Vector512.Create<uint>((uint)_day.FirstReplicate);
        var start = Vector512.Create<uint>((uint)_day.Key.Then(period).Value);
        return VolumeLanes.Quantile(variation, start + (replicates * PeriodSteps[period % PeriodSteps.Length]));
    }

    /// <summary>The rows that the busiest lane takes; -1 if the batch has no room for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TryDraw(
        CustomerBatch batch,
        Vector512<float> meanGap,
        Vector512<float> handleMs,
        in RandomLanes customerStream
    )
    {
        var random = customerStream;
        var demand = _day.Demand;
        int periodMs = demand.Timeline.PeriodMinutes * 60_000;
        float msPerUnit = (float)periodMs / PeriodEnd;
        float[]? serviceTimes = demand.ServiceTimes;
        int[] arrivals = batch.Arrival;
        int[] services = batch.Service;
        int first = batch.FirstFreeSlot;
        var end = Vector512.Create<int>(PeriodEnd);
        var lastMs = Vector512.Create<int>(periodMs - 1);
        var moment = Vector512<int>.Zero;
        for (int slot = first; slot < arrivals.Length; slot += CustomerBatch.FullWidth)
        {
            moment = Vector512.Min(moment + Whole(random.NextExponential() * meanGap, PeriodEnd), end);
            var isOver = Vector512.Equals(moment, end);
            if (Vector512.EqualsAll(moment, end))
            {
                return (slot - first) / CustomerBatch.FullWidth;
            }

            var arrival = Vector512.Min(Vector512.ConvertToInt32Native(Vector512.ConvertToSingle(moment) * msPerUnit), lastMs);
            (arrival | isOver).StoreUnsafe(ref arrivals[slot]);
            var service = serviceTimes is null
                ? random.NextExponential()
                : Lookup.In(serviceTimes, random.NextBits() >>> (32 - ServiceTimeTable.SliceBits));
            Whole(service * handleMs, CustomerBatch.LongestTime).StoreUnsafe(ref services[slot]);
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawPatience(CustomerBatch batch, int rows, in RandomLanes stream)
    {
        if (batch.Patience is not { } patiences)
        {
            return;
        }

        var random = stream;
        float meanMs = (float)(_day.Demand.Customers.PatienceSeconds!.Value * 1000);
        for (int row = 0; row < rows; row++)
        {
            Whole(random.NextExponential() * meanMs, CustomerBatch.LongestTime)
                .StoreUnsafe(ref patiences[batch.FirstFreeSlot + (row * CustomerBatch.FullWidth)]);
        }
    }
}
