using Carryover.Core.Forecasting;

namespace Carryover.Core.Time;

/// <summary>Times of the week at which something applies, such as a task.</summary>
/// <param name="Weekly">The stretches of each weekday.</param>
/// <param name="OnHolidays">Those of listed holidays; null for their weekday's, or none if they are closed.</param>
internal sealed record WeeklyTimes(IReadOnlyDictionary<DayOfWeek, OpenStretch[]> Weekly, OpenStretch[]? OnHolidays)
{
    /// <summary>For each period, whether it applies in any part of it.</summary>
    public bool[] On(Timeline timeline, ForecastOptions calendar)
    {
        var applies = new bool[timeline.Count];
        for (int day = 0; day < timeline.Days; day++)
        {
            var date = timeline.FirstDay.AddDays(day);
            bool[] minutes = OpeningHours.Minutes(StretchesOn(date), StretchesOn(date.AddDays(-1)));
            var (from, to) = timeline.PeriodsOf(day);
            for (int period = from; period < to; period++)
            {
                int start = (int)timeline.StartOf(period).TimeOfDay.TotalMinutes;
                applies[period] = minutes
                    .AsSpan(start..Math.Min(start + timeline.PeriodMinutes, minutes.Length))
                    .Contains(true);
            }
        }

        return applies;

        OpenStretch[] StretchesOn(DateOnly date)
        {
            var usual = Weekly.GetValueOrDefault(date.DayOfWeek) ?? [];
            if (!calendar.IsHoliday(date))
            {
                return usual;
            }

            return OnHolidays ?? (calendar.Holidays.GetValueOrDefault(date)?.Hours is [] ? [] : usual);
        }
    }
}
