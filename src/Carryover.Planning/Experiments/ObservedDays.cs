using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Core.Time;

namespace Carryover.Planning.Experiments;

/// <summary>Counts simulated customers as a site's own records would.</summary>
internal static class ObservedDays
{
    /// <summary>For each lane, the timeline's days.</summary>
    public static HistoryDay[][] Of(IEnumerable<CustomerBatch> customers, Timeline timeline, int lanes)
    {
        var places = PlacesOf(timeline);
        HistoryDay[][] days = [.. Enumerable.Range(0, lanes).Select(_ => EmptyDays(timeline))];
        foreach (var batch in customers)
        {
            for (int period = batch.FirstPeriod; period < batch.EndPeriod; period++)
            {
                var (from, to) = batch.RowsOf(period);
                var (index, bin, weight) = places[period];
                for (int lane = 0; lane < lanes; lane++)
                {
                    var (count, serviceMs) = Count(batch, lane, from, to);
                    var day = days[lane][index];
                    day.Arrivals[bin] += weight * count;
                    day.Handled[bin] += weight * count;
                    day.HandleSeconds[bin] += weight * (serviceMs / 1000f);
                }
            }
        }

        return days;
    }

    private static (int Customers, long ServiceMs) Count(CustomerBatch batch, int lane, int fromRow, int toRow)
    {
        int customers = 0;
        long serviceMs = 0;
        int slot = (fromRow * batch.Width) + lane;
        for (; customers < toRow - fromRow && batch.Arrival[slot] != CustomerBatch.Nobody; slot += batch.Width)
        {
            customers++;
            serviceMs += batch.Service[slot];
        }

        return (customers, serviceMs);
    }

    private static HistoryDay[] EmptyDays(Timeline timeline) =>
        [
            .. Enumerable
                .Range(0, timeline.Days)
                .Select(day =>
                    HistoryDay.Empty(timeline.FirstDay.AddDays(day), Timeline.MinutesPerDay / timeline.PeriodMinutes)
                ),
        ];

    /// <summary>Bins go by the wall clock, so an hour that the clocks repeat holds the mean of the two.</summary>
    private static List<Place> PlacesOf(Timeline timeline)
    {
        List<Place> places = [];
        for (int day = 0; day < timeline.Days; day++)
        {
            var (from, to) = timeline.PeriodsOf(day);
            int[] bins = [.. Enumerable.Range(from, to - from).Select(BinOf)];
            places.AddRange(bins.Select(bin => new Place(day, bin, 1f / bins.AsSpan().Count(bin))));
        }

        return places;

        int BinOf(int period) => (int)timeline.StartOf(period).TimeOfDay.TotalMinutes / timeline.PeriodMinutes;
    }

    private readonly record struct Place(int Day, int Bin, float Weight);
}
