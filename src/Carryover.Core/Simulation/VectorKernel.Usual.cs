using System.Runtime.CompilerServices;

namespace Carryover.Core.Simulation;

internal sealed partial class VectorKernel<T, TVector>
{
    // Overtime is ruled out by the fewest staff of the near periods, and of the far ones. A later end is not usual.
    private const int NearPeriods = 4;
    private const int FarPeriods = 12;

    /// <summary>
    /// Serves rows without a branch for as long as every service starts, and all overtime ends, by the end of the next
    /// period. Returns the first row that is left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int ServeUsual<TStaff, TCustomers>(CustomerBatch batch, int fromRow, int toRow)
        where TStaff : struct
        where TCustomers : struct
    {
        var levels = _levels;
        int period = _period;
        int staffNow = levels.Servers[period];
        int staffNext = levels.Servers[period + 1];
        ref TVector departures = ref _departures.RankZero;
        ref TVector last = ref Unsafe.Add(
            ref departures,
            _departures.LastRankFor(Math.Max(staffNow, staffNext), toRow - fromRow)
        );
        ref TVector freeNear = ref Unsafe.Add(ref departures, levels.FewestBetween(period + 1, period + NearPeriods));
        ref TVector freeFar = ref Unsafe.Add(
            ref departures,
            levels.FewestBetween(period + NearPeriods, period + FarPeriods)
        );
        ref int arrivals = ref batch.Arrival[firstLane];
        ref int services = ref batch.Service[firstLane];
        ref int patiences = ref (typeof(TCustomers) == typeof(MayHangUp) ? batch.Patience! : batch.Service)[firstLane];
        TVector length = T.All(levels.PeriodMs);
        TVector lastUsualMoment = T.All((2 * levels.PeriodMs) - 1);
        TVector untilFar = T.All((NearPeriods - 2) * levels.PeriodMs);
        TVector untilTheEnd = T.All((FarPeriods - 2) * levels.PeriodMs);
        TVector lateFrom = T.All(levels.WaitLimitMs + 1);
        TVector arrived = default;
        TVector inTime = default;
        TVector abandoned = default;
        TVector overtime = default;
        WideSum waits = default;
        WideSum work = default;

        nint slot = fromRow * Width;
        for (nint end = toRow * Width; slot < end; slot += Width)
        {
            TVector arrival = T.Load(ref Unsafe.Add(ref arrivals, slot));
            TVector present = T.Less(T.All(CustomerBatch.Nobody), arrival);
            TVector freeNow = FreeFrom<TStaff>(ref departures, staffNow, period);
            TVector freeNext = FreeFrom<TStaff>(ref departures, staffNext, period + 1);
            TVector start = T.IfLess(freeNow, length, T.Max(arrival, freeNow), T.Max(length, freeNext));
            TVector served = present;
            TVector leaves = start;
            if (typeof(TCustomers) == typeof(MayHangUp))
            {
                TVector hangsUp = T.Add(arrival, T.Load(ref Unsafe.Add(ref patiences, slot)));
                served = T.IfLess(hangsUp, start, default, present);
                leaves = T.Min(start, hangsUp);
            }

            TVector service = T.And(served, T.Load(ref Unsafe.Add(ref services, slot)));
            TVector departure = T.Add(T.And(served, start), service);
            TVector overtimeEnds = T.Max(T.Min(departure, freeNear), T.Subtract(T.Min(departure, freeFar), untilFar));
            TVector latest = T.Max(T.And(present, leaves), T.Subtract(departure, untilTheEnd));
            if (T.AnyLess(lastUsualMoment, T.Max(latest, overtimeEnds)))
            {
                break;
            }

            TVector wait = T.And(present, T.Subtract(leaves, arrival));
            arrived = T.Subtract(arrived, present);
            inTime = T.Subtract(inTime, T.And(served, T.Less(wait, lateFrom)));
            if (typeof(TCustomers) == typeof(MayHangUp))
            {
                abandoned = T.Add(abandoned, T.Subtract(served, present));
            }

            waits.Add(wait);
            work.Add(service);
            TVector beyondTheStaff = T.Subtract(T.Min(departure, freeNext), T.Max(start, length));
            overtime = T.Add(overtime, T.Max(default, beyondTheStaff));
            Departures<T, TVector>.Insert(ref departures, ref last, departure);
        }

        _sums.Arrived = arrived;
        _sums.InTime = inTime;
        _sums.Abandoned = abandoned;
        _sums.Wait = waits;
        _sums.Work = work;
        _overtime[period + 1] = T.Add(_overtime[period + 1], overtime);
        return (int)(slot / Width);
    }
}
