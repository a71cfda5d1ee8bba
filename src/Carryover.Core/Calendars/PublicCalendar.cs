using System.Collections.Concurrent;

namespace Carryover.Core.Calendars;

/// <summary>The public holidays of a country or region.</summary>
internal static class PublicCalendar
{
    private static readonly ConcurrentDictionary<(string Country, int Year), PublicDay[]> Years = [];

    /// <summary>In order of date; none without a country. A day off may lie in the year before its date.</summary>
    public static PublicDay[] Between(string? country, int firstYear, int lastYear)
    {
        var years = Enumerable.Range(firstYear, Math.Max(0, lastYear - firstYear + 1));
        return country is null ? [] : [.. years.SelectMany(year => In(country, year))];
    }

    /// <summary>Whether a date is a holiday, or the day off in place of one.</summary>
    public static bool IsFree(string? country, DateOnly date) =>
        Array.Exists(Between(country, date.Year - 1, date.Year + 1), day => day.Date == date || day.DayOff == date);

    private static PublicDay[] In(string country, int year) =>
        Years.GetOrAdd((country, year), static key => HolidayYear.Of(Known(key.Country), key.Year));

    private static Territory Known(string country) =>
        Territories.Find(country)
        ?? throw new PlanningException($"this Carryover does not know the holidays of '{country}'; upgrade it");
}
