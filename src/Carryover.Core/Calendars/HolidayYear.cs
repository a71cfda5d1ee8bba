using System.Globalization;
using PublicHoliday;

namespace Carryover.Core.Calendars;

/// <summary>Turns the library's list for a year into one entry for each holiday, under a name of its own.</summary>
internal static class HolidayYear
{
    // How the library names a day off that it lists apart from its holiday.
    private const string DayOffEnding = " (transferred day off)";

    // Where the library's name is cut short, misspelt, or differs between years or countries.
    private static readonly Dictionary<string, string> BetterNames = new()
    {
        ["New Year"] = "New Year's Day",
        ["Christmas Day"] = "Christmas",
        ["Thanksgiving Day"] = "Thanksgiving",
        ["Easter"] = "Easter Sunday",
        ["Early May"] = "Early May Bank Holiday",
        ["Spring"] = "Spring Bank Holiday",
        ["Summer"] = "Summer Bank Holiday",
        ["Summer Holiday"] = "Summer Bank Holiday",
        ["President's Day"] = "Presidents' Day",
        ["Veteran's Day"] = "Veterans Day",
    };

    // The library keeps caches of its own, and does not say that they are safe between threads.
    private static readonly Lock Library = new();

    public static PublicDay[] Of(Territory territory, int year)
    {
        // A feast that begins in December is listed whole in that year, and New Year's Day may be listed in both.
        PublicDay[] listed = [.. Listed(territory, year - 1).Union(Listed(territory, year)).OrderBy(day => day.Date)];
        var days = listed.Where(day => day.Date.Year == year).ToList();
        JoinDaysOff(days);
        KeepWeekdaysInPlace(days);
        return [.. days.Select(day => Numbered(day, listed))];
    }

    private static List<PublicDay> Listed(Territory territory, int year)
    {
        try
        {
            lock (Library)
            {
                // For some countries the full list has other regions' holidays too.
                var calendar = territory.NewCalendar();
                var free = calendar.PublicHolidays(year);
                var own = calendar
                    .PublicHolidaysInformation(year)
                    .Where(day => day.IsPublic || free.Contains(day.ObservedDate));
                return [.. own.Select(DayOf)];
            }
        }
        catch (ArgumentOutOfRangeException)
        {
            // The tables of the Islamic calendar run from 1901 to 2076.
            return [];
        }
        catch (TypeInitializationException error) when (error.InnerException is CultureNotFoundException)
        {
            throw new NotSupportedException(
                "Public holidays need <PredefinedCulturesOnly>false</PredefinedCulturesOnly> in the program's project.",
                error
            );
        }
    }

    private static PublicDay DayOf(Holiday day) =>
        new(
            BetterNames.GetValueOrDefault(day.EnglishName, day.EnglishName),
            DateOnly.FromDateTime(day.HolidayDate),
            DateOnly.FromDateTime(day.ObservedDate)
        );

    private static void JoinDaysOff(List<PublicDay> days)
    {
        foreach (var off in days.FindAll(day => day.Name.EndsWith(DayOffEnding, StringComparison.Ordinal)))
        {
            int holiday = days.FindIndex(day => day.Name + DayOffEnding == off.Name);
            if (holiday >= 0)
            {
                days[holiday] = days[holiday] with { DayOff = off.Date };
                days.Remove(off);
            }
        }
    }

    /// <summary>
    /// With Christmas on a Sunday, some calendars move it to Monday and Boxing Day to Tuesday. The same days are free
    /// if Boxing Day stays, and that is how people keep it.
    /// </summary>
    private static void KeepWeekdaysInPlace(List<PublicDay> days)
    {
        for (int second = 1; second < days.Count; second++)
        {
            var (moved, pushed) = (days[second - 1], days[second]);
            if (moved.Date != moved.DayOff && moved.DayOff == pushed.Date && pushed.DayOff != pushed.Date)
            {
                days[second - 1] = moved with { DayOff = pushed.DayOff };
                days[second] = pushed with { DayOff = pushed.Date };
            }
        }
    }

    /// <summary>The days of a feast that lasts several are not alike, so each after the first has its number.</summary>
    private static PublicDay Numbered(PublicDay day, PublicDay[] all)
    {
        int number = 1;
        while (
            Array.Exists(all, other => other.Name == day.Name && other.Date.DayNumber == day.Date.DayNumber - number)
        )
        {
            number++;
        }

        return number == 1 ? day : day with { Name = $"{day.Name} (day {number})" };
    }
}
