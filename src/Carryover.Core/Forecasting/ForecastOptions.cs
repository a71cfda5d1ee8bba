using Carryover.Core.Time;

namespace Carryover.Core.Forecasting;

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

    public int PeriodMinutesFor(SiteHistory history) =>
        PeriodMinutes ?? (history.IsLog ? DefaultPeriodMinutes : Math.Max(DefaultPeriodMinutes, history.BinMinutes));
}
