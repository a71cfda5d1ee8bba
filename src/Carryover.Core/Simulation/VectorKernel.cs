using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Carryover.Core.Vectors;

namespace Carryover.Core.Simulation;

/// <summary>
/// Steps a vector of replicates through one first-come-first-served queue. Times count from the start of the current
/// period, which keeps them within 32 bits on a timeline of any length.
/// </summary>
internal sealed partial class VectorKernel<T, TVector>(LaneCounts counts, int firstLane) : IVectorKernel
    where T : ILanes<TVector>
    where TVector : struct
{
    private const int Never = int.MaxValue;
    private const int Width = CustomerBatch.FullWidth;

    private readonly Departures<T, TVector> _departures = new();

    // By period, of the customers so far. It is zero outside the periods from the present one to the reach.
    private readonly TVector[] _overtime = new TVector[counts.Periods + 1];
    private StaffLevels _levels = null!;
    private VectorRoom<T, TVector>? _room;
    private int _period;
    private Sums _sums;

    // The service still to give. It may wrap around, since only its change over a period is used.
    private TVector _workAhead;

    public int Reach { get; private set; }

    public void Resume(StaffLevels levels, int period, QueueState state)
    {
        OvertimeAhead().Clear();
        _levels = levels;
        _period = period;
        _departures.Restore(state.Departures, levels.MostServers);
        _room = levels.WaitingRoom is { } places ? new(places, state.Exits) : null;
        _workAhead = state.WorkAhead.Length == 0 ? default : T.Load(ref state.WorkAhead[0]);
        Reach = period + (state.Overtime.Length / T.Count) - 1;
        state.Overtime.CopyTo(OvertimeAhead());
    }

    public QueueState State()
    {
        int[] exits = _room?.InUse().ToArray() ?? [];
        if (_departures.RanksInUse == 0 && exits.Length == 0)
        {
            return QueueState.Empty;
        }

        int[] workAhead = new int[T.Count];
        T.Store(_workAhead, ref workAhead[0]);
        return new(_departures.InUse().ToArray(), exits, OvertimeAhead().ToArray(), workAhead);
    }

    public bool TryRun(CustomerBatch batch)
    {
        _departures.Align();
        return _levels.ServersByLane.Length > 0 ? TryRun<StaffByLane>(batch) : TryRun<SameStaff>(batch);
    }

    private Span<int> OvertimeAhead() =>
        MemoryMarshal.Cast<TVector, int>(_overtime.AsSpan(_period, Math.Max(0, Reach + 1 - _period)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryRun<TStaff>(CustomerBatch batch)
        where TStaff : struct
    {
        for (int end = batch.EndPeriod; _period < end; _period++)
        {
            var (from, to) = batch.RowsOf(_period);
            _sums = default;
            if (to - from > short.MaxValue || (to > from && !TryServe<TStaff>(batch, from, to)))
            {
                return false;
            }

            EndPeriod<TStaff>();
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryServe<TStaff>(CustomerBatch batch, int fromRow, int toRow)
        where TStaff : struct
    {
        Reach = Math.Max(Reach, _period + 1);
        if (_room is not null || _levels.Paces is not null)
        {
            return TryServeAny<TStaff, RoomOrPace>(batch, fromRow, toRow);
        }

        int row = batch.Patience is null
            ? ServeUsual<TStaff, Patient>(batch, fromRow, toRow)
            : ServeUsual<TStaff, MayHangUp>(batch, fromRow, toRow);
        return row == toRow || TryServeAny<TStaff, Plain>(batch, row, toRow);
    }

    /// <summary>When each lane's last server in a period is free.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TVector FreeFrom<TStaff>(ref TVector departures, int most, int period)
        where TStaff : struct
    {
        TVector free = Unsafe.Add(ref departures, most);
        if (typeof(TStaff) == typeof(StaffByLane))
        {
            TVector servers = ServersByLane(period);
            for (int rank = most, fewest = _levels.FewestServers[period]; rank > fewest; rank--)
            {
                free = T.IfLess(servers, T.All(rank), Unsafe.Add(ref departures, rank - 1), free);
            }
        }

        return free;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TVector ServersByLane(int period) => T.Load(ref _levels.ServersByLane[(period * Width) + firstLane]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndPeriod<TStaff>()
        where TStaff : struct
    {
        _room?.MoveClockOn(_levels.PeriodMs);
        _departures.MoveClockOn(_levels.PeriodMs);
        TVector workAhead = WorkAfterThePeriod<TStaff>();
        TVector busy = T.Subtract(T.Add(_workAhead, _sums.Work.Wrapped), workAhead);
        _workAhead = workAhead;

        int cell = (_period * Width) + firstLane;
        T.Store(_sums.Arrived, ref counts.Arrived[cell]);
        T.Store(_sums.InTime, ref counts.InTime[cell]);
        T.Store(_sums.Abandoned, ref counts.Abandoned[cell]);
        T.Store(_sums.TurnedAway, ref counts.TurnedAway[cell]);
        _sums.Wait.Store(ref counts.Wait[cell]);
        _sums.Work.Store(ref counts.Work[cell]);
        T.StoreWide(default, busy, ref counts.Busy[cell]);
        T.StoreWide(default, _overtime[_period], ref counts.Overtime[cell]);
        _overtime[_period] = default;
    }

    /// <summary>Each server is busy until their rank's departure, and overtime comes on top of that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TVector WorkAfterThePeriod<TStaff>()
        where TStaff : struct
    {
        ref TVector departures = ref _departures.RankZero;
        TVector work = default;
        TVector from = default;
        for (int period = _period + 1; T.AnyLess(from, Unsafe.Add(ref departures, 1)); period++)
        {
            TVector until = period == _levels.Periods ? T.All(Never) : T.Add(from, T.All(_levels.PeriodMs));
            TVector servers = typeof(TStaff) == typeof(StaffByLane) ? ServersByLane(period) : default;
            for (int rank = Math.Min(_levels.Servers[period], _departures.RanksInUse); rank > 0; rank--)
            {
                TVector time = T.Subtract(T.Max(from, T.Min(Unsafe.Add(ref departures, rank), until)), from);
                if (typeof(TStaff) == typeof(StaffByLane))
                {
                    time = T.IfLess(servers, T.All(rank), default, time);
                }

                work = T.Add(work, time);
            }

            work = T.Add(work, _overtime[period]);
            Reach = Math.Max(Reach, period);
            from = until;
        }

        return work;
    }

    /// <summary>Of the present period's customers.</summary>
    private struct Sums
    {
        public TVector Arrived;
        public TVector InTime;
        public TVector Abandoned;
        public TVector TurnedAway;
        public WideSum Wait;
        public WideSum Work;
    }

    /// <summary>A sum past 32 bits: it wraps around, and the sum of the high 16 bits tells how often.</summary>
    private struct WideSum
    {
        public TVector Wrapped;
        public TVector High;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TVector time)
        {
            Wrapped = T.Add(Wrapped, time);
            High = T.Add(High, T.ShiftRight(time, 16));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(ref long first) =>
            T.StoreWide(High, T.Subtract(Wrapped, T.ShiftLeft(High, 16)), ref first);
    }

    // As type arguments, these have the inner loops compiled for each case, so that the usual one pays for no other.
    private readonly struct SameStaff;

    private readonly struct StaffByLane;

    private readonly struct Patient;

    private readonly struct MayHangUp;

    private readonly struct Plain;

    private readonly struct RoomOrPace;
}
