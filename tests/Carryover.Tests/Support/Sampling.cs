using MathNet.Numerics.Statistics;

namespace Carryover.Tests.Support;

internal static class Sampling
{
    /// <summary>
    /// The mean of independent draws is within four standard errors of theory, and that error is small enough to mean
    /// something.
    /// </summary>
    public static void AssertMean(double theory, IEnumerable<double> draws, double mostError)
    {
        double[] values = [.. draws];
        double error = values.StandardDeviation() / Math.Sqrt(values.Length);
        Assert.InRange(error, 0, mostError);
        Assert.Equal(theory, values.Mean(), 4 * error);
    }
}
