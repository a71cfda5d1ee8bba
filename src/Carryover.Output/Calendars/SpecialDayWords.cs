using Carryover.Core.Forecasting;
using Carryover.Core.Text;

namespace Carryover.Output.Calendars;

/// <summary>Says what a forecast assumed for a special day.</summary>
internal static class SpecialDayWords
{
    public const string Legend = $"{Itself} is a holiday or an event, and {Near} a day near a holiday.";

    private const string Itself = "★";
    private const string Near = "☆";

    /// <summary>Such as "Thanksgiving: 62% of a usual Thursday, from 2 earlier years".</summary>
    public static string Assumption(SpecialDay day) =>
        $"{Title(day)}: {Volume(day.Date, day.Volume, day.Volume)}, {Source(day)}";

    public static string Title(SpecialDay day)
    {
        int days = Math.Abs(day.DaysAfter);
        if (days == 0)
        {
            return day.Name.Length > 0 ? day.Name : "Listed date";
        }

        return $"{(days == 1 ? "The day" : $"{days} days")} {(day.DaysAfter < 0 ? "before" : "after")} {day.Name}";
    }

    public static string Volume(DateOnly date, double least, double most)
    {
        string from = $"{least * 100:N0}%";
        string to = $"{most * 100:N0}%";
        return most == 0 ? "closed" : $"{(from == to ? from : $"{from} to {to}")} of a usual {date:dddd}";
    }

    public static string Source(SpecialDay day) =>
        day.Evidence switch
        {
            Evidence.EarlierYears => $"from {Words.Count(day.Count, "earlier year")}",
            Evidence.EarlierEvents => $"from {Words.Count(day.Count, "earlier event")}",
            Evidence.OtherHolidays => $"from {Words.Count(day.Count, "other public holiday")}",
            Evidence.OtherSites => $"borrowed from {Words.Count(day.Count, "site")}: {Some(day.Lenders, day.Count)}",
            _ => Source(day.Evidence),
        };

    public static string Source(Evidence evidence) =>
        evidence switch
        {
            Evidence.EarlierYears => "from earlier years",
            Evidence.EarlierEvents => "from earlier events",
            Evidence.OtherHolidays => "from other public holidays",
            Evidence.OtherSites => "borrowed",
            Evidence.Settings => "as the settings say",
            _ => "with nothing to learn from",
        };

    /// <summary>The first few names of so many.</summary>
    public static string Some(IReadOnlyCollection<string> first, int count) =>
        string.Join(", ", first) + (count > first.Count ? $" and {count - first.Count:N0} more" : "");

    /// <summary>What follows the label of some days; empty where none of them is special.</summary>
    public static string Mark(IEnumerable<SpecialDay> days) =>
        days.MinBy(day => Math.Abs(day.DaysAfter)) switch
        {
            null => "",
            { DaysAfter: 0 } => $" {Itself}",
            _ => $" {Near}",
        };

    /// <summary>Holidays and events themselves first, then the days that differ most; in their own order.</summary>
    public static List<T> Foremost<T>(IEnumerable<T> days, int most, Func<T, SpecialDay> dayOf) =>
        [
            .. days.Index()
                .OrderBy(entry => dayOf(entry.Item).DaysAfter != 0)
                .ThenByDescending(entry => Math.Abs(dayOf(entry.Item).Volume - 1))
                .Take(most)
                .OrderBy(entry => entry.Index)
                .Select(entry => entry.Item),
        ];

    /// <summary>Where a list is cut short.</summary>
    public static string Rest(int count) => $"{SpecialDaysTable.Name} has {count:N0} more.";
}
