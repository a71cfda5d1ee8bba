using System.Runtime.CompilerServices;

namespace Carryover.Core.Simulation;

internal sealed partial class VectorKernel<T, TVector>
{
    private const int LongestBacklogPeriods = 256;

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

    /// <summary>Serves rows with any backlog, waiting room or pace. False where a time outgrows 32 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool TryServeAny<TStaff, TQueue>(CustomerBatch batch, int fromRow, int toRow)
        where TStaff : struct
        where TQueue : struct
    {
        int period = _period;
        int periodMs = _levels.PeriodMs;
        int periodsLeft = _levels.Periods - period;
        int longestBacklog = Math.Min(LongestBacklogPeriods, CustomerBatch.LongestTime / periodMs);
        int furthest = 0;
        ref int servers = ref _levels.Servers[period];
        int mostStaff = servers;
        ref TVector departures = ref _departures.RankZero;
        ref TVector overtime = ref _overtime[period];
        int[] arrivals = batch.Arrival;
        int[] services = batch.Service;
        int[]? patiences = batch.Patience;
        TVector zero = default;
        TVector length = T.All(periodMs);
        TVector never = T.All(Never);
        TVector lateFrom = T.All(_levels.WaitLimitMs + 1);
        ref var sums = ref _sums;

        // Overtime that is booked before a failure has to be within reach, to be cleared.
        int reachBefore = Reach;
        Reach = _levels.Periods;
        for (int slot = (fromRow * Width) + firstLane; slot < toRow * Width; slot += Width)
        {
            TVector arrival = T.Load(ref arrivals[slot]);
            TVector present = T.Less(T.All(CustomerBatch.Nobody), arrival);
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
                    int staff = Unsafe.Add(ref servers, ahead);
                    mostStaff = Math.Max(mostStaff, staff);
                    TVector offer = T.Max(
                        T.All(ahead * periodMs),
                        FreeFrom<TStaff>(ref departures, staff, period + ahead)
                    );
                    TVector end = T.All(ahead == periodsLeft ? CustomerBatch.LongestTime : (ahead + 1) * periodMs);
                    start = T.Min(start, T.IfLess(offer, end, offer, never));
                    if (!T.AnyLess(T.Subtract(end, T.All(1)), T.Min(start, T.And(present, leavesAt))))
                    {
                        furthest = Math.Max(furthest, ahead);
                        break;
                    }

                    if (ahead == periodsLeft || ahead == longestBacklog)
                    {
                        return false;
                    }
                }
            }

            TVector left = T.And(present, T.Less(leavesAt, start));
            TVector served = T.Subtract(present, left);
            start = T.Min(start, leavesAt);
            if (typeof(TQueue) == typeof(RoomOrPace) && _room is not null)
            {
                TVector turnedAway = T.And(left, findsItFull);
                sums.TurnedAway = T.Subtract(sums.TurnedAway, turnedAway);
                left = T.Subtract(left, turnedAway);
                _room.Add(T.And(present, start), now: T.IfLess(present, zero, arrival, length));
            }

            TVector wait = T.And(present, T.Subtract(start, arrival));
            TVector service = T.And(served, T.Load(ref services[slot]));
            start = T.And(served, start);
            if (
                typeof(TQueue) == typeof(RoomOrPace)
                && _levels.Paces is { } paces
                && T.AnyLess(T.All(paces.UsualUntil(period)), T.Add(start, service))
            )
            {
                service = Paced(paces, period, start, service);
                if (T.AnyLess(T.All(CustomerBatch.LongestTime), service))
                {
                    return false;
                }
            }

            sums.Arrived = T.Subtract(sums.Arrived, present);
            sums.InTime = T.Subtract(sums.InTime, T.And(served, T.Less(wait, lateFrom)));
            sums.Abandoned = T.Subtract(sums.Abandoned, left);
            sums.Wait.Add(wait);
            sums.Work.Add(service);

            // A service is overtime for as long as a whole staff of earlier customers is still being served.
            TVector departure = T.Add(start, service);
            TVector periodStart = length;
            for (int ahead = 1; T.AnyLess(periodStart, departure); ahead++)
            {
                TVector from = T.Max(start, periodStart);
                periodStart = ahead == periodsLeft ? never : T.Add(periodStart, length);
                TVector free = FreeFrom<TStaff>(ref departures, Unsafe.Add(ref servers, ahead), period + ahead);
                TVector beyondTheStaff = T.Subtract(T.Min(T.Min(departure, periodStart), free), from);
                Unsafe.Add(ref overtime, ahead) = T.Add(Unsafe.Add(ref overtime, ahead), T.Max(zero, beyondTheStaff));
            }

            ref TVector last = ref Unsafe.Add(ref departures, _departures.LastRankFor(mostStaff, customers: 1));
            Departures<T, TVector>.Insert(ref departures, ref last, departure);
        }

        Reach = Math.Max(reachBefore, period + furthest);
        return true;
    }
}
