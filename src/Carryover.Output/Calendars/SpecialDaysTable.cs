using Carryover.Core.Forecasting;

namespace Carryover.Output.Calendars;

/// <summary>What each site's forecast assumed for holidays and events.</summary>
internal sealed class SpecialDaysTable(OutputFolder folder)
{
    public const string Name = "special-days.csv";

    private static readonly Dictionary<Evidence, string> Sources = new()
    {
        [Evidence.None] = "nothing",
        [Evidence.EarlierYears] = "earlier-years",
        [Evidence.EarlierEvents] = "earlier-events",
        [Evidence.OtherSites] = "other-sites",
        [Evidence.OtherHolidays] = "other-holidays",
        [Evidence.Settings] = "settings",
    };

    private static readonly string[] Columns =
    [
        "site",
        "date",
        "name",
        "days_after",
        "volume",
        "learnt_from",
        "count",
        "lenders",
    ];

    // Begun even if it gets no row, so that none is left from an earlier plan.
    private readonly CsvFile _rows = folder.Table(Name, Columns);

    public void Add(string site, SpecialDay[] days)
    {
        foreach (var day in days)
        {
            _rows
                .Text(site)
                .Text($"{day.Date:yyyy-MM-dd}")
                .Text(day.Name)
                .Number(day.DaysAfter)
                .Number(day.Volume, 3)
                .Text(Sources[day.Evidence])
                .Number(day.Evidence is Evidence.None or Evidence.Settings ? null : day.Count)
                .Text(string.Join("; ", day.Lenders))
                .EndRow();
        }
    }
}
