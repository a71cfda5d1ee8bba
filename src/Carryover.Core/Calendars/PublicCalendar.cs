namespace Carryover.Core.Calendars;

/// <summary>The public holidays of a country or region.</summary>
internal static class PublicCalendar
{
    /// <summary>In order of date; none without a country.</summary>
    public static PublicDay[] Between(string? country, int firstYear, int lastYear) => [];
}
