using System.Text;
using Carryover.Core.Forecasting;
using Carryover.Core.Time;

namespace Carryover.Tests.Support;

/// <summary>Small inputs for tests.</summary>
internal static class Made
{
    public static readonly DateOnly Monday = new(2027, 1, 4);

    /// <summary>Whole days in which the periods with a figure are open.</summary>
    public static Forecast Forecast(
        Func<int, double?> arrivals,
        Func<int, double> handleSeconds,
        int days = 1,
        int minutes = 15
    )
    {
        var timeline = new Timeline(Monday, days, minutes);
        int[] periods = [.. Enumerable.Range(0, timeline.Count)];
        return new(
            timeline,
            Array.ConvertAll(periods, period => arrivals(period) is not null),
            Array.ConvertAll(periods, period => arrivals(period) ?? 0),
            Array.ConvertAll(periods, period => arrivals(period) is null ? 0 : handleSeconds(period))
        );
    }

    /// <summary>A history of counts from <see cref="Monday"/> on, with a row wherever there is a figure.</summary>
    public static string Counts(
        Func<DateTime, double?> arrivals,
        int days = 28,
        int minutes = 60,
        double? handleSeconds = 180,
        params string[] sites
    )
    {
        var text = new StringBuilder("site,timestamp,arrivals,handle_seconds\n");
        foreach (string site in sites.DefaultIfEmpty("Leeds"))
        {
            foreach (
                var (time, count) in Times(days, minutes)
                    .Select(time => (time, Count: arrivals(time)))
                    .Where(row => row.Count is not null)
            )
            {
                text.Append($"{site},{time:yyyy-MM-dd HH:mm},{count},{handleSeconds}\n");
            }
        }

        return text.ToString();
    }

    /// <summary>Nine to five, busier at noon.</summary>
    public static double? OfficeHours(DateTime time) =>
        time.Hour is >= 9 and < 17 ? 60 - (5 * Math.Abs(time.Hour - 12)) : null;

    /// <summary>A log of Poisson arrivals at so many an hour.</summary>
    public static string Log(Func<DateTime, double> perHour, int days = 28, int seed = 1)
    {
        var random = new Random(seed);
        var text = new StringBuilder("timestamp,handle_seconds\n");
        foreach (var time in Times(days, 5))
        {
            double at = SecondsToNext(time);
            while (at < 300)
            {
                int handleSeconds = 1 + (int)(-180 * Math.Log(1 - random.NextDouble()));
                text.Append($"{time.AddSeconds((int)at):yyyy-MM-dd HH:mm:ss},{handleSeconds}\n");
                at += SecondsToNext(time);
            }
        }

        return text.ToString();

        double SecondsToNext(DateTime time) => -Math.Log(1 - random.NextDouble()) * 3600 / perHour(time);
    }

    public static double Number(this Dictionary<string, string> row, string column) => double.Parse(row[column]);

    private static IEnumerable<DateTime> Times(int days, int minutes) =>
        Enumerable
            .Range(0, days * 1440 / minutes)
            .Select(step => Monday.ToDateTime(TimeOnly.MinValue).AddMinutes(step * minutes));
}
