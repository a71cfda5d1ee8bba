using System.Text.Json.Serialization;

namespace Carryover.Core.Time;

/// <summary>
/// Whole local days cut into periods of equal real length. Positions on it are real minutes from its first midnight,
/// so nights and clock changes need no special handling.
/// </summary>
public sealed class Timeline
{
    internal const int MinutesPerDay = 1440;

    private readonly DateTime _startUtc;
    private readonly int[] _firstPeriodOfDay;

    /// <summary>Creates a timeline.</summary>
    /// <param name="firstDay">It starts at this day's local midnight.</param>
    /// <param name="days">1 to 366.</param>
    /// <param name="periodMinutes">1 to 240, and a divisor of a day.</param>
    /// <param name="timeZone">An IANA name such as Europe/London, or null for a clock that never changes.</param>
    public Timeline(DateOnly firstDay, int days, int periodMinutes, string? timeZone = null)
        : this(firstDay, days, periodMinutes, SiteClock.For(timeZone, firstDay, firstDay.AddDays(days))) { }

    [JsonConstructor]
    internal Timeline(DateOnly firstDay, int days, int periodMinutes, SiteClock clock)
    {
        FirstDay = firstDay;
        Days = Require.InRange(days, 1, Limits.HorizonDays);
        PeriodMinutes = Require.PeriodLength(periodMinutes);
        Clock = clock;
        _startUtc = clock.ToUtc(firstDay.ToDateTime(TimeOnly.MinValue));
        _firstPeriodOfDay =
        [
            .. Enumerable.Range(0, days + 1).Select(day => (MinuteOf(day, 0) + periodMinutes - 1) / periodMinutes),
        ];
    }

    /// <summary>The first local date.</summary>
    public DateOnly FirstDay { get; }

    /// <summary>The number of local days.</summary>
    public int Days { get; }

    /// <summary>The real length of each period.</summary>
    public int PeriodMinutes { get; }

    /// <summary>The number of periods, closed ones included.</summary>
    [JsonIgnore]
    public int Count => _firstPeriodOfDay[^1];

    [JsonInclude]
    internal SiteClock Clock { get; }

    internal double PeriodSeconds => PeriodMinutes * 60.0;

    internal double PeriodHours => PeriodMinutes / 60.0;

    /// <summary>The wall-clock time at which a period starts.</summary>
    /// <param name="period">Counted from 0.</param>
    public DateTime StartOf(int period) => LocalAt(period * PeriodMinutes);

    /// <summary>The wall-clock time at a position.</summary>
    /// <param name="minute">Real minutes from the first midnight; may lie outside the timeline.</param>
    public DateTime LocalAt(int minute) => Clock.ToLocal(UtcAt(minute));

    internal static bool IsPeriodLength(int minutes) =>
        minutes is >= 1 and <= Limits.PeriodMinutes && MinutesPerDay % minutes == 0;

    internal DateTime UtcAt(int minute) => _startUtc.AddMinutes(minute);

    internal TimeSpan Elapsed(DateTime utc) => utc - _startUtc;

    /// <summary>The position of a wall-clock time on a day, both of which may lie outside the timeline.</summary>
    internal int MinuteOf(int day, int minuteOfDay) =>
        (int)
            Elapsed(
                Clock.ToUtc(FirstDay.AddDays(day).ToDateTime(TimeOnly.MinValue).AddMinutes(minuteOfDay))
            ).TotalMinutes;

    /// <summary>The local day of a position, counted from the first; negative before it.</summary>
    internal int DayAt(int minute) => DateOnly.FromDateTime(LocalAt(minute)).DayNumber - FirstDay.DayNumber;

    internal (int From, int To) PeriodsOf(int day) => (_firstPeriodOfDay[day], _firstPeriodOfDay[day + 1]);
}
