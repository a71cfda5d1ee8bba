namespace Carryover.Core.Forecasting;

/// <summary>A day's expected arrivals and mean handle time in each bin. A handle time of 0 means that none is known.</summary>
internal sealed record DayProfile(double[] Arrivals, double[] HandleSeconds)
{
    /// <summary>
    /// The plain mean of some days. Missing bins are left out, and handle time is weighted by customers;
    /// a bin without any takes the mean of the whole day.
    /// </summary>
    public static DayProfile MeanOf(IEnumerable<HistoryDay> days, int bins)
    {
        double[] arrivals = new double[bins], figures = new double[bins], handled = new double[bins], seconds = new double[bins];
        foreach (var day in days)
        {
            for (int bin = 0; bin < bins; bin++)
            {
                if (!float.IsNaN(day.Arrivals[bin]))
                {
                    arrivals[bin] += day.Arrivals[bin];
                    figures[bin]++;
                    handled[bin] += day.Handled[bin];
                    seconds[bin] += day.HandleSeconds[bin];
                }
            }
        }

        double dayMean = handled.Sum() > 0 ? seconds.Sum() / handled.Sum() : 0;
        for (int bin = 0; bin < bins; bin++)
        {
            arrivals[bin] /= Math.Max(1, figures[bin]);
            seconds[bin] = handled[bin] > 0 ? seconds[bin] / handled[bin] : dayMean;
        }

        return new(arrivals, seconds);
    }
}
