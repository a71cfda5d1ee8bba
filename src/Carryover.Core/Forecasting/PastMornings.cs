namespace Carryover.Core.Forecasting;

/// <summary>
/// What a site's past days show of how much the first part of a day says about the rest. Days are cut by the share of
/// their expected customers, so that short and long days can be learnt from together.
/// </summary>
internal sealed class PastMornings
{
    private const int Cuts = 10;

    // A period counts half once this share of the day's customers has been due since.
    private const double HalfLifeShareOfTheDay = 0.2;

    // The past has to outweigh so many days on which a single factor for the whole day was exactly right.
    private const double DaysOfPrior = 6;

    // A closure or an outage counts as a strange day, but not as the many deviations that it really is.
    private const double MostLogRatio = 0.7;

    // However steady its past, a site can have an unusual day.
    private const double LeastDayVariation = 0.04;
    private const double MostWeight = 1.5;

    private readonly Func<double, double> _periodVariation;
    private readonly double _dayVariance;
    private readonly (double Multiple, double RestVariance)[] _byCut;

    /// <param name="days">The open periods of each day that was tried, in order.</param>
    /// <param name="dayVariation">Of the factor on a whole day.</param>
    /// <param name="periodVariation">Of the factor on a period, by its expected customers.</param>
    public PastMornings(
        List<(double Came, double Expected)[]> days,
        double dayVariation,
        Func<double, double> periodVariation
    )
    {
        _periodVariation = periodVariation;
        _dayVariance = VarianceOf(dayVariation);
        _byCut = [.. Enumerable.Range(0, Cuts).Select(cut => Learn(days, (cut + 0.5) / Cuts))];
    }

    /// <summary>With nothing learnt: the weight that a single factor on the whole day would give the morning.</summary>
    public static double PlainWeight(double dayVariation, double noise) =>
        VarianceOf(dayVariation) / (VarianceOf(dayVariation) + noise);

    /// <summary>The variance, by chance alone, of some periods' arrivals over their forecast.</summary>
    public static double Noise(IEnumerable<(double Expected, double Variation)> periods)
    {
        double total = 0;
        double variance = 0;
        foreach (var (expected, variation) in periods)
        {
            total += expected;
            variance += expected * (1 + (expected * variation * variation));
        }

        return total > 0 ? variance / (total * total) : double.PositiveInfinity;
    }

    /// <summary>Half a customer on either side keeps it finite where nobody came.</summary>
    public static double LogRatio(double came, double expected) => Math.Log((came + 0.5) / (expected + 0.5));

    /// <summary>The same for the first periods of a day, of which the latest say most about what follows.</summary>
    public static double LogRatio(IEnumerable<(double Came, double Expected)> morning, double expectedInTheDay)
    {
        double came = 0;
        double expected = 0;
        foreach (var period in morning)
        {
            double kept = Math.Pow(0.5, period.Expected / (HalfLifeShareOfTheDay * expectedInTheDay));
            (came, expected) = ((came * kept) + period.Came, (expected * kept) + period.Expected);
        }

        return LogRatio(came, expected);
    }

    /// <summary>
    /// For the start of each of a day's periods: the morning's weight, and the variation that is left.
    /// </summary>
    public IEnumerable<(double Weight, double RestVariation)> Through(double[] expected, double dayVariation)
    {
        double dayVariance = VarianceOf(dayVariation);
        double total = expected.Sum();
        double before = 0;
        double variance = 0;
        foreach (double customers in expected)
        {
            double position = Math.Clamp((total > 0 ? before / total * Cuts : 0) - 0.5, 0, Cuts - 1);
            var (low, high) = (_byCut[(int)position], _byCut[Math.Min((int)position + 1, Cuts - 1)]);
            double plain = before > 0 ? dayVariance / (dayVariance + (variance / (before * before))) : 0;
            double weight = Math.Clamp(plain * double.Lerp(low.Multiple, high.Multiple, position % 1), 0, MostWeight);
            double left = Math.Max(
                double.Lerp(low.RestVariance, high.RestVariance, position % 1),
                dayVariance * (1 - plain)
            );
            yield return (weight, Math.Sqrt(left));
            before += customers;
            variance += customers * (1 + (customers * Math.Pow(_periodVariation(customers), 2)));
        }
    }

    private static double VarianceOf(double dayVariation) => Math.Pow(Math.Max(dayVariation, LeastDayVariation), 2);

    /// <summary>A regression of each day's rest on its morning, as a multiple of the plain weight.</summary>
    private (double Multiple, double RestVariance) Learn(List<(double Came, double Expected)[]> days, double share)
    {
        var cases = days.Select(day => Cut(day, share)).OfType<Case>().ToList();
        if (cases.Count == 0)
        {
            return (1, 0);
        }

        double prior = DaysOfPrior * cases.Average(day => day.Size * day.Signal * day.Signal);
        double spread = prior + cases.Sum(day => day.Size * day.Signal * day.Signal);
        double multiple = spread > 0 ? (prior + cases.Sum(day => day.Size * day.Signal * day.Rest)) / spread : 1;
        double unexplained = cases.Sum(day =>
            day.Size * (Math.Pow(day.Rest - (multiple * day.Signal), 2) - day.RestNoise)
        );
        return (multiple, unexplained / cases.Sum(day => day.Size));
    }

    private Case? Cut((double Came, double Expected)[] day, double share)
    {
        double wanted = share * day.Sum(period => period.Expected);
        int cut = 0;
        for (double before = 0; cut < day.Length && before + (day[cut].Expected / 2) < wanted; cut++)
        {
            before += day[cut].Expected;
        }

        if (cut == 0 || cut == day.Length)
        {
            return null;
        }

        var (morning, rest) = (day[..cut], day[cut..]);
        double plain = _dayVariance / (_dayVariance + NoiseOf(morning));
        double ofMorning = LogRatio(morning, day.Sum(period => period.Expected));
        double ofRest = LogRatio(rest.Sum(period => period.Came), rest.Sum(period => period.Expected));
        return new(plain * Capped(ofMorning), Capped(ofRest), NoiseOf(rest), rest.Sum(period => period.Expected));

        double NoiseOf((double Came, double Expected)[] part) =>
            Noise(part.Select(period => (period.Expected, _periodVariation(period.Expected))));

        static double Capped(double logRatio) => Math.Clamp(logRatio, -MostLogRatio, MostLogRatio);
    }

    /// <summary>One past day at one cut, in logarithms of actual over forecast.</summary>
    private sealed record Case(double Signal, double Rest, double RestNoise, double Size);
}
