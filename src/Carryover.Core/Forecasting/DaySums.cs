namespace Carryover.Core.Forecasting;

/// <summary>Weighted sums of some days, bin by bin. A missing figure adds nothing.</summary>
internal sealed class DaySums(int bins)
{
    private readonly double[] _arrivals = new double[bins],
        _figures = new double[bins];
    private double _weight;
    private double _weightedDay;

    /// <summary>The day number at the centre of the days.</summary>
    public double MeanDay => _weightedDay / _weight;

    public double[] Handled { get; } = new double[bins];

    public double[] HandleSeconds { get; } = new double[bins];

    /// <summary>Over all bins, weighted by customers; 0 where none is known.</summary>
    public double MeanHandleSeconds => Handled.Sum() > 0 ? HandleSeconds.Sum() / Handled.Sum() : 0;

    public static DaySums Of(IEnumerable<HistoryDay> days, int bins) =>
        days.Aggregate(new DaySums(bins), (sums, day) => sums.Add(day, 1));

    public DaySums Add(HistoryDay day, double weight)
    {
        _weight += weight;
        _weightedDay += weight * day.Date.DayNumber;
        for (int bin = 0; bin < bins; bin++)
        {
            if (!float.IsNaN(day.Arrivals[bin]))
            {
                _arrivals[bin] += weight * day.Arrivals[bin];
                _figures[bin] += weight;
                Handled[bin] += weight * day.Handled[bin];
                HandleSeconds[bin] += weight * day.HandleSeconds[bin];
            }
        }

        return this;
    }

    public double[] MeanArrivals()
    {
        var means = new double[bins];
        for (int bin = 0; bin < bins; bin++)
        {
            means[bin] = _figures[bin] > 0 ? _arrivals[bin] / _figures[bin] : 0;
        }

        return means;
    }
}
