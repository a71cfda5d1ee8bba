using Carryover.Core.Calendars;
using Carryover.Core.Time;

namespace Carryover.Core.Forecasting;

/// <summary>What to forecast, and what the counts do not tell.</summary>
public sealed record PredictionOptions
{
    /// <summary>The first day, from 1900 to 2199. Default: the day after the history's last.</summary>
    public DateOnly? Start
    {
        get;
        init
        {
            if (value is { } date)
            {
                Require.InRange(date.Year, CountedHistory.FirstYear, CountedHistory.LastYear, nameof(Start));
            }

            field = value;
        }
    }

    /// <summary>How many days: 1 to 366. Default: 7.</summary>
    public int Days
    {
        get;
        init => field = Require.InRange(value, 1, Limits.HorizonDays, nameof(Days));
    } = 7;

    /// <summary>
    /// The length of a period: up to 240, and a divisor of a day. Default: 15, or the counts' interval if longer.
    /// </summary>
    public int? PeriodMinutes
    {
        get;
        init => field = value is { } minutes ? Require.PeriodLength(minutes, nameof(PeriodMinutes)) : null;
    }

    /// <summary>The mean handle time for a history that has none: above 0, up to a day.</summary>
    public double? HandleSeconds
    {
        get;
        init
        {
            if (value is { } seconds)
            {
                Require.InRange(seconds, 0.001, Limits.HandleSeconds, nameof(HandleSeconds));
            }

            field = value;
        }
    }

    /// <summary>An IANA name such as Europe/London. Default: a clock that never changes.</summary>
    public string? TimeZone
    {
        get;
        init
        {
            if (value is not null && !SiteClock.IsZone(value))
            {
                throw new ArgumentException($"'{value}' is not an IANA time zone.", nameof(TimeZone));
            }

            field = value;
        }
    }

    /// <summary>Whose public holidays to learn from the history, such as US or AU-VIC. Default: none.</summary>
    public string? Country
    {
        get;
        init => field = value is null ? null : CodeOf(value);
    }

    private static string CodeOf(string country) =>
        Territories.Find(country)?.Code
        ?? throw new ArgumentException($"The holidays of '{country}' are not known.", nameof(country));
}
