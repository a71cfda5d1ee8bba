using MathNet.Numerics.Distributions;

namespace Carryover.Core.Statistics;

/// <summary>A gamma factor of mean 1 on a volume, which makes Poisson counts negative binomial.</summary>
internal static class VolumeFactor
{
    /// <summary>Marsaglia and Tsang's method.</summary>
    public static double Draw(double variation, ref RandomStream random)
    {
        if (variation <= 0)
        {
            return 1;
        }

        double shape = 1 / (variation * variation);
        double d = (shape < 1 ? shape + 1 : shape) - (1 / 3.0);
        double c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double normal = NextNormal(ref random);
            double root = 1 + (c * normal);
            double cube = root * root * root;
            double square = normal * normal;
            double uniform = random.NextUniform();
            if (
                root > 0
                && (
                    uniform < 1 - (0.0331 * square * square)
                    || Math.Log(uniform) < (square / 2) + (d * (1 - cube + Math.Log(cube)))
                )
            )
            {
                return d * cube / shape * (shape < 1 ? Math.Pow(random.NextUniform(), 1 / shape) : 1);
            }
        }
    }

    /// <summary>The factor that a share of draws lie below, by Wilson and Hilferty's cube root.</summary>
    public static double Quantile(double variation, double share) =>
        Math.Pow(Math.Max(0, 1 - (variation * variation / 9) + (Normal.InvCDF(0, 1, share) * variation / 3)), 3);

    /// <summary>By rejection from two exponentials, which need no logarithm.</summary>
    private static double NextNormal(ref RandomStream random)
    {
        while (true)
        {
            double size = random.NextExponential();
            if (2 * random.NextExponential() >= (size - 1) * (size - 1))
            {
                return (long)random.NextBits() < 0 ? -size : size;
            }
        }
    }
}
