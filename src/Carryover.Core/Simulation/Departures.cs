using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Carryover.Core.Vectors;

namespace Carryover.Core.Simulation;

/// <summary>
/// Each lane's latest departures in descending order, so with s staff a service can start once the s-th has passed.
/// Rank 0 never passes, which is what a period without staff needs.
/// </summary>
internal sealed class Departures<T, TVector>
    where T : ILanes<TVector>
    where TVector : struct
{
    private const int RanksAtOnce = 4;
    private const int CacheLineBytes = 64;
    private const int IntsInACacheLine = CacheLineBytes / sizeof(int);

    private int[] _times = [];
    private int _offset;

    /// <summary>All later ranks are zero.</summary>
    public int RanksInUse { get; private set; }

    public ref TVector RankZero => ref Unsafe.As<int, TVector>(ref _times[_offset]);

    /// <summary>
    /// Sorts a departure into the ranks up to the last. One that falls off the end is no later than the start of the
    /// service that replaces it, so nobody will wait for it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Insert(ref TVector rankZero, ref TVector last, TVector departure)
    {
        TVector above = departure;
        ref TVector rank = ref rankZero;
        do
        {
            TVector first = Unsafe.Add(ref rank, 1);
            TVector second = Unsafe.Add(ref rank, 2);
            TVector third = Unsafe.Add(ref rank, 3);
            TVector fourth = Unsafe.Add(ref rank, 4);
            Unsafe.Add(ref rank, 1) = T.Max(first, T.Min(above, departure));
            Unsafe.Add(ref rank, 2) = T.Max(second, T.Min(first, departure));
            Unsafe.Add(ref rank, 3) = T.Max(third, T.Min(second, departure));
            Unsafe.Add(ref rank, 4) = T.Max(fourth, T.Min(third, departure));
            above = fourth;
            rank = ref Unsafe.Add(ref rank, RanksAtOnce);
        } while (Unsafe.IsAddressLessThan(ref rank, ref last));
    }

    /// <summary>The last rank that so many more customers can reach with so many staff.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LastRankFor(int staff, int customers)
    {
        int ranks = Math.Min(staff, RanksInUse + customers);
        int last = Math.Max(RanksAtOnce, (ranks + RanksAtOnce - 1) / RanksAtOnce * RanksAtOnce);
        RanksInUse = Math.Max(RanksInUse, Math.Min(last, RanksInUse + customers));
        return last;
    }

    /// <summary>Starts from some ranks as <see cref="InUse"/> gave them, with room for so many staff.</summary>
    public void Restore(ReadOnlySpan<int> inUse, int mostStaff)
    {
        int length = Math.Max(inUse.Length, mostStaff * T.Count) + ((1 + RanksAtOnce) * T.Count);
        length += 2 * IntsInACacheLine;
        if (_times.Length < length)
        {
            _times = new int[2 * length];
        }
        else
        {
            InUse().Clear();
        }

        RankZero = T.All(int.MaxValue);
        RanksInUse = inUse.Length / T.Count;
        inUse.CopyTo(InUse());
    }

    public Span<int> InUse() => _times.AsSpan(_offset + T.Count, RanksInUse * T.Count);

    /// <summary>A vector across two cache lines is far slower to store, and the collector may move an array.</summary>
    public void Align()
    {
        long address = Marshal.UnsafeAddrOfPinnedArrayElement(_times, 0);
        int offset = (int)(-address & (CacheLineBytes - 1)) / sizeof(int);
        if (offset != _offset)
        {
            int length = (1 + RanksInUse) * T.Count;
            Array.Copy(_times, _offset, _times, offset, length);
            _times.AsSpan(offset + length, IntsInACacheLine).Clear();
            _offset = offset;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveClockOn(int periodMs)
    {
        TVector zero = default;
        TVector length = T.All(periodMs);
        ref TVector rankZero = ref RankZero;
        int live = 0;
        for (int rank = 1, inUse = RanksInUse; rank <= inUse; rank++)
        {
            TVector left = T.Max(zero, T.Subtract(Unsafe.Add(ref rankZero, rank), length));
            Unsafe.Add(ref rankZero, rank) = left;
            live += T.AnyLess(zero, left) ? 1 : 0;
        }

        RanksInUse = live;
    }
}
