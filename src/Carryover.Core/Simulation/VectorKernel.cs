using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Carryover.Core.Simulation;

/// <summary>
/// Steps a vector of replicates through one first-come-first-served queue. Each lane keeps its latest departures in
/// descending order, so with s staff a service can start once the s-th of them has passed. Times count from the start
/// of the current period, which keeps them within 32 bits on a timeline of any length.
/// </summary>
internal sealed class VectorKernel<T, TVector>
    where T : ILanes<TVector>
    where TVector : struct
{
    private const int Never = int.MaxValue;

    private readonly StaffLevels _levels;
    private readonly LaneCounts _counts;
    private readonly int _firstLane;
    private readonly int _longestBacklog;

    // Rank 0 is never free, which is what a period without staff needs.
    private readonly TVector[] _departures;
    private readonly TVector[] _busy;
    private readonly TVector[] _overtime;
    private readonly VectorRoom<T, TVector>? _room;
    private int _ranksInUse;

    public VectorKernel(StaffLevels levels, LaneCounts counts, int firstLane)
    {
        (_levels, _counts, _firstLane) = (levels, counts, firstLane);
        _longestBacklog = Math.Min(256, CustomerBatch.LongestTime / levels.PeriodMs);
        _departures = new TVector[levels.MostServers + 1];
        _departures[0] = T.All(Never);
        _room = levels.WaitingRoom is { } places ? new(places) : null;
        (_busy, _overtime) = (new TVector[levels.Periods], new TVector[levels.Periods]);
    }

    /// <summary>False where a crowd or a backlog outgrows 32 bits; the counts are then incomplete.</summary>
    public bool TryRun(CustomerBatch batch)
    {
        for (int period = batch.FirstPeriod; period < batch.EndPeriod; period++)
        {
            var (from, to) = batch.RowsOf(period);
            if (to - from > short.MaxValue || (to > from && !TryServe(batch, period, from, to)))
            {
                return false;
            }

            _room?.MoveClockOn(_levels.PeriodMs);
            if (_ranksInUse > 0)
            {
                StoreWide(default, _busy[period], _counts.Busy, period);
                StoreWide(default, _overtime[period], _counts.Overtime, period);
                MoveClockOn();
            }
        }

        return true;
    }

    private bool TryServe(CustomerBatch batch, int period, int fromRow, int toRow) =>
        (IsByLane: _levels.ServersByLane.Length > 0, IsPlain: _room is null && _levels.Paces is null) switch
        {
            (false, true) => TryServe<SameStaff, Plain>(batch, period, fromRow, toRow),
            (true, true) => TryServe<StaffByLane, Plain>(batch, period, fromRow, toRow),
            (false, false) => TryServe<SameStaff, RoomOrPace>(batch, period, fromRow, toRow),
            (true, false) => TryServe<StaffByLane, RoomOrPace>(batch, period, fromRow, toRow),
        };

    /// <summary>The time that each lane's service takes; <see cref="Never"/> where it outgrows the vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static TVector Paced(PeriodPaces paces, int period, TVector start, TVector service)
    {
        ref int starts = ref Unsafe.As<TVector, int>(ref start);
        ref int services = ref Unsafe.As<TVector, int>(ref service);
        for (int lane = 0; lane < T.Count; lane++)
        {
            long time = paces.TimeFor(Unsafe.Add(ref services, lane), period, Unsafe.Add(ref starts, lane));
            Unsafe.Add(ref services, lane) = time > CustomerBatch.LongestTime ? Never : (int)time;
        }

        return service;
    }

    /// <summary>When each lane's last server in a period is free.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TVector FreeFrom<TStaff>(ref TVector departures, int most, int period)
        where TStaff : struct
    {
        TVector free = Unsafe.Add(ref departures, most);
        if (typeof(TStaff) == typeof(StaffByLane))
        {
            TVector servers = T.Load(ref _levels.ServersByLane[(period * CustomerBatch.FullWidth) + _firstLane]);
            for (int rank = most, fewest = _levels.FewestServers[period]; rank > fewest; rank--)
            {
                free = T.IfLess(servers, T.All(rank), Unsafe.Add(ref departures, rank - 1), free);
            }
        }

        return free;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryServe<TStaff, TQueue>(CustomerBatch batch, int period, int fromRow, int toRow)
        where TStaff : struct
        where TQueue : struct
    {
        int periodMs = _levels.PeriodMs,
            periodsLeft = _levels.Periods - period,
            ranks = _ranksInUse,
            mostRanks = _levels.MostServers;
        ref int servers = ref _levels.Servers[period];
        ref TVector departures = ref MemoryMarshal.GetArrayDataReference(_departures);
        ref TVector busy = ref _busy[period],
            overtime = ref _overtime[period];
        int[] arrivals = batch.Arrival,
            services = batch.Service;
        int[]? patiences = batch.Patience;
        TVector zero = default,
            length = T.All(periodMs),
            never = T.All(Never),
            lateFrom = T.All(_levels.WaitLimitMs + 1),
            lowBits = T.All(0xFFFF);
        TVector arrived = zero,
            inTime = zero,
            abandoned = zero,
            turnedAway = zero,
            waitHigh = zero,
            waitLow = zero,
            workHigh = zero,
            workLow = zero;

        for (
            int slot = (fromRow * CustomerBatch.FullWidth) + _firstLane;
            slot < toRow * CustomerBatch.FullWidth;
            slot += CustomerBatch.FullWidth
        )
        {
            TVector arrival = T.Load(ref arrivals[slot]),
                present = T.Less(T.All(CustomerBatch.Nobody), arrival);
            TVector start = T.And(present, T.Max(arrival, FreeFrom<TStaff>(ref departures, servers, period)));
            TVector leavesAt = patiences is null ? never : T.Add(arrival, T.Load(ref patiences[slot]));
            TVector findsItFull = zero;
            if (typeof(TQueue) == typeof(RoomOrPace) && _room is not null)
            {
                // Somebody who finds the room full is one who will not wait at all.
                findsItFull = T.Less(arrival, _room.FullUntil);
                leavesAt = T.IfLess(findsItFull, zero, arrival, leavesAt);
            }

            if (T.AnyLess(T.All(periodMs - 1), start))
            {
                // Lanes that found nobody free before the period's end try the next one, from its start.
                start = T.IfLess(start, length, start, never);
                for (int ahead = 1; ; ahead++)
                {
                    TVector offer = T.Max(
                        T.All(ahead * periodMs),
                        FreeFrom<TStaff>(ref departures, Unsafe.Add(ref servers, ahead), period + ahead)
                    );
                    TVector end = T.All(ahead == periodsLeft ? CustomerBatch.LongestTime : (ahead + 1) * periodMs);
                    start = T.Min(start, T.IfLess(offer, end, offer, never));
                    if (!T.AnyLess(T.Subtract(end, T.All(1)), T.Min(start, T.And(present, leavesAt))))
                    {
                        break;
                    }

                    if (ahead == periodsLeft || ahead == _longestBacklog)
                    {
                        return false;
                    }
                }
            }

            TVector served = present;
            if (typeof(TQueue) == typeof(RoomOrPace) && _room is not null)
            {
                TVector left = T.And(present, T.Less(leavesAt, start));
                turnedAway = T.Subtract(turnedAway, T.And(left, findsItFull));
                abandoned = T.Subtract(abandoned, T.Subtract(left, T.And(left, findsItFull)));
                served = T.Subtract(present, left);
                start = T.Min(start, leavesAt);
                _room.Add(T.And(present, start), now: T.IfLess(present, zero, arrival, length));
            }
            else if (patiences is not null)
            {
                TVector hungUp = T.And(present, T.Less(leavesAt, start));
                abandoned = T.Subtract(abandoned, hungUp);
                served = T.Subtract(present, hungUp);
                start = T.Min(start, leavesAt);
            }

            TVector wait = T.And(present, T.Subtract(start, arrival)),
                service = T.And(served, T.Load(ref services[slot]));
            if (
                typeof(TQueue) == typeof(RoomOrPace)
                && _levels.Paces is { } paces
                && T.AnyLess(T.All(paces.UsualUntil(period)), T.Add(T.And(served, start), service))
            )
            {
                service = Paced(paces, period, T.And(served, start), service);
                if (T.AnyLess(T.All(CustomerBatch.LongestTime), service))
                {
                    return false;
                }
            }

            arrived = T.Subtract(arrived, present);
            inTime = T.Subtract(inTime, T.And(served, T.Less(wait, lateFrom)));
            (waitHigh, waitLow) = (T.Add(waitHigh, T.HighHalf(wait)), T.Add(waitLow, T.And(wait, lowBits)));
            (workHigh, workLow) = (T.Add(workHigh, T.HighHalf(service)), T.Add(workLow, T.And(service, lowBits)));
            start = T.And(served, start);
            TVector departure = T.Add(start, service);

            // A service is overtime for as long as a whole staff of earlier customers is still being served.
            busy = T.Add(busy, T.Max(zero, T.Subtract(T.Min(departure, length), start)));
            TVector periodStart = length;
            for (int ahead = 1; ahead < periodsLeft && T.AnyLess(periodStart, departure); ahead++)
            {
                TVector from = T.Max(start, periodStart);
                periodStart = T.Add(periodStart, length);
                TVector until = T.Min(departure, periodStart),
                    full = T.Min(
                        until,
                        FreeFrom<TStaff>(ref departures, Unsafe.Add(ref servers, ahead), period + ahead)
                    );
                Unsafe.Add(ref busy, ahead) = T.Add(Unsafe.Add(ref busy, ahead), T.Max(zero, T.Subtract(until, from)));
                Unsafe.Add(ref overtime, ahead) = T.Add(
                    Unsafe.Add(ref overtime, ahead),
                    T.Max(zero, T.Subtract(full, from))
                );
            }

            ranks = Math.Min(ranks + 1, mostRanks);
            TVector above = never;
            ref TVector last = ref Unsafe.Add(ref departures, ranks);
            ref TVector rank = ref departures;
            while (Unsafe.IsAddressLessThan(ref rank, ref last))
            {
                rank = ref Unsafe.Add(ref rank, 1);
                TVector here = rank;
                rank = T.Max(here, T.Min(above, departure));
                above = here;
            }
        }

        _ranksInUse = ranks;
        int first = (period * CustomerBatch.FullWidth) + _firstLane;
        T.Store(arrived, ref _counts.Arrived[first]);
        T.Store(inTime, ref _counts.InTime[first]);
        T.Store(abandoned, ref _counts.Abandoned[first]);
        if (typeof(TQueue) == typeof(RoomOrPace))
        {
            T.Store(turnedAway, ref _counts.TurnedAway[first]);
        }

        StoreWide(waitHigh, waitLow, _counts.Wait, period);
        StoreWide(workHigh, workLow, _counts.Work, period);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveClockOn()
    {
        TVector zero = default,
            length = T.All(_levels.PeriodMs);
        var inUse = _departures.AsSpan(1, _ranksInUse);
        foreach (ref TVector departure in inUse)
        {
            departure = T.Max(zero, T.Subtract(departure, length));
        }

        while (_ranksInUse > 0 && !T.AnyLess(zero, inUse[_ranksInUse - 1]))
        {
            _ranksInUse--;
        }
    }

    /// <summary>Sums that could overflow are kept as their high and low 16 bits apart; this joins them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void StoreWide(TVector high, TVector low, long[] sums, int period)
    {
        ref int highs = ref Unsafe.As<TVector, int>(ref high),
            lows = ref Unsafe.As<TVector, int>(ref low);
        var target = sums.AsSpan((period * CustomerBatch.FullWidth) + _firstLane, T.Count);
        for (int lane = 0; lane < target.Length; lane++)
        {
            target[lane] = ((long)Unsafe.Add(ref highs, lane) << 16) + Unsafe.Add(ref lows, lane);
        }
    }

    // As type arguments, these have the inner loop compiled for each case, so that the usual one pays for no other.
    private readonly struct SameStaff;

    private readonly struct StaffByLane;

    private readonly struct Plain;

    private readonly struct RoomOrPace;
}
