using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Carryover.Core.Queueing;
using Carryover.Core.Statistics;

namespace Carryover.Core.Simulation;

/// <summary>One replicate's customers over some periods.</summary>
internal readonly record struct CustomerSums(
    double InTime,
    double Arrived,
    double Abandoned,
    double TurnedAway,
    double Wait
)
{
    public bool Meets(ServiceTarget target) =>
        Arrived == 0
        || target.IsMetBy(InTime / Arrived, Wait / 1000 / Arrived, Abandoned / Arrived, TurnedAway / Arrived);
}

/// <summary>Each replicate's customers over some periods. Errors are taken between such whole replicates.</summary>
internal sealed class LaneSums
{
    /// <summary>Lanes are added up in fours on every machine, so that all of them round alike.</summary>
    public const int AtOnce = 4;

    private readonly Four[] _fours = new Four[CustomerBatch.FullWidth / AtOnce];

    public CustomerSums this[int lane]
    {
        get
        {
            ref var four = ref _fours[lane / AtOnce];
            int at = lane % AtOnce;
            return new(four.InTime[at], four.Arrived[at], four.Abandoned[at], four.TurnedAway[at], four.Wait[at]);
        }
    }

    /// <summary>The sum over the lanes of one period's milliseconds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Total(long[] times, int period, int width)
    {
        var sums = Vector256<long>.Zero;
        for (int cell = period * width; cell < (period + 1) * width; cell += AtOnce)
        {
            sums += Vector256.LoadUnsafe(ref times[cell]);
        }

        return Vector256.Sum(sums);
    }

    public void Clear() => Array.Clear(_fours);

    public void Add(LaneSums other)
    {
        for (int index = 0; index < _fours.Length; index++)
        {
            _fours[index].Add(other._fours[index]);
        }
    }

    /// <summary>Adds a period's customers to each lane's, and to the period's own tally.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LaneCounts counts, int period, ref PeriodTally tally)
    {
        Moments moments = default;
        for (int lane = 0; lane < counts.Width; lane += AtOnce)
        {
            int cell = (period * counts.Width) + lane;
            Four four = default;
            four.InTime = Load(ref counts.InTime[cell]);
            four.Arrived = Load(ref counts.Arrived[cell]);
            four.Abandoned = Load(ref counts.Abandoned[cell]);
            four.TurnedAway = Load(ref counts.TurnedAway[cell]);
            four.Wait = Vector256.ConvertToDouble(Vector256.LoadUnsafe(ref counts.Wait[cell]));
            _fours[lane / AtOnce].Add(four);
            moments.Add(four);
        }

        moments.AddTo(ref tally);
    }

    /// <summary>Adds so many lanes as replicates, and counts those that meet a target.</summary>
    public void AddTo(ref PeriodTally tally, int replicates, ServiceTarget? target)
    {
        Moments moments = default;
        foreach (var four in _fours)
        {
            moments.Add(four);
        }

        moments.AddTo(ref tally);
        for (int lane = 0; target is not null && lane < replicates; lane++)
        {
            tally.OnTarget += this[lane].Meets(target) ? 1 : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(ref int first) =>
        Vector256.ConvertToDouble(Vector256.WidenLower(Vector128.LoadUnsafe(ref first).ToVector256Unsafe()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(Vector256<double> four)
    {
        var two = four.GetLower() + four.GetUpper();
        return two[0] + two[1];
    }

    private struct Four
    {
        public Vector256<double> InTime;
        public Vector256<double> Arrived;
        public Vector256<double> Abandoned;
        public Vector256<double> TurnedAway;
        public Vector256<double> Wait;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in Four other)
        {
            InTime += other.InTime;
            Arrived += other.Arrived;
            Abandoned += other.Abandoned;
            TurnedAway += other.TurnedAway;
            Wait += other.Wait;
        }
    }

    private struct Moments
    {
        private Four _sums;
        private Vector256<double> _inTimeSquares;
        private Vector256<double> _arrivedSquares;
        private Vector256<double> _products;
        private Vector256<double> _lostSquares;
        private Vector256<double> _waitSquares;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in Four four)
        {
            var lost = four.Abandoned + four.TurnedAway;
            _sums.Add(four);
            _inTimeSquares += four.InTime * four.InTime;
            _arrivedSquares += four.Arrived * four.Arrived;
            _products += four.InTime * four.Arrived;
            _lostSquares += lost * lost;
            _waitSquares += four.Wait * four.Wait;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddTo(ref PeriodTally tally)
        {
            tally.InTime += new ShareSums(
                Sum(_sums.InTime),
                Sum(_sums.Arrived),
                Sum(_inTimeSquares),
                Sum(_arrivedSquares),
                Sum(_products)
            );
            tally.Abandoned += Sum(_sums.Abandoned);
            tally.TurnedAway += Sum(_sums.TurnedAway);
            tally.Wait += Sum(_sums.Wait);
            tally.AbandonedSquares += Sum(_lostSquares);
            tally.WaitSquares += Sum(_waitSquares);
        }
    }
}
