using System.Runtime.CompilerServices;
using Carryover.Core.Statistics;
using Carryover.Core.Vectors;

namespace Carryover.Core.Simulation;

/// <summary>A <see cref="DrawingLanes{T, TVector}"/> of any width.</summary>
internal interface IDrawingLanes
{
    /// <summary>To be called for each of the day's periods in turn. It leaves out those that were counted.</summary>
    void Fill(CustomerBatch batch, int period);
}

/// <summary>
/// Draws one day's customers for a vector of replicates. Each period has streams of its own, so that no lane's draws
/// depend on how many customers its neighbours have.
/// </summary>
internal sealed class DrawingLanes<T, TVector> : IDrawingLanes
    where T : ILanes<TVector>
    where TVector : struct
{
    // Moments within a period are whole numbers up to this, so that a million gaps add up without rounding.
    private const int PeriodEnd = 1 << 29;
    private const int Width = CustomerBatch.FullWidth;

    // Beyond this the approximate quantiles would bias the volume.
    private const double MostVariationForQuantiles = 0.5;

    // Each period walks through its range of volumes in steps of its own, so that neighbours stay unrelated.
    private static readonly int[] PeriodSteps = Array.ConvertAll([2, 3, 7, 13, 19, 29, 43], prime =>
        (int)(uint)(Math.Sqrt(prime) % 1 * uint.MaxValue)
    );

    private readonly DayToDraw _day;
    private readonly int _firstLane;
    private readonly Floats<T, TVector> _volume;
    private readonly Floats<T, TVector> _slowness;
    private RandomLanes<T, TVector> _customers;
    private RandomLanes<T, TVector> _patience;
    private RandomLanes<T, TVector> _periodVolumes;

    private DrawingLanes(DayToDraw day, int firstLane)
    {
        _day = day;
        _firstLane = firstLane;
        Span<StreamKey> keys = stackalloc StreamKey[T.Count];
        Span<float> volumes = stackalloc float[T.Count];
        Span<float> slownesses = stackalloc float[T.Count];
        for (int lane = 0; lane < Math.Min(T.Count, day.Replicates - firstLane); lane++)
        {
            keys[lane] = day.KeyOf(firstLane + lane);
            var (volume, slowness) = day.FactorsOf(firstLane + lane);
            volumes[lane] = (float)volume;
            slownesses[lane] = (float)slowness;
        }

        _volume = Floats<T, TVector>.Load(volumes);
        _slowness = Floats<T, TVector>.Load(slownesses);
        _customers = new(keys, DayToDraw.CustomerBranch);
        _patience = new(keys, DayToDraw.PatienceBranch);
        _periodVolumes = new(keys, DayToDraw.PeriodVolumeBranch);
    }

    /// <summary>As many side by side as the day's replicates take.</summary>
    public static IDrawingLanes[] For(DayToDraw day)
    {
        var parts = new IDrawingLanes[(day.Replicates + T.Count - 1) / T.Count];
        for (int part = 0; part < parts.Length; part++)
        {
            parts[part] = new DrawingLanes<T, TVector>(day, part * T.Count);
        }

        return parts;
    }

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
        var meanGap = PeriodEnd / (_volume * PeriodVolume(period, ofVolume) * (float)arrivals);
        var handleMs = _slowness * (float)(demand.HandleSecondsIn(period) * 1000);
        int rows;
        while ((rows = TryDraw(batch, meanGap, handleMs, customers)) < 0)
        {
            batch.Grow();
        }

        DrawPatience(batch, rows, patience);
        batch.AddWrittenRows<T, TVector>(_firstLane, rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Floats<T, TVector> PeriodVolume(int period, in RandomLanes<T, TVector> random)
    {
        double variation = _day.Demand.Customers.PeriodVariation?[period] ?? 0;
        if (variation <= 0)
        {
            return 1f;
        }

        if (_day.Demand.Strata is null || variation > MostVariationForQuantiles)
        {
            return VolumeLanes<T, TVector>.Draw(variation, random);
        }

        int step = PeriodSteps[period % PeriodSteps.Length];
        int first = (int)_day.Key.Then(period).Value + ((_day.FirstReplicate + _firstLane) * step);
        TVector shares = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            Unsafe.Add(ref Unsafe.As<TVector, int>(ref shares), lane) = first + (lane * step);
        }

        return VolumeLanes<T, TVector>.Quantile(variation, shares);
    }

    /// <summary>The rows that the busiest lane takes; -1 if the batch has no room for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TryDraw(
        CustomerBatch batch,
        Floats<T, TVector> meanGap,
        Floats<T, TVector> handleMs,
        in RandomLanes<T, TVector> stream
    )
    {
        var random = stream;
        int periodMs = _day.Demand.Timeline.PeriodMinutes * 60_000;
        Floats<T, TVector> msPerUnit = (float)periodMs / PeriodEnd;
        float[]? serviceTimes = _day.Demand.ServiceTimes;
        int[] arrivals = batch.Arrival;
        int[] services = batch.Service;
        int first = batch.FirstFreeSlot + _firstLane;
        TVector end = T.All(PeriodEnd);
        TVector lastMs = T.All(periodMs - 1);
        TVector moment = (random.NextExponential() * meanGap).Whole(PeriodEnd);
        int slot = first;
        for (; T.AnyLess(moment, end); slot += Width)
        {
            if (slot >= arrivals.Length)
            {
                return -1;
            }

            TVector arrival = T.Min(T.FromFloats((Floats<T, TVector>.Of(moment) * msPerUnit).Bits), lastMs);
            T.Store(T.IfLess(moment, end, arrival, T.All(CustomerBatch.Nobody)), ref arrivals[slot]);
            moment = T.Min(T.Add(moment, (random.NextExponential() * meanGap).Whole(PeriodEnd)), end);
            var service = serviceTimes is null
                ? random.NextExponential()
                : Floats<T, TVector>.In(serviceTimes, T.ShiftRight(random.NextBits(), 32 - ServiceTimeTable.SliceBits));
            T.Store((service * handleMs).Whole(CustomerBatch.LongestTime), ref services[slot]);
        }

        return (slot - first) / Width;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawPatience(CustomerBatch batch, int rows, in RandomLanes<T, TVector> stream)
    {
        if (batch.Patience is not { } patiences)
        {
            return;
        }

        var random = stream;
        Floats<T, TVector> meanMs = (float)(_day.Demand.Customers.PatienceSeconds!.Value * 1000);
        for (int row = 0, slot = batch.FirstFreeSlot + _firstLane; row < rows; row++, slot += Width)
        {
            T.Store((random.NextExponential() * meanMs).Whole(CustomerBatch.LongestTime), ref patiences[slot]);
        }
    }
}
