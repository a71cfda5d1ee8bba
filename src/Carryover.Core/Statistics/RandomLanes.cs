using System.Numerics;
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

    private Vector<uint> _a;
    private Vector<uint> _b;
    private Vector<uint> _c;
    private Vector<uint> _d;

    /// <param name="keys">One for each lane.</param>
    /// <param name="branch">Which of each key's streams.</param>
    public RandomLanes(ReadOnlySpan<StreamKey> keys, int branch)
    {
        int count = Vector<uint>.Count;
        Span<uint> words = stackalloc uint[4 * count];
        for (int lane = 0; lane < count; lane++)
        {
            var key = keys[lane].Then(branch);
            for (int word = 0; word < 4; word++)
            {
                words[(word * count) + lane] = (uint)key.Then(word).Value;
            }
        }

        _a = new(words);
        _b = new(words[count..]);
        _c = new(words[(2 * count)..]);
        _d = new(words[(3 * count)..]);
    }

    /// <summary>The natural logarithm of positive numbers, by the series of artanh around a power of two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Log(Vector<float> numbers, int lessPowerOfTwo = 0)
    {
        var bits = Vector.AsVectorInt32(numbers);
        var exponent = (bits - new Vector<int>(BitsOfRootOfHalf)) >> FractionBits;
        var nearOne = Vector.AsVectorSingle(bits - (exponent << FractionBits));
        var x = (nearOne - Vector<float>.One) / (nearOne + Vector<float>.One);
        var square = x * x;
        var series = (square * (2f / 7)) + new Vector<float>(2f / 5);
        series = (square * series) + new Vector<float>(2f / 3);
        series = (square * series) + new Vector<float>(2f);
        return (Vector.ConvertToSingle(exponent - new Vector<int>(lessPowerOfTwo)) * LogOfTwo) + (x * series);
    }

    /// <summary>A stream of its own, which may be drawn from as long as any lane needs to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RandomLanes NextBranch() =>
        new()
        {
            _a = NextBits(),
            _b = NextBits(),
            _c = NextBits(),
            _d = NextBits(),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<uint> NextBits()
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
    public Vector<float> NextExponential()
    {
        var positive = Vector.AsVectorInt32(NextBits() >>> 1) | Vector<int>.One;
        return -Log(Vector.ConvertToSingle(positive), lessPowerOfTwo: 31);
    }
}
