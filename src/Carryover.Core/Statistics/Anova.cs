using MathNet.Numerics;

namespace Carryover.Core.Statistics;

/// <summary>
/// A main effect (one factor), an interaction (two) or the residual (none). F and p are NaN where undefined.
/// </summary>
internal sealed record AnovaTerm(int[] Factors, long Freedom, double SumOfSquares, double F, double P);

/// <summary>Analysis of variance of a balanced full factorial, with main effects and two-way interactions.</summary>
internal static class Anova
{
    // Sums of squares below this share of the total are rounding error.
    private const double Negligible = 1e-12;

    /// <param name="grid">The design. Factors with one level have no term.</param>
    /// <param name="runs">Cell by cell, the same number for each.</param>
    public static List<AnovaTerm> Of(FactorGrid grid, double[] runs)
    {
        int replicates = runs.Length / grid.Cells;
        double mean = runs.Average();
        double total = runs.Sum(value => (value - mean) * (value - mean));
        var cellSums = new double[grid.Cells];
        for (int run = 0; run < runs.Length; run++)
        {
            cellSums[run / replicates] += runs[run] - mean;
        }

        int[] varied = [.. Enumerable.Range(0, grid.Levels.Length).Where(factor => grid.Levels[factor] > 1)];
        var main = varied.ToDictionary(factor => factor, factor => Between(factor, factor));
        List<(int[] Factors, long Freedom, double Squares)> terms =
        [
            .. varied.Select(factor => (new[] { factor }, grid.Levels[factor] - 1L, main[factor])),
            .. from a in varied
            from b in varied
            where a < b
            select (
                new[] { a, b },
                (grid.Levels[a] - 1L) * (grid.Levels[b] - 1),
                Cleaned(Between(a, b) - main[a] - main[b])
            ),
        ];
        long freedom = runs.Length - 1 - terms.Sum(term => term.Freedom);
        double residual = Cleaned(total - terms.Sum(term => term.Squares));
        return [.. terms.Select(Tested), new([], freedom, residual, double.NaN, double.NaN)];

        double Cleaned(double squares) => squares > total * Negligible ? squares : 0;

        // The sum of squares between the means of all pairs of levels of two factors, or of the levels of one.
        double Between(int a, int b)
        {
            int across = a == b ? 1 : grid.Levels[b];
            var sums = new double[grid.Levels[a] * across];
            for (int cell = 0; cell < cellSums.Length; cell++)
            {
                sums[(grid.LevelOf(cell, a) * across) + (a == b ? 0 : grid.LevelOf(cell, b))] += cellSums[cell];
            }

            return Cleaned(sums.Sum(sum => sum * sum) * sums.Length / runs.Length);
        }

        AnovaTerm Tested((int[] Factors, long Freedom, double Squares) term)
        {
            double f = freedom > 0 && residual > 0 ? term.Squares / term.Freedom / (residual / freedom) : double.NaN;
            return new(
                term.Factors,
                term.Freedom,
                term.Squares,
                f,
                double.IsNaN(f) ? f : UpperTail(f, term.Freedom, freedom)
            );
        }
    }

    /// <summary>Taken directly: one minus the distribution function would round every small p to 0.</summary>
    public static double UpperTail(double f, long termFreedom, long residualFreedom) =>
        SpecialFunctions.BetaRegularized(
            residualFreedom / 2.0,
            termFreedom / 2.0,
            residualFreedom / (residualFreedom + (termFreedom * f))
        );
}
