using Carryover.Core.Statistics;

namespace Carryover.Tests.Core;

public class StatisticsTests
{
    [Theory]
    [InlineData(1, 0.01)]
    [InlineData(12, 0.3)]
    [InlineData(40, 0.95)]
    [InlineData(20_000, 0.3)]
    public void Binomial_quantiles_agree_with_another_library(int trials, double chance)
    {
        var table = new BinomialQuantiles(chance).Of(trials);
        Assert.All([0.0001, 0.03, 0.5, 0.8, 0.9951], share =>
        {
            int count = table.At(new((float)share))[0];
            Assert.InRange(
                share,
                count == 0 ? 0 : MathNet.Numerics.Distributions.Binomial.CDF(chance, trials, count - 1),
                MathNet.Numerics.Distributions.Binomial.CDF(chance, trials, count)
            );
        });
    }

    [Fact]
    public void The_ANOVA_matches_statsmodels()
    {
        // From anova_lm(ols('y ~ (C(a) + C(b) + C(c))**2')) in statsmodels 0.13.5: df, sum of squares, F, p.
        double[][] expected =
        [
            [2, 63.875, 0.723135948, 0.493493394],
            [1, 72.5208333, 1.64203277, 0.209863227],
            [3, 151.0625, 1.14013019, 0.348781864],
            [2, 30.0416667, 0.340105035, 0.714404015],
            [6, 432.625, 1.63259851, 0.172635157],
            [3, 28.7291667, 0.216830718, 0.883943173],
            [30, 1324.95833, double.NaN, double.NaN],
        ];
        var terms = Anova.Of(
            new FactorGrid([3, 2, 4, 1]),
            [
                .. Enumerable
                    .Range(0, 48)
                    .Select(i => (double)(i * i * 7 % 23) + (3 * (i / 16) * (i / 8 % 2)) + (i / 2 % 4)),
            ]
        );
        Assert.Equal(
            expected.SelectMany(row => row),
            terms.SelectMany(term => new[] { term.Freedom, term.SumOfSquares, term.F, term.P }),
            (a, b) => a.Equals(b) || Math.Abs((a / b) - 1) < 1e-7
        );
    }

    // From scipy.stats.f.sf in SciPy 1.10.1.
    [Theory]
    [InlineData(1.3, 1, 27_500, 0.2542231536436072)]
    [InlineData(3.9, 1, 27_500, 0.048296094055759235)]
    [InlineData(1.02, 9, 27_500, 0.42086028492411887)]
    [InlineData(400, 3, 27_500, 2.404857987757972e-254)]
    [InlineData(1.01, 19_999, 4_000_000, 0.1592686954424345)]
    [InlineData(2, 2, 4_900_000, 0.13533539369043998)]
    public void P_values_match_SciPy_in_large_designs(double f, int term, int residual, double p) =>
        Assert.Equal(1, Anova.UpperTail(f, term, residual) / p, 1e-6);

    [Fact]
    public void Without_error_variance_there_is_no_F() =>
        Assert.All(Anova.Of(new FactorGrid([2, 2]), [1, 1, 2, 2, 3, 3, 4, 4]), term =>
            Assert.Equal(double.NaN, term.F)
        );

    [Fact]
    public void The_stratified_interval_covers_the_truth_though_strata_differ_in_mean_and_spread()
    {
        var random = new Random(1);
        int covered = Enumerable
            .Range(0, 2000)
            .Select(_ =>
                StratifiedMean.Of([
                    .. Enumerable
                        .Range(1, 8)
                        .Select(stratum =>
                            MathNet
                                .Numerics.Distributions.Normal.Samples(random, 10 * stratum, stratum)
                                .Take(3)
                                .ToArray()
                        ),
                ])
            )
            .Count(mean => mean.Low <= 45 && 45 <= mean.High);
        Assert.InRange(covered / 2000.0, 0.935, 0.975);
    }
}
