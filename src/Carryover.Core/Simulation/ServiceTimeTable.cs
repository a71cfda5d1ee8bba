using Carryover.Core.Forecasting;
using MathNet.Numerics.Distributions;

namespace Carryover.Core.Simulation;

/// <summary>
/// A distribution of mean 1 as the means of equally likely slices, so that a draw is one look-up and the mean is exact.
/// </summary>
internal static class ServiceTimeTable
{
    public const int SliceBits = 12;

    private const int Slices = 1 << SliceBits;

    private static readonly Lazy<double[]> NormalEdges = new(() =>
        [.. Enumerable.Range(0, Slices + 1).Select(edge => Normal.InvCDF(0, 1, (double)edge / Slices))]
    );

    /// <summary>Null for exponential times, which are drawn directly.</summary>
    public static float[]? For(CustomerModel model) =>
        model.ServiceTimes switch
        {
            ServiceTimeShape.Lognormal => Lognormal(
                Math.Sqrt(Math.Log(1 + (model.HandleVariation * model.HandleVariation)))
            ),
            ServiceTimeShape.Resampled => Resampled(model.HandleCounts!),
            _ => null,
        };

    private static float[] Lognormal(double sigma)
    {
        double[] shareOfMeanBelow = Array.ConvertAll(NormalEdges.Value, edge => Normal.CDF(0, 1, edge - sigma));
        return [.. shareOfMeanBelow.Zip(shareOfMeanBelow.Skip(1), (from, to) => (float)((to - from) * Slices))];
    }

    private static float[] Resampled(float[] counts)
    {
        var table = new double[Slices];
        double slicesPerCustomer = Slices / counts.Sum(count => (double)count),
            from = 0;
        foreach (var (bin, count) in counts.Index())
        {
            double to = from + (count * slicesPerCustomer),
                seconds = HandleHistogram.SecondsOf(bin);
            for (int slice = (int)from; slice < Math.Min(Slices, to); slice++)
            {
                table[slice] += seconds * (Math.Min(to, slice + 1) - Math.Max(from, slice));
            }

            from = to;
        }

        double mean = table.Average();
        return Array.ConvertAll(table, seconds => (float)(seconds / mean));
    }
}
