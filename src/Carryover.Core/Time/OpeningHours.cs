namespace Carryover.Core.Time;

/// <summary>An open stretch in wall-clock minutes from midnight.</summary>
/// <param name="FromMinute">0 to 1439.</param>
/// <param name="ToMinute">After the start, by at most a day; past 1440 it runs into the next day.</param>
internal readonly record struct OpenStretch(int FromMinute, int ToMinute);

/// <summary>When a site is open.</summary>
/// <param name="Weekly">
/// The stretches of each weekday. An empty list is a closed day; a weekday left out opens as the history shows.
/// </param>
internal sealed record OpeningHours(IReadOnlyDictionary<DayOfWeek, OpenStretch[]> Weekly)
{
    /// <summary>Every day opens as the history shows.</summary>
    public static OpeningHours FromHistory { get; } = new(new Dictionary<DayOfWeek, OpenStretch[]>());

    /// <summary>
    /// For each minute of a date, whether it is open; what runs on from the night before is included.
    /// </summary>
    public static bool[] Minutes(OpenStretch[] today, OpenStretch[] yesterday)
    {
        var open = new bool[Timeline.MinutesPerDay];
        foreach (var (from, to) in today)
        {
            open.AsSpan(from..Math.Min(to, open.Length)).Fill(true);
        }

        foreach (var (_, to) in yesterday)
        {
            open.AsSpan(0, Math.Max(0, to - open.Length)).Fill(true);
        }

        return open;
    }
}
