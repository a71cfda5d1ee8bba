using Carryover.Core.Statistics;

namespace Carryover.Planning.Experiments;

/// <summary>A rate relative to its mean: 1 plus some cosines. Time is in periods.</summary>
internal sealed class RateCurve((double Amplitude, double Cycle, double Phase)[] waves)
{
    /// <summary>Beyond this a single cosine would dip below zero.</summary>
    public const double MostVariation = 0.7;

    private const int Harmonics = 12;
    private const int StudyPeriods = 72;

    // The article's Table 2 for its random curve, per unit of variation: .1437 at 0.45 and .0637 at 0.2.
    private const double PublishedRoughness = 0.319;
    private const double PublishedVariation = 0.45;

    private static readonly Lazy<(double Amplitude, double Phase)[]> RandomShape = new(FindRandomShape);

    /// <summary>Starts at its lowest.</summary>
    public static RateCurve Cosine(double variation, double cycle) => new([(-variation * Math.Sqrt(2), cycle, 0)]);

    public static RateCurve OfArrivals(ArrivalPattern pattern, double variation, int periods) =>
        pattern == ArrivalPattern.Random
            ? FromShape(RandomShape.Value, variation, periods)
            : Cosine(variation, (double)periods / (int)pattern);

    public double MeanOver(double from, double to) =>
        1
        + waves.Sum(wave =>
            wave.Amplitude
            * wave.Cycle
            / (2 * Math.PI * (to - from))
            * (
                Math.Sin((2 * Math.PI * to / wave.Cycle) + wave.Phase)
                - Math.Sin((2 * Math.PI * from / wave.Cycle) + wave.Phase)
            )
        );

    /// <summary>The article's equation 16: the mean absolute change from one period's mean rate to the next.</summary>
    public double Roughness(int periods) =>
        Enumerable
            .Range(1, periods - 1)
            .Average(period => Math.Abs(MeanOver(period, period + 1) - MeanOver(period - 1, period)));

    public double Lowest(int periods) =>
        Enumerable.Range(0, 2000).Min(step => MeanOver(periods * step / 2000.0, periods * (step + 1) / 2000.0));

    private static RateCurve FromShape((double Amplitude, double Phase)[] shape, double variation, int periods) =>
        new([.. shape.Select((wave, index) => (wave.Amplitude * variation, periods / (index + 1.0), wave.Phase))]);

    /// <summary>
    /// The article shows its random curve only as a picture. This is the first seeded sum of harmonics that stays
    /// positive once its spectrum is tilted to give the published roughness.
    /// </summary>
    private static (double Amplitude, double Phase)[] FindRandomShape()
    {
        for (int seed = 0; ; seed++)
        {
            var random = new RandomStream(StreamKey.Of(seed));
            var drawn = new (double Amplitude, double Phase)[Harmonics];
            foreach (ref var wave in drawn.AsSpan())
            {
                wave = (Math.Sqrt(random.NextExponential()), 2 * Math.PI * random.NextUniform());
            }

            var shape = Tilted(
                MathNet.Numerics.RootFinding.Bisection.FindRoot(
                    tilt => FromShape(Tilted(tilt), 1, StudyPeriods).Roughness(StudyPeriods) - PublishedRoughness,
                    -4,
                    4,
                    1e-10
                )
            );
            if (FromShape(shape, PublishedVariation, StudyPeriods).Lowest(StudyPeriods) > 0)
            {
                return shape;
            }

            (double, double)[] Tilted(double tilt)
            {
                double[] amplitudes = [.. drawn.Select((wave, index) => wave.Amplitude * Math.Pow(index + 1, tilt))];
                double deviation = Math.Sqrt(amplitudes.Sum(amplitude => amplitude * amplitude) / 2);
                return [.. amplitudes.Zip(drawn, (amplitude, wave) => (amplitude / deviation, wave.Phase))];
            }
        }
    }
}
