using Carryover.Core.Time;

namespace Carryover.Core.Forecasting;

/// <summary>Checks a program's counts, and sorts them into the history that a file of them would give.</summary>
internal static class CountedHistory
{
    public const int FirstYear = 1900;
    public const int LastYear = 2199;

    private const double MostCounted = 1e9;

    public static SiteHistory Of(
        IEnumerable<IntervalCount> history,
        int intervalMinutes,
        string? timeZone,
        CancellationToken cancellation
    )
    {
        var clock = SiteClock.For(timeZone, new(FirstYear, 1, 1), new(LastYear, 12, 31));
        SortedDictionary<DateOnly, HistoryDay> days = [];
        foreach (var interval in history.GroupBy(count => count.Start))
        {
            cancellation.ThrowIfCancellationRequested();
            IntervalCount[] counts = [.. interval];
            if (FaultOf(counts, intervalMinutes, clock) is { } fault)
            {
                throw new ArgumentException($"The count at {interval.Key:s} {fault}.", nameof(history));
            }

            var date = DateOnly.FromDateTime(interval.Key);
            if (!days.TryGetValue(date, out var day))
            {
                day = HistoryDay.Empty(date, Timeline.MinutesPerDay / intervalMinutes);
                Array.Fill(day.Arrivals, float.NaN);
                days[date] = day;
            }

            Enter(counts, day, (int)interval.Key.TimeOfDay.TotalMinutes / intervalMinutes);
        }

        if (days.Count == 0)
        {
            throw new ArgumentException("Has no counts.", nameof(history));
        }

        return new(intervalMinutes, [.. days.Values], IsLog: false, days.Keys.First(), days.Keys.Last());
    }

    /// <summary>The hour that the clocks repeat has two counts, whose mean is that of an ordinary day.</summary>
    private static void Enter(IntervalCount[] counts, HistoryDay day, int bin)
    {
        var timed = Array.FindAll(counts, count => count.HandleSeconds > 0);
        double milliseconds = timed.Sum(count => Math.Round(count.HandleSeconds!.Value * count.Arrivals * 1000));
        day.Arrivals[bin] = (float)counts.Average(count => count.Arrivals);
        day.Handled[bin] = (float)timed.Sum(count => count.Arrivals);
        day.HandleSeconds[bin] = (float)(milliseconds / 1000);
    }

    private static string? FaultOf(IntervalCount[] counts, int intervalMinutes, SiteClock clock)
    {
        var start = counts[0].Start;
        if (start.Year is < FirstYear or > LastYear)
        {
            return $"is not from {FirstYear} to {LastYear}";
        }

        if (start.TimeOfDay.Ticks % (intervalMinutes * TimeSpan.TicksPerMinute) != 0)
        {
            return $"does not start a multiple of {intervalMinutes} minutes after midnight";
        }

        if (counts.Length > 1 && counts.Length > clock.Occurrences(start))
        {
            return "is given twice; set the time zone if the clocks went back then";
        }

        if (!Array.TrueForAll(counts, count => count.Arrivals is >= 0 and <= MostCounted))
        {
            return "must have from 0 to a billion arrivals";
        }

        return Array.TrueForAll(counts, count => count.HandleSeconds is null or (>= 0 and <= Limits.HandleSeconds))
            ? null
            : "must have a handle time from 0 to a day, or none";
    }
}
