using System.Runtime.Intrinsics;
using System.Runtime.CompilerServices;

namespace Carryover.Core.Statistics;

/// <summary>
/// A random stream in each lane of a vector: Blackman and Vigna's xoshiro128++. It uses only arithmetic that IEEE 754
/// defines to the last bit, so a lane draws the same in a vector of any width, on any instruction set.
/// </summary>
internal struct RandomLanes
{
    private const float LogOfTwo = 0.693147181f;
    private const int FractionBits = 23;
    private const int BitsOfRootOfHalf = 0x3F3504F3;

    private Vector512<uint> _a;
    private Vector512<uint> _b;
    private Vector512<uint> _c;
    private Vector512<uint> _d;

    /// <param name="keys">One for each lane.</param>
    /// <param name="branch">Which of each key's streams.</param>
    public RandomLanes(ReadOnlySpan<StreamKey> keys, int branch)
    {
        int count = Vector512<uint>.Count;
        Span<uint> words = stackalloc uint[4 * count];
        for (int lane = 0; lane < count; lane++)
        {
            var key = keys[lane].Then(branch);
            for (int word = 0; word < 4; word++)
            {
                words[(word * count) + lane] = (uint)key.Then(word).Value;
            }
        }

        _a = Vector512.Create<uint>(words);
        _b = Vector512.Create<uint>(words[count..]);
        _c = Vector512.Create<uint>(words[(2 * count)..]);
        _d = Vector512.Create<uint>(words[(3 * count)..]);
    }

    /// <summary>The natural logarithm of positive numbers, by the series of artanh around a power of two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Log(Vector512<float> numbers, int lessPowerOfTwo = 0)
    {
        var bits = Vector512.AsInt32(numbers);
        var exponent = (bits - Vector512.Create<int>(BitsOfRootOfHalf)) >> FractionBits;
        var nearOne = Vector512.AsSingle(bits - (exponent << FractionBits));
        var x = (nearOne - Vector512<float>.One) / (nearOne + Vector512<float>.One);
        var square = x * x;
        var lowTerms = (square * (2f / 3)) + Vector512.Create(2f);
        var highTerms = (square * (2f / 7)) + Vector512.Create(2f / 5);
        var ofExponent = Vector512.ConvertToSingle(exponent - Vector512.Create(lessPowerOfTwo)) * LogOfTwo;
        return ofExponent + (x * (lowTerms + (square * square * highTerms)));
    }

    /// <summary>A stream of its own, which may be drawn from as long as any lane needs to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RandomLanes NextBranch()
    {
        // A copy stays in registers.
        var stream = this;
        RandomLanes branch = default;
        branch._a = stream.NextBits();
        branch._b = stream.NextBits();
        branch._c = stream.NextBits();
        branch._d = stream.NextBits();
        this = stream;
        return branch;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<uint> NextBits()
    {
        var sum = _a + _d;
        var result = ((sum << 7) | (sum >>> 25)) + _a;
        var shifted = _b << 9;
        _c ^= _a;
        _d ^= _b;
        _b ^= _c;
        _a ^= _d;
        _c ^= shifted;
        _d = (_d << 11) | (_d >>> 21);
        return result;
    }

    /// <summary>Exponential with mean 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> NextExponential()
    {
        var positive = Vector512.AsInt32(NextBits() >>> 1) | Vector512<int>.One;
        return -Log(Vector512.ConvertToSingle(positive), lessPowerOfTwo: 31);
    }
}
