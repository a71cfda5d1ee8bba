using System.Numerics;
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
    private readonly int _firstLane;
    private readonly Vector<float> _volume;
    private readonly Vector<float> _slowness;
    private RandomLanes _customers;
    private RandomLanes _patience;
    private RandomLanes _periodVolumes;

    public DrawingLanes(DayToDraw day, int firstLane)
    {
        _day = day;
        _firstLane = firstLane;
        Span<StreamKey> keys = stackalloc StreamKey[Vector<float>.Count];
        Span<float> volumes = stackalloc float[Vector<float>.Count];
        Span<float> slownesses = stackalloc float[Vector<float>.Count];
        for (int lane = 0; lane < keys.Length; lane++)
        {
            keys[lane] = day.KeyOf(firstLane + lane);
            var (volume, slowness) = firstLane + lane < day.Replicates ? day.FactorsOf(firstLane + lane) : default;
            volumes[lane] = (float)volume;
            slownesses[lane] = (float)slowness;
        }

        _volume = new(volumes);
        _slowness = new(slownesses);
        _customers = new(keys, DayToDraw.CustomerBranch);
        _patience = new(keys, DayToDraw.PatienceBranch);
        _periodVolumes = new(keys, DayToDraw.PeriodVolumeBranch);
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
        var meanGap = new Vector<float>(PeriodEnd) / expected;
        var handleMs = _slowness * (float)(demand.HandleSecondsIn(period) * 1000);
        int rows;
        while ((rows = TryDraw(batch, meanGap, handleMs, customers, patience)) < 0)
        {
            batch.Grow();
        }

        batch.LanesHaveRows(_firstLane, rows);
    }

    /// <summary>Rounded, and at most the limit, also where the number is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Whole(Vector<float> numbers, int limit)
    {
        var most = new Vector<float>(limit);
        var within = Vector.ConditionalSelect(Vector.LessThan(numbers, most), numbers, most);
        return Vector.ConvertToInt32Native(Vector.Round(within));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<float> PeriodVolume(int period, RandomLanes random)
    {
        double variation = _day.Demand.Customers.PeriodVariation?[period] ?? 0;
        if (variation <= 0)
        {
            return Vector<float>.One;
        }

        if (_day.Demand.Strata is null || variation > MostVariationForQuantiles)
        {
            return VolumeLanes.Draw(variation, random);
        }

        var replicates = Vector<uint>.Indices + new Vector<uint>((uint)(_day.FirstReplicate + _firstLane));
        var start = new Vector<uint>((uint)_day.Key.Then(period).Value);
        return VolumeLanes.Quantile(variation, start + (replicates * PeriodSteps[period % PeriodSteps.Length]));
    }

    /// <summary>The rows that the busiest lane takes; -1 if the batch has no room for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TryDraw(
        CustomerBatch batch,
        Vector<float> meanGap,
        Vector<float> handleMs,
        in RandomLanes customerStream,
        in RandomLanes patienceStream
    )
    {
        var random = customerStream;
        var demand = _day.Demand;
        int periodMs = demand.Timeline.PeriodMinutes * 60_000;
        float msPerUnit = (float)periodMs / PeriodEnd;
        float[]? serviceTimes = demand.ServiceTimes;
        int[] arrivals = batch.Arrival;
        int[] services = batch.Service;
        int first = batch.FirstFreeSlot + _firstLane;
        var end = new Vector<int>(PeriodEnd);
        var lastMs = new Vector<int>(periodMs - 1);
        var moment = Vector<int>.Zero;
        for (int slot = first; slot < arrivals.Length; slot += CustomerBatch.FullWidth)
        {
            moment = Vector.Min(moment + Whole(random.NextExponential() * meanGap, PeriodEnd), end);
            var isOver = Vector.Equals(moment, end);
            if (Vector.EqualsAll(moment, end))
            {
                int rows = (slot - first) / CustomerBatch.FullWidth;
                DrawPatience(batch, first, rows, patienceStream);
                return rows;
            }

            var arrival = Vector.Min(Vector.ConvertToInt32Native(Vector.ConvertToSingle(moment) * msPerUnit), lastMs);
            (arrival | isOver).StoreUnsafe(ref arrivals[slot]);
            var service = serviceTimes is null
                ? random.NextExponential()
                : Lookup.In(serviceTimes, random.NextBits() >>> (32 - ServiceTimeTable.SliceBits));
            Whole(service * handleMs, CustomerBatch.LongestTime).StoreUnsafe(ref services[slot]);
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawPatience(CustomerBatch batch, int firstSlot, int rows, in RandomLanes stream)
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
                .StoreUnsafe(ref patiences[firstSlot + (row * CustomerBatch.FullWidth)]);
        }
    }
}
