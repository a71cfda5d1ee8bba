using MathNet.Numerics.Statistics;

namespace Carryover.Core.Forecasting;

/// <summary>
/// How far a site's week-ahead forecasts have been from what came: by a factor on the whole day, and by one on each
/// period beyond Poisson's own variation, part of which shrinks as the period gets busier.
/// </summary>
internal sealed class ForecastErrors
{
    private const int FewestForQuantiles = 40;
    private const double NormalNinetyPercent = 1.2816;
    private const double MostVariation = 1.5;

    // An unlisted holiday or an outage counts as a bad day, but not as the many deviations that it really is.
    private const double MostDeviations = 3;
    private const double MostDeviationsOfAPeriod = 5;

    private readonly double _dayVariance;
    private readonly double _periodVariance;
    private readonly double _clumping;
    private readonly (double Low, double High) _quantiles = (-NormalNinetyPercent, NormalNinetyPercent);

    /// <summary>Takes the open periods of each day that was tried.</summary>
    public ForecastErrors(List<(double Came, double Expected)[]> days)
    {
        days = days.FindAll(day => day.Sum(period => period.Expected) > 0);
        if (days.Count == 0)
        {
            return;
        }

        var totals = days.ConvertAll(day =>
            (Came: day.Sum(period => period.Came), Expected: day.Sum(period => period.Expected))
        );
        List<(double Came, double Expected)> withinDays =
        [
            .. days.Zip(totals)
                .SelectMany(day =>
                    day.First.Select(period =>
                            (period.Came, Expected: period.Expected * day.Second.Came / day.Second.Expected)
                        )
                        .Where(period => period.Expected > 0)
                ),
        ];
        (_periodVariance, _clumping) = FitPeriods(withinDays);

        double cap = Cap(totals.Select(day => Math.Abs((day.Came / day.Expected) - 1)));
        double byChance = days.Zip(totals)
            .Sum(day => day.First.Sum(period => PeriodNoise(period.Expected)) / day.Second.Expected);
        _dayVariance = Math.Max(
            0,
            (
                totals.Sum(day => day.Expected * Math.Pow(Math.Clamp((day.Came / day.Expected) - 1, -cap, cap), 2))
                - byChance
            ) / totals.Sum(day => day.Expected)
        );

        // Real errors have heavy tails, so the interval comes from their own quantiles, not from a normal curve's.
        double[] scores =
        [
            .. days.SelectMany(day => day)
                .Where(period => period.Expected > 0)
                .Select(period => (period.Came - period.Expected) / Deviation(period.Expected, _dayVariance)),
        ];
        if (scores.Length >= FewestForQuantiles)
        {
            _quantiles = (Math.Min(0, scores.Quantile(0.1)), Math.Max(0, scores.Quantile(0.9)));
        }
    }

    /// <summary>Within a week of the history.</summary>
    public double DayVariation => VariationOf(_dayVariance);

    public static double VariationOf(double variance) => Math.Min(MostVariation, Math.Sqrt(variance));

    /// <summary>
    /// How much a whole day's mean handle time has strayed, beyond what the spread between its customers explains.
    /// </summary>
    public static double HandleDayVariation(
        IEnumerable<(double Spent, double Expected, double Customers)> work,
        double betweenCustomers
    )
    {
        var days = work.Where(day => day.Expected > 0)
            .Select(day => (Miss: Math.Abs((day.Spent / day.Expected) - 1), day.Customers))
            .ToList();
        double cap = Cap(days.Select(day => day.Miss));
        return days.Count == 0
            ? 0
            : Math.Sqrt(
                Math.Max(
                    0,
                    days.Sum(day =>
                        (day.Customers * Math.Pow(Math.Min(day.Miss, cap), 2)) - (betweenCustomers * betweenCustomers)
                    ) / days.Sum(day => day.Customers)
                )
            );
    }

    public double PeriodVariation(double expected) =>
        expected > 0 ? Math.Min(MostVariation, Math.Sqrt(_periodVariance + (_clumping / expected))) : 0;

    /// <summary>Where 80% of outcomes should fall.</summary>
    /// <param name="expected">In a period.</param>
    /// <param name="variance">Of all factors on it but that which every period has.</param>
    public (double Low, double High) Interval(double expected, double variance)
    {
        double deviation = Deviation(expected, variance);
        return (Math.Max(0, expected + (_quantiles.Low * deviation)), expected + (_quantiles.High * deviation));
    }

    /// <summary>
    /// Fits the variance beyond Poisson's, a f² + b f, so that it adds up both over all customers and weighted towards
    /// the busy periods.
    /// </summary>
    private static (double Variance, double Clumping) FitPeriods(List<(double Came, double Expected)> periods)
    {
        double usual =
            OddDays.MadToDeviation
            * periods
                .Select(period => Math.Abs(period.Came - period.Expected) / Math.Sqrt(period.Expected))
                .DefaultIfEmpty()
                .Median();
        double limit = Math.Pow(MostDeviationsOfAPeriod * Math.Max(1, usual), 2);
        double m1 = 0;
        double m2 = 0;
        double m0 = periods.Count;
        double excess = 0;
        double weightedExcess = 0;
        foreach (var (came, expected) in periods)
        {
            double dispersion = Math.Min(Math.Pow(came - expected, 2) / expected, limit) - 1;
            m1 += expected;
            m2 += expected * expected;
            excess += dispersion;
            weightedExcess += dispersion * expected;
        }

        double spread = (m0 * m2) - (m1 * m1),
            slope = spread > 1e-9 * m0 * m2
                ? ((m0 * weightedExcess) - (m1 * excess)) / spread
                : double.PositiveInfinity;
        double variance = Math.Clamp(slope, 0, Math.Max(0, weightedExcess) / Math.Max(m2, double.Epsilon));
        return (variance, Math.Max(0, weightedExcess - (variance * m2)) / Math.Max(m1, double.Epsilon));
    }

    private static double Cap(IEnumerable<double> misses) =>
        Math.Clamp(MostDeviations * OddDays.MadToDeviation * misses.DefaultIfEmpty().Median(), 0.1, MostVariation);

    private double PeriodNoise(double expected) => expected * (1 + _clumping + (_periodVariance * expected));

    private double Deviation(double expected, double variance) =>
        Math.Sqrt(PeriodNoise(expected) + (variance * expected * expected));
}
