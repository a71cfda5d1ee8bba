using Carryover.Core.Statistics;

namespace Carryover.Core.Forecasting;

/// <summary>What a formula staffs for, to be enough on a share of days.</summary>
internal static class BusyDays
{
    // The approximate quantile fails beyond this, on a day with about one customer.
    private const double MostVariation = 1;

    /// <summary>
    /// Each day's arrivals at a quantile of their total, which varies by the day's factor, by those of its periods and
    /// by chance. None fall below their forecast.
    /// </summary>
    public static Forecast AtQuantile(this Forecast forecast, double share)
    {
        var model = forecast.Customers;
        double[] arrivals = [.. forecast.Arrivals];
        for (int day = 0; day < forecast.Timeline.Days; day++)
        {
            var (from, to) = forecast.Timeline.PeriodsOf(day);
            List<int> toCome = [.. Enumerable.Range(from, to - from).Where(period => model.Counted?[period] != true)];
            double noise = PastMornings.Noise(
                toCome.Select(period => (arrivals[period], model.PeriodVariation?[period] ?? 0))
            );
            double variation = Math.Min(MostVariation, double.Hypot(model.VariationOn(day), Math.Sqrt(noise)));
            double factor = Math.Max(1, VolumeFactor.Quantile(variation, share));
            foreach (int period in toCome)
            {
                arrivals[period] = Math.Min(Limits.ArrivalsPerPeriod, arrivals[period] * factor);
            }
        }

        return forecast with
        {
            Arrivals = arrivals,
        };
    }
}
