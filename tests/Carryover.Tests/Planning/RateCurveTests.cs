using Carryover.Planning.Experiments;
using MathNet.Numerics.Statistics;

namespace Carryover.Tests.Planning;

public class RateCurveTests
{
    [Theory]
    [InlineData("Random", .1437, .0637)]
    [InlineData("Trimodal", .1062, .0472)]
    [InlineData("Bimodal", .0713, .0317)]
    [InlineData("Unimodal", .0358, .0159)]
    public void Arrival_curves_reproduce_Table_2(string pattern, double high, double low)
    {
        Assert.Equal(high, RateCurve.OfArrivals(Enum.Parse<ArrivalPattern>(pattern), 0.45, 72).Roughness(72), 0.0003);
        Assert.Equal(low, RateCurve.OfArrivals(Enum.Parse<ArrivalPattern>(pattern), 0.2, 72).Roughness(72), 0.0003);
    }

    [Theory]
    [InlineData(4, .2737, .1369)]
    [InlineData(8, .1935, .0968)]
    [InlineData(12, .1368, .0684)]
    [InlineData(36, .0475, .0238)]
    public void Service_curves_reproduce_Table_2(int cycle, double high, double low)
    {
        Assert.Equal(high, RateCurve.Cosine(0.3, cycle).Roughness(72), 0.0003);
        Assert.Equal(low, RateCurve.Cosine(0.15, cycle).Roughness(72), 0.0003);
    }

    [Fact]
    public void The_random_curve_is_positive_and_many_peaked_with_the_stated_mean_and_variation()
    {
        var curve = RateCurve.OfArrivals(ArrivalPattern.Random, 0.45, 72);
        double[] rates =
        [
            .. Enumerable.Range(0, 7200).Select(step => curve.MeanOver(step / 100.0, (step + 1) / 100.0)),
        ];
        Assert.Equal(1, rates.Mean(), 1e-9);
        Assert.Equal(0.45, rates.PopulationStandardDeviation(), 1e-5);
        Assert.True(rates.Min() > 0);
        Assert.True(
            Enumerable.Range(1, 7198).Count(step => rates[step] > Math.Max(rates[step - 1], rates[step + 1])) > 4
        );
    }
}
