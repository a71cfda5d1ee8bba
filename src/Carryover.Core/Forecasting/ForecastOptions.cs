using Carryover.Core.Calendars;
using Carryover.Core.Time;

namespace Carryover.Core.Forecasting;

/// <summary>A date unlike the others.</summary>
/// <param name="Hours">Its own, which are none if it is closed; null for its weekday's.</param>
/// <param name="Volume">Its arrivals, as a multiple of its weekday's in the same periods.</param>
internal sealed record Holiday(OpenStretch[]? Hours, double Volume = 1)
{
    /// <summary>Only its hours were set, so its volume may be learnt.</summary>
    public bool IsVolumeOpen { get; init; }
}

/// <summary>What a forecast needs to know besides the history.</summary>
internal sealed record ForecastOptions
{
    public const int DefaultPeriodMinutes = 15;

    /// <summary>Null: a quarter of an hour for logs and finer counts, else the counts' own interval.</summary>
    public int? PeriodMinutes { get; init; }

    /// <summary>Used where the history has none.</summary>
    public double? HandleSeconds { get; init; }

    public string? TimeZone { get; init; }

    public OpeningHours Hours { get; init; } = OpeningHours.FromHistory;

    public IReadOnlyDictionary<DateOnly, Holiday> Holidays { get; init; } = new Dictionary<DateOnly, Holiday>();

    /// <summary>Whose public holidays are special days, such as US or AU-VIC.</summary>
    public string? Country { get; init; }

    /// <summary>The site's own and the whole chain's, past and to come.</summary>
    public SiteEvent[] Events { get; init; } = [];

    /// <summary>From the chain's sites, for holidays and events that this one has not seen.</summary>
    public Lesson[] Borrowed { get; init; } = [];

    /// <summary>The mean of the same weekday, instead of the model that did best on the site's own past.</summary>
    public bool PlainMean { get; init; }

    public CustomerOptions Customers { get; init; } = new();

    /// <summary>
    /// Whether a date counts as the day <c>holiday</c>, in pay and wherever else times are given by day.
    /// </summary>
    public bool IsHoliday(DateOnly date) => Holidays.ContainsKey(date) || PublicCalendar.IsFree(Country, date);

    public int PeriodMinutesFor(SiteHistory history) =>
        PeriodMinutes ?? (history.IsLog ? DefaultPeriodMinutes : Math.Max(DefaultPeriodMinutes, history.BinMinutes));
}
