using System.Runtime.CompilerServices;
using Carryover.Core.Vectors;

namespace Carryover.Core.Statistics;

/// <summary>A <see cref="VolumeFactor"/> in each lane of a vector.</summary>
internal static class VolumeLanes<T, TVector>
    where T : ILanes<TVector>
    where TVector : struct
{
    /// <summary>Marsaglia and Tsang's method. Its test also makes the normal draw out of an exponential one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Floats<T, TVector> Draw(double variation, in RandomLanes<T, TVector> stream)
    {
        var random = stream;
        double shape = 1 / (variation * variation);
        double d = (shape < 1 ? shape + 1 : shape) - (1 / 3.0);
        float c = (float)(1 / Math.Sqrt(9 * d));
        var forTheBoost = random.NextExponential();
        TVector zero = default;
        TVector cubes = zero;
        do
        {
            var size = random.NextExponential();
            Floats<T, TVector> normal = new(T.Xor(size.Bits, T.And(random.NextBits(), T.All(int.MinValue))));
            var root = 1f + (normal * c);
            var cube = root * root * root;

            // The logarithm of the chance to keep it, for the normal draw and then for the gamma one, less that of
            // luck.
            var margin = size - 0.5f + ((1f - cube - cube.LogOfPowerOverThis(0)) * (float)d) + random.NextExponential();
            TVector kept = T.IfLess(zero, margin.Bits, T.Max(cube.Bits, zero), zero);
            cubes = T.IfLess(zero, cubes, cubes, kept);
        } while (T.AnyLess(cubes, T.All(1)));

        var factors = new Floats<T, TVector>(cubes) * (float)(d / shape);
        return shape < 1 ? factors * Boosts(forTheBoost.Bits, shape) : factors;
    }

    /// <summary>As <see cref="VolumeFactor.Quantile"/>, for shares in units of 2 to the -32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Floats<T, TVector> Quantile(double variation, TVector shares)
    {
        var normal = Floats<T, TVector>.In(NormalSlices.Middles, T.ShiftRight(shares, 32 - NormalSlices.Bits));
        var root = (float)(1 - (variation * variation / 9)) + (normal * (float)(variation / 3));
        return new(T.Max((root * root * root).Bits, default));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Floats<T, TVector> Boosts(TVector exponentials, double shape)
    {
        ref float first = ref Unsafe.As<TVector, float>(ref exponentials);
        for (int lane = 0; lane < T.Count; lane++)
        {
            Unsafe.Add(ref first, lane) = (float)Math.Exp(-Unsafe.Add(ref first, lane) / shape);
        }

        return new(exponentials);
    }
}
