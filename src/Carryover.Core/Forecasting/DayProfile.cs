namespace Carryover.Core.Forecasting;

/// <summary>
/// A day's expected arrivals and mean handle time in each bin. A handle time of 0 means that none is known.
/// </summary>
internal sealed record DayProfile(double[] Arrivals, double[] HandleSeconds)
{
    /// <summary>
    /// The plain mean of some days. Missing bins are left out, and handle time is weighted by customers;
    /// a bin without any takes the mean of the whole day.
    /// </summary>
    public static DayProfile MeanOf(IEnumerable<HistoryDay> days, int bins)
    {
        var sums = DaySums.Of(days, bins);
        double dayMean = sums.MeanHandleSeconds;
        return new(sums.MeanArrivals(), Smoothing.Shrink(sums.HandleSeconds, sums.Handled, _ => dayMean, weight: 0));
    }
}
