using System.Runtime.CompilerServices;
using Carryover.Core.Vectors;

namespace Carryover.Core.Statistics;

/// <summary>A random stream in each lane of a vector: Blackman and Vigna's xoshiro128++.</summary>
internal struct RandomLanes<T, TVector>
    where T : ILanes<TVector>
    where TVector : struct
{
    private TVector _a;
    private TVector _b;
    private TVector _c;
    private TVector _d;

    /// <param name="keys">One for each lane.</param>
    /// <param name="branch">Which of each key's streams.</param>
    public RandomLanes(ReadOnlySpan<StreamKey> keys, int branch)
    {
        Span<int> words = stackalloc int[4 * T.Count];
        for (int lane = 0; lane < T.Count; lane++)
        {
            var key = keys[lane].Then(branch);
            for (int word = 0; word < 4; word++)
            {
                words[(word * T.Count) + lane] = (int)key.Then(word).Value;
            }
        }

        _a = T.Load(ref words[0]);
        _b = T.Load(ref words[T.Count]);
        _c = T.Load(ref words[2 * T.Count]);
        _d = T.Load(ref words[3 * T.Count]);
    }

    /// <summary>A stream of its own, which may be drawn from as long as any lane needs to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RandomLanes<T, TVector> NextBranch()
    {
        // A copy stays in registers.
        var stream = this;
        RandomLanes<T, TVector> branch = default;
        branch._a = stream.NextBits();
        branch._b = stream.NextBits();
        branch._c = stream.NextBits();
        branch._d = stream.NextBits();
        this = stream;
        return branch;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TVector NextBits()
    {
        TVector sum = T.Add(_a, _d);
        TVector result = T.Add(T.Or(T.ShiftLeft(sum, 7), T.ShiftRight(sum, 25)), _a);
        TVector shifted = T.ShiftLeft(_b, 9);
        _c = T.Xor(_c, _a);
        _d = T.Xor(_d, _b);
        _b = T.Xor(_b, _c);
        _a = T.Xor(_a, _d);
        _c = T.Xor(_c, shifted);
        _d = T.Or(T.ShiftLeft(_d, 11), T.ShiftRight(_d, 21));
        return result;
    }

    /// <summary>Exponential with mean 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats<T, TVector> NextExponential()
    {
        TVector positive = T.Or(T.ShiftRight(NextBits(), 1), T.All(1));
        return Floats<T, TVector>.Of(positive).LogOfPowerOverThis(31);
    }
}
