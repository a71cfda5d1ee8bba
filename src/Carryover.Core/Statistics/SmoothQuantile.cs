using MathNet.Numerics.Distributions;

namespace Carryover.Core.Statistics;

/// <summary>
/// A quantile that moves smoothly with the sample, and reaches a little beyond a small one: a straight line through
/// the nearby values against their normal scores.
/// </summary>
internal static class SmoothQuantile
{
    // In normal scores, for one value; it narrows with the cube root of their number.
    private const double Bandwidth = 1.2;

    /// <param name="values">At least three.</param>
    /// <param name="share">Of the values that lie below it.</param>
    public static double Of(IEnumerable<float> values, double share)
    {
        float[] sorted = [.. values.Order()];
        double wanted = Normal.InvCDF(0, 1, share);

        // Beyond the sample, the line through its last few values goes on.
        double centre = Math.Clamp(wanted, ScoreOf(1), ScoreOf(sorted.Length - 2));
        double width = Bandwidth / Math.Cbrt(sorted.Length);
        double weights = 0;
        double scores = 0;
        double squares = 0;
        double sum = 0;
        double products = 0;
        foreach (var (rank, value) in sorted.Index())
        {
            double score = ScoreOf(rank);
            double weight = Math.Exp(-Math.Pow((score - centre) / width, 2) / 2);
            weights += weight;
            scores += weight * score;
            squares += weight * score * score;
            sum += weight * value;
            products += weight * score * value;
        }

        double slope = ((weights * products) - (scores * sum)) / ((weights * squares) - (scores * scores));
        return (sum / weights) + (slope * (wanted - (scores / weights)));

        double ScoreOf(int rank) => Normal.InvCDF(0, 1, (rank + 0.5) / sorted.Length);
    }
}
