using System.Numerics;
using System.Runtime.CompilerServices;

namespace Carryover.Core.Statistics;

/// <summary>
/// Names a random stream by a path such as (seed, site, replicate, day). No stream depends on which others are drawn.
/// </summary>
internal readonly record struct StreamKey(ulong Value)
{
    public static StreamKey Of(long seed) => new StreamKey(0).Then(seed);

    /// <summary>One step of SplitMix64.</summary>
    public StreamKey Then(long part)
    {
        ulong mixed = Value + ((ulong)(part + 1) * 0x9E3779B97F4A7C15);
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return new(mixed ^ (mixed >> 31));
    }

    public StreamKey Then(string name) => name.Aggregate(Then(name.Length), (key, letter) => key.Then(letter));
}

/// <summary>
/// Blackman and Vigna's xoshiro256++. System.Random does not promise its sequence from one .NET to the next.
/// </summary>
internal struct RandomStream(StreamKey key)
{
    private ulong _a = key.Then(0).Value,
        _b = key.Then(1).Value,
        _c = key.Then(2).Value,
        _d = key.Then(3).Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(_a + _d, 23) + _a,
            shifted = _b << 17;
        _c ^= _a;
        _d ^= _b;
        _b ^= _c;
        _a ^= _d;
        _c ^= shifted;
        _d = BitOperations.RotateLeft(_d, 45);
        return result;
    }

    /// <summary>Uniform, strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextUniform() => ToUniform(NextBits());

    /// <summary>Exponential with mean 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextExponential() => ExponentialZiggurat.From(NextBits());

    /// <summary>A service time of mean 1: from a table of equally likely values, or else exponential.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextService(float[]? table) =>
        table is null ? NextExponential() : table[((NextBits() >> 32) * (ulong)table.Length) >> 32];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double ToUniform(ulong bits) => ((long)(bits >> 12) + 0.5) * (1.0 / (1L << 52));
}
