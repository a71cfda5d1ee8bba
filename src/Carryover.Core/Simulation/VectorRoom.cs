using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Carryover.Core.Vectors;

namespace Carryover.Core.Simulation;

/// <summary>
/// The waiting rooms of a vector of replicates. Each lane keeps the latest moments at which customers leave the queue
/// in descending order, so a room for r is full until the r-th of them has passed.
/// </summary>
internal sealed class VectorRoom<T, TVector>
    where T : ILanes<TVector>
    where TVector : struct
{
    // Rank 0 never passes, which is what a room for nobody needs.
    private readonly TVector[] _exits;
    private int _ranksInUse;

    public VectorRoom(int places, ReadOnlySpan<int> inUse)
    {
        _exits = new TVector[places + 1];
        _exits[0] = T.All(int.MaxValue);
        _ranksInUse = inUse.Length / T.Count;
        inUse.CopyTo(InUse());
    }

    public TVector FullUntil => _exits[^1];

    public Span<int> InUse() => MemoryMarshal.Cast<TVector, int>(_exits.AsSpan(1, _ranksInUse));

    /// <summary>Adds a customer to each lane, and forgets those who have gone by the lanes' present moments.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(TVector exit, TVector now)
    {
        var exits = _exits;
        int ranks = Math.Min(_ranksInUse + 1, exits.Length - 1);
        TVector above = exits[0];
        for (int rank = 1; rank <= ranks; rank++)
        {
            TVector here = exits[rank];
            exits[rank] = T.Max(here, T.Min(above, exit));
            above = here;
        }

        while (ranks > 0 && !T.AnyLess(now, exits[ranks]))
        {
            exits[ranks--] = default;
        }

        _ranksInUse = ranks;
    }

    public void MoveClockOn(int periodMs)
    {
        foreach (ref TVector exit in _exits.AsSpan(1, _ranksInUse))
        {
            exit = T.Max(default, T.Subtract(exit, T.All(periodMs)));
        }

        while (_ranksInUse > 0 && !T.AnyLess(default, _exits[_ranksInUse]))
        {
            _ranksInUse--;
        }
    }
}
