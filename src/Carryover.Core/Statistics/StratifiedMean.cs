using MathNet.Numerics.Statistics;

namespace Carryover.Core.Statistics;

internal static class StratifiedMean
{
    /// <summary>
    /// The mean of fixed strata, such as arrival curves or sites, each with the same number of independent draws.
    /// Only the spread within strata is error. With one draw each there is no interval, and its ends are NaN.
    /// </summary>
    public static Estimate Of(IReadOnlyCollection<double[]> strata)
    {
        int draws = strata.First().Length;
        double mean = strata.Average(stratum => stratum.Average());
        if (draws < 2)
        {
            return new(mean, double.NaN, double.NaN);
        }

        // Satterthwaite's degrees of freedom: a few noisy strata carry most of the error.
        double[] variances = [.. strata.Select(stratum => stratum.Variance() / draws)];
        double sum = variances.Sum();
        double freedom = sum == 0 ? 1 : (draws - 1) * sum * sum / variances.Sum(variance => variance * variance);
        return Estimate.Around(mean, Math.Sqrt(sum) / strata.Count, (int)(freedom + 1e-9) + 1);
    }
}
