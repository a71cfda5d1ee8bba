using Carryover.Core.Simulation;
using Carryover.Core.Time;

namespace Carryover.Core.Forecasting;

/// <summary>One local day of history, in bins of equal wall-clock length from midnight.</summary>
/// <param name="Date">The day.</param>
/// <param name="Arrivals">Customers in each bin; NaN where there is no figure.</param>
/// <param name="Handled">Those of them whose handle time is known.</param>
/// <param name="HandleSeconds">Their total handle time.</param>
internal sealed record HistoryDay(DateOnly Date, float[] Arrivals, float[] Handled, float[] HandleSeconds)
{
    /// <summary>From a log: its handle times; see <see cref="HandleHistogram"/>.</summary>
    public float[]? HandleCounts { get; init; }

    /// <summary>From a log: the waits of all customers together.</summary>
    public double WaitSeconds { get; init; }

    /// <summary>From a log: those who hung up after a known wait.</summary>
    public int HungUp { get; init; }

    public static HistoryDay Empty(DateOnly date, int bins) =>
        new(date, new float[bins], new float[bins], new float[bins]);

    public double Total()
    {
        double total = 0;
        foreach (float arrivals in Arrivals)
        {
            total += float.IsNaN(arrivals) ? 0 : arrivals;
        }

        return total;
    }

    /// <summary>A profile's total over the bins that this day has a figure for.</summary>
    public double Expected(double[] profile)
    {
        double total = 0;
        for (int bin = 0; bin < profile.Length; bin++)
        {
            total += float.IsNaN(Arrivals[bin]) ? 0 : profile[bin];
        }

        return total;
    }

    /// <summary>The squared error of some mean handle times, weighted by customers.</summary>
    public double HandleError(double[] expected)
    {
        double error = 0;
        for (int bin = 0; bin < expected.Length; bin++)
        {
            double miss = Handled[bin] > 0 ? (HandleSeconds[bin] / Handled[bin]) - expected[bin] : 0;
            error += Handled[bin] * miss * miss;
        }

        return error;
    }

    /// <summary>
    /// The time spent on the customers whose handle time is known, what some means would have given, and how many they
    /// were.
    /// </summary>
    public (double Spent, double Expected, double Customers) Work(double[] handleSeconds)
    {
        double spent = 0;
        double expected = 0;
        double customers = 0;
        for (int bin = 0; bin < handleSeconds.Length; bin++)
        {
            spent += HandleSeconds[bin];
            expected += Handled[bin] * handleSeconds[bin];
            customers += Handled[bin];
        }

        return (spent, expected, customers);
    }

    public double RatioTo(double[] profile) => Expected(profile) is > 0 and var expected ? Total() / expected : 1;
}

/// <summary>What came to one site.</summary>
/// <param name="BinMinutes">The length of a bin.</param>
/// <param name="Days">The days with any figure, in order.</param>
/// <param name="IsLog">Counted from single customers, so an empty bin may as well be a closed one.</param>
/// <param name="From">The first day that the files cover, at any site.</param>
/// <param name="To">The last such day.</param>
internal sealed record SiteHistory(int BinMinutes, HistoryDay[] Days, bool IsLog, DateOnly From, DateOnly To)
{
    /// <summary>A log's customers in order of arrival, where they were kept for a replay.</summary>
    public LoggedCustomer[]? Customers { get; init; }

    internal int Bins => Timeline.MinutesPerDay / BinMinutes;

    /// <summary>What was known before a date.</summary>
    public SiteHistory Before(DateOnly date) =>
        this with
        {
            Days = Array.FindAll(Days, day => day.Date < date),
            To = date.AddDays(-1),
            Customers = null,
        };

    internal bool HasHandleTimes => Days.Any(day => day.Handled.AsSpan().ContainsAnyExcept(0f));
}
