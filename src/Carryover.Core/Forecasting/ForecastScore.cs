namespace Carryover.Core.Forecasting;

/// <summary>A forecast against what came, in sums that add up over weeks and sites.</summary>
/// <param name="Came">Customers in the periods that have a figure.</param>
/// <param name="Error">The absolute errors of those periods.</param>
/// <param name="Periods">How many of them were planned as open, where the counts are as fine as the plan.</param>
/// <param name="Covered">How many of those fell within their prediction interval.</param>
internal readonly record struct ForecastScore(double Came, double Error, int Periods, int Covered)
{
    /// <summary>The absolute errors of each day's total; null in results of earlier releases.</summary>
    public double? DayError { get; init; }

    /// <summary>The same as <see cref="Wape"/>, of the days' totals.</summary>
    public double? DayWape() => DayError / Came;

    /// <summary>The weighted absolute percentage error, as a share.</summary>
    public double Wape() => Error / Came;

    public double Coverage() => (double)Covered / Periods;

    public static ForecastScore operator +(ForecastScore a, ForecastScore b) =>
        new(a.Came + b.Came, a.Error + b.Error, a.Periods + b.Periods, a.Covered + b.Covered)
        {
            DayError = a.DayError + b.DayError,
        };

    /// <summary>
    /// Compared by planning period, or by the history's own interval where that is longer. Closures say nothing of
    /// demand, and are left out.
    /// </summary>
    public static ForecastScore Of(Forecast forecast, SiteHistory history)
    {
        var timeline = forecast.Timeline;
        int minutes =
            timeline.PeriodMinutes
            * history.BinMinutes
            / (int)System.Numerics.BigInteger.GreatestCommonDivisor(timeline.PeriodMinutes, history.BinMinutes);
        ForecastScore score = default;
        double dayError = 0;
        foreach (
            var day in new TradingDays(history).All.Where(day =>
                (uint)(day.Date.DayNumber - timeline.FirstDay.DayNumber) < timeline.Days
            )
        )
        {
            var (from, to) = timeline.PeriodsOf(day.Date.DayNumber - timeline.FirstDay.DayNumber);

            double beyondTheForecast = 0;

            // The history holds the mean of an hour that the clocks repeat, so it is compared once.
            var periods = Enumerable
                .Range(from, to - from)
                .DistinctBy(timeline.StartOf)
                .ToLookup(period => (int)timeline.StartOf(period).TimeOfDay.TotalMinutes / minutes);
            foreach (
                var (step, bins) in day
                    .Arrivals.Chunk(minutes / history.BinMinutes)
                    .Index()
                    .Where(step => !step.Item.All(float.IsNaN))
            )
            {
                double came = bins.Where(float.IsFinite).Sum();
                bool hasInterval =
                    periods[step].ToList() is [var only] && forecast.Open[only] && forecast.Low is not null;
                bool isCovered =
                    hasInterval
                    && forecast.Low![periods[step].First()] <= came
                    && came <= forecast.High![periods[step].First()];
                double error = came - periods[step].Sum(period => forecast.Arrivals[period]);
                score += new ForecastScore(came, Math.Abs(error), hasInterval ? 1 : 0, isCovered ? 1 : 0);
                beyondTheForecast += error;
            }

            dayError += Math.Abs(beyondTheForecast);
        }

        return score with
        {
            DayError = dayError,
        };
    }
}
