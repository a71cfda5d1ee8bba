using MathNet.Numerics.Distributions;

namespace Carryover.Core.Statistics;

/// <summary>The standard normal distribution in equally likely slices.</summary>
internal static class NormalSlices
{
    public const int Bits = 12;

    public static float[] Middles { get; } =
    [.. Enumerable.Range(0, 1 << Bits).Select(slice => (float)Normal.InvCDF(0, 1, (slice + 0.5) / (1 << Bits)))];
}
