using System.Runtime.Intrinsics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace Carryover.Core.Statistics;

/// <summary>A <see cref="VolumeFactor"/> in each lane of a vector.</summary>
internal static class VolumeLanes
{
    private const int QuantileBits = 12;

    private static readonly float[] NormalQuantiles =
    [
        .. Enumerable
            .Range(0, 1 << QuantileBits)
            .Select(slice => (float)Normal.InvCDF(0, 1, (slice + 0.5) / (1 << QuantileBits))),
    ];

    /// <summary>Marsaglia and Tsang's method. Its test also makes the normal draw out of an exponential one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector512<float> Draw(double variation, RandomLanes random)
    {
        double shape = 1 / (variation * variation);
        double d = (shape < 1 ? shape + 1 : shape) - (1 / 3.0);
        float c = (float)(1 / Math.Sqrt(9 * d));
        var one = Vector512<float>.One;
        var cubes = Vector512<float>.Zero;
        var boosts = shape < 1 ? Boosts(random.NextExponential(), shape) : one;
        do
        {
            var size = random.NextExponential();
            var sign = Vector512.AsSingle(random.NextBits() << 31);
            var root = one + ((size ^ sign) * c);
            var cube = root * root * root;

            // The logarithm of the chance to keep it: for the normal draw, and then for the gamma one.
            var logChance = size - (one * 0.5f) + ((one - cube + RandomLanes.Log(cube)) * (float)d);
            var isKept = Vector512.GreaterThan(cube, default) & Vector512.GreaterThan(logChance, -random.NextExponential());
            cubes = Vector512.ConditionalSelect(isKept & Vector512.Equals(cubes, default), cube, cubes);
        } while (Vector512.EqualsAny(cubes, default));

        return cubes * (float)(d / shape) * boosts;
    }

    /// <summary>As <see cref="VolumeFactor.Quantile"/>, for shares in units of 2 to the -32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector512<float> Quantile(double variation, Vector512<uint> shares)
    {
        var normal = Lookup.In(NormalQuantiles, shares >>> (32 - QuantileBits));
        var root = Vector512.Create<float>((float)(1 - (variation * variation / 9))) + (normal * (float)(variation / 3));
        root = Vector512.MaxNative(root, default);
        return root * root * root;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vector512<float> Boosts(Vector512<float> exponential, double shape)
    {
        Span<float> boosts = stackalloc float[Vector512<float>.Count];
        for (int lane = 0; lane < boosts.Length; lane++)
        {
            boosts[lane] = (float)Math.Exp(-exponential[lane] / shape);
        }

        return Vector512.Create<float>(boosts);
    }
}
