using Carryover.Core.Forecasting;

namespace Carryover.Core.Calendars;

/// <summary>A date, by the public holiday nearest to it.</summary>
/// <param name="Holiday">That holiday.</param>
/// <param name="DaysAfter">Negative before it.</param>
/// <param name="IsDayOff">It is the holiday itself, or free in its place.</param>
internal readonly record struct HolidayPlace(PublicDay Holiday, int DaysAfter, bool IsDayOff);

/// <summary>
/// Which of a site's dates may be unlike the others: those at or near a holiday, in an event, or listed.
/// </summary>
internal sealed class SiteCalendar
{
    /// <summary>A holiday's effect is looked for so many days either side.</summary>
    public const int ReachDays = 7;

    // Days as near as this to a holiday say nothing of the usual.
    private const int CloseDays = 3;

    private readonly ForecastOptions _options;
    private readonly Dictionary<DateOnly, HolidayPlace> _places = [];
    private readonly ILookup<DateOnly, string> _events;

    public SiteCalendar(ForecastOptions options, DateOnly from, DateOnly to)
    {
        _options = options;
        Holidays = PublicCalendar.Between(options.Country, from.Year - 1, to.Year + 1);
        foreach (var holiday in Holidays)
        {
            for (int after = -ReachDays; after <= ReachDays; after++)
            {
                var date = holiday.Date.AddDays(after);
                var place = new HolidayPlace(holiday, after, after == 0 || date == holiday.DayOff);
                if (!_places.TryGetValue(date, out var other) || Rank(place) < Rank(other))
                {
                    _places[date] = place;
                }
            }
        }

        _events = options
            .Events.SelectMany(
                one => Dates(Math.Max(one.From.DayNumber, from.DayNumber), Math.Min(one.Until.DayNumber, to.DayNumber)),
                (one, date) => (one.Name, Date: date)
            )
            .Distinct()
            .ToLookup(day => day.Date, day => day.Name);

        static int Rank(HolidayPlace place) => Math.Abs(place.DaysAfter) + (place.IsDayOff ? 0 : ReachDays);
    }

    public PublicDay[] Holidays { get; }

    public HolidayPlace? PlaceOf(DateOnly date) => _places.TryGetValue(date, out var place) ? place : null;

    public IEnumerable<string> EventsOn(DateOnly date) => _events[date];

    public bool IsCloseToAHoliday(DateOnly date) =>
        PlaceOf(date) is { } place && (place.IsDayOff || Math.Abs(place.DaysAfter) <= CloseDays);

    public bool IsClear(DateOnly date) =>
        !IsCloseToAHoliday(date) && !_events.Contains(date) && !_options.Holidays.ContainsKey(date);

    private static IEnumerable<DateOnly> Dates(int first, int last) =>
        Enumerable.Range(first, Math.Max(0, last - first + 1)).Select(DateOnly.FromDayNumber);
}
