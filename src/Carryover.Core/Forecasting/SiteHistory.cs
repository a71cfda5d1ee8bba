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
    public static HistoryDay Empty(DateOnly date, int bins) => new(date, new float[bins], new float[bins], new float[bins]);

    public double Total()
    {
        double total = 0;
        foreach (float arrivals in Arrivals)
        {
            total += float.IsNaN(arrivals) ? 0 : arrivals;
        }

        return total;
    }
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

    internal bool HasHandleTimes => Days.Any(day => day.Handled.AsSpan().ContainsAnyExcept(0f));
}
