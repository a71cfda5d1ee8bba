namespace Carryover.Core.Forecasting;

/// <summary>What some earlier cases say together of an effect, in logarithms.</summary>
/// <param name="Mean">Weighted by how like the present each is.</param>
/// <param name="Spread">The variance between them.</param>
/// <param name="Cases">How many equal ones they are worth.</param>
internal readonly record struct Consensus(double Mean, double Spread, double Cases)
{
    // A site that was this much busier or quieter then, in logarithms, was a different site in part.
    private const double UnlikeLevels = 0.6;

    public static Consensus Of(IReadOnlyCollection<(double Value, double Weight)> cases)
    {
        double weight = cases.Sum(one => one.Weight);
        if (weight <= 0)
        {
            return default;
        }

        double mean = cases.Sum(one => one.Weight * one.Value) / weight;
        double count = weight * weight / cases.Sum(one => one.Weight * one.Weight);
        double squares = cases.Sum(one => one.Weight * Math.Pow(one.Value - mean, 2)) / weight;
        return new(mean, squares * count / Math.Max(1, count - 1), count);
    }

    /// <summary>The weight of a time whose level differed so much, which is what keeps a freak year out.</summary>
    public static double Likeness(double levelDifference) => Math.Exp(-Math.Pow(levelDifference / UnlikeLevels, 2));

    /// <summary>The variance of the mean, where one case alone has at least some.</summary>
    public double Error(double leastVariance) => Math.Max(leastVariance, Spread) / Math.Max(1, Cases);

    /// <summary>The mean, less the part of it that its error could explain (Breiman's garrote).</summary>
    public double Supported(double error) => Mean == 0 ? 0 : Mean * Math.Max(0, 1 - (error / (Mean * Mean)));
}
