using System.Globalization;
using System.Text.RegularExpressions;

namespace Carryover.Input.History;

/// <summary>Tells the columns that exports carry along, and that are neither counts nor sites nor durations.</summary>
/// <param name="times">Of each sampled row, where it has one.</param>
internal sealed partial class SideColumns(DateTime?[] times)
{
    public const string Coordinates = "coordinates";
    public const string Weather = "weather";
    public const string Calendar = "calendar";
    public const string Id = "id";

    // Fewer rows can follow a calendar or a sequence by chance.
    private const int TellingRows = 12;
    private const int RowsOfATellingDay = 4;
    private const double WidestDegrees = 2;
    private const int LargestCalendarNumber = 2200;

    private static readonly Func<DateTime, int>[] CalendarParts =
    [
        time => time.Month,
        time => time.Day,
        time => time.Hour,
        time => time.Minute,
        time => time.DayOfYear,
        time => ISOWeek.GetWeekOfYear(time),
    ];

    /// <summary>What the column is, in words; null if it may matter.</summary>
    public string? KindOf(ColumnSample column)
    {
        bool isNumber = column.Content == Content.Numbers;
        if (column.Content == Content.Coordinates || (isNumber && IsCoordinate(column)))
        {
            return Coordinates;
        }

        if (column.Suggests(Hint.Count | Hint.Site | Hint.Duration))
        {
            return null;
        }

        if (column.Suggests(Hint.Weather))
        {
            return Weather;
        }

        if (IsNamedCalendarPart(column) || (isNumber && FollowsCalendar(column)) || IsFactOfTheDay(column))
        {
            return Calendar;
        }

        return column.Suggests(Hint.Id) || (isNumber && NumbersTheRows(column)) ? Id : null;
    }

    private static bool IsNamedCalendarPart(ColumnSample column) =>
        column.Suggests(Hint.Calendar)
        && !column.Name.Trim().Contains(' ', StringComparison.Ordinal)
        && (column.Content == Content.Text || column.HoldsWholeNumbers(0, LargestCalendarNumber));

    private static bool IsCoordinate(ColumnSample column)
    {
        if (column.Suggests(Hint.Position))
        {
            return true;
        }

        var degrees = column.Numbers.Where(double.IsFinite).ToList();
        bool staysPut = degrees.Max() - degrees.Min() < WidestDegrees || column.Distinct * TellingRows <= degrees.Count;
        return degrees.Count >= TellingRows && staysPut && column.Mostly(Degrees().IsMatch);
    }

    private static bool NumbersTheRows(ColumnSample column)
    {
        var numbers = column.Numbers.Where(double.IsFinite).ToList();
        return numbers.Count >= TellingRows
            && numbers.TrueForAll(double.IsInteger)
            && numbers.Zip(numbers.Skip(1)).All(pair => pair.Second > pair.First);
    }

    private List<(DateTime Time, T Value)> Timed<T>(T[] values) =>
        [.. times.Zip(values).Where(row => row.First is not null).Select(row => (row.First!.Value, row.Second))];

    private bool FollowsCalendar(ColumnSample column)
    {
        var rows = Timed(column.Numbers);
        bool Follows(Func<DateTime, int> part) => rows.TrueForAll(row => row.Value == part(row.Time));

        // A count that never changes may equal the month by chance.
        return rows.Count >= TellingRows
            && (Follows(time => time.Year) || (column.Distinct > 1 && CalendarParts.Any(Follows)));
    }

    /// <summary>A weekday, a holiday's flag or a day's weather changes, but never within a day.</summary>
    private bool IsFactOfTheDay(ColumnSample column)
    {
        var days = Timed(column.Values).GroupBy(row => row.Time.Date).ToList();
        return column.Distinct > 1
            && days.Count > 1
            && days.Average(day => day.DistinctBy(row => row.Time).Count()) >= RowsOfATellingDay
            && days.TrueForAll(day => day.All(row => row.Value == day.First().Value));
    }

    [GeneratedRegex("^-?[0-9]{1,3}[.,][0-9]{4,}$")]
    private static partial Regex Degrees();
}
