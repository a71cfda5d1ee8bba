using Carryover.Core.Forecasting;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input.Settings;
using Carryover.Input.Sources;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>Reads history files into one history a site. Every command, and the API, reads them through this.</summary>
/// <param name="settings">The layout, and each site's time zone and interval.</param>
internal sealed class HistoryReader(PlanSettings settings)
{
    private const int LongestSilenceDays = 300;

    private readonly Dictionary<string, SiteClock> _clocks = [];

    /// <summary>Keep every customer of a log, for a replay. Otherwise memory follows sites and periods, not rows.</summary>
    public bool KeepCustomers { get; init; }

    /// <summary>What to count a log in, if not each site's own interval.</summary>
    public int? LogBinMinutes { get; init; }

    public PlanSettings Settings => settings;

    /// <summary>How each table so far was understood.</summary>
    public List<TableSummary> Tables { get; } = [];

    /// <summary>Every guess and omission that a user might not have meant.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The sites in order of name.</summary>
    public List<(string Name, SiteHistory History)> Read(IReadOnlyList<InputFile> files)
    {
        if (files.Count == 0)
        {
            throw new InputException(
                "no history was given; name a file, or list some under 'history' in the settings ('carryover init' writes a sample)"
            );
        }

        Sheet.CheckSize(files);
        bool isLog = false;
        var sites = new SiteIndex<SiteRows>(name => NewSite(name, isLog));
        foreach (var file in files)
        {
            var sheets = Table.SheetsIn(file, settings.Reading, settings.Layout.IsHeader);
            foreach (var sheet in sheets)
            {
                using var table = new Table(sheet, settings.Layout.IsHeader);
                var reading = new TableReading(table, settings);
                isLog = reading.Columns.Layout == Layout.Log;
                try
                {
                    reading.Into(sites, OwnSite(file, sheet, sheets.Count));
                }
                finally
                {
                    Tables.Add(new TableSummary(reading));
                }

                Warnings.AddRange(Tables[^1].Warnings(hasZone: _clocks.Keys.Any(zone => zone.Length > 0)));
            }
        }

        var all = sites.InOrder.ToList();
        if (!all.Exists(entry => entry.Site.Bins.Days.Any()))
        {
            throw new InputException(
                files[0].Name,
                "has a header but no rows with figures"
                    + (Tables[0].Skipped.Length > 0 ? $"; skipped: {Tables[0].Skipped}" : "")
            );
        }

        RefuseStrayEnd([
            .. all.SelectMany(entry => entry.Site.Bins.Days.Select(day => day.Date.DayNumber)).Distinct().Order(),
        ]);
        List<CountRows> counted = [.. all.Select(entry => entry.Site).OfType<CountRows>()];
        bool hasBlanks = Tables.Exists(table => table.HasBlankCounts);
        counted.ForEach(site => site.MayOmitZeros = !hasBlanks);
        int usualMinutes = UsualInterval(counted, files[0].Name);
        Warnings.AddRange(all.SelectMany(entry => entry.Site.Doubts().Select(doubt => $"{entry.Name}: {doubt}")));
        Warnings.AddRange(
            all.GroupBy(entry => entry.Name, StringComparer.OrdinalIgnoreCase)
                .Where(same => same.Count() > 1)
                .Select(same =>
                    $"{string.Join(" and ", same.Select(entry => InputException.Quote(entry.Name)))} differ only in case, and are planned as different sites"
                )
        );
        var histories = all.ConvertAll(entry => (entry.Name, History: entry.Site.Finish(usualMinutes)));
        var (from, to) = (
            histories.SelectMany(site => site.History.Days).Min(day => day.Date),
            histories.SelectMany(site => site.History.Days).Max(day => day.Date)
        );
        return histories.ConvertAll(site => (site.Name, site.History with { From = from, To = to }));
    }

    /// <summary>A plan starts after the history's last day, so one mistyped year would move all of it.</summary>
    private void RefuseStrayEnd(List<int> days)
    {
        if (
            days is [_, _, .., var before, var last]
            && last - before > LongestSilenceDays
            && Tables.MaxBy(table => table.Latest.Time) is { } table
        )
        {
            throw new InputException(
                $"{table.Name}, line {table.Latest.Line}",
                $"{table.Latest.Time:yyyy-MM-dd} lies {last - before:N0} days after the rest of the history, which ends on {DateOnly.FromDayNumber(before):yyyy-MM-dd}; correct or remove that day"
            );
        }
    }

    private string OwnSite(InputFile file, Sheet sheet, int sheets) =>
        settings.Rows.SiteFrom switch
        {
            SiteSource.File => Path.GetFileNameWithoutExtension(
                file.Name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? file.Name[..^3] : file.Name
            ),
            SiteSource.Sheet => sheet.Title,
            SiteSource.Auto when sheets > 1 => sheet.Title,
            _ => null,
        }
            is { Length: > 0 } name
            ? name
            : SiteIndex<SiteRows>.DefaultSite;

    /// <summary>The interval of sites with too few rows to show their own.</summary>
    private int UsualInterval(List<CountRows> sites, string file) =>
        sites
            .Select(site =>
                site.StatedMinutes
                ?? (site.Steps() is { Count: > 0 } steps ? steps.MaxBy(step => step.Value).Key : (int?)null)
            )
            .FirstOrDefault(minutes => minutes is not null)
        ?? settings.Defaults.Forecast.PeriodMinutes
        ?? (
            sites.Count == 0
                ? ForecastOptions.DefaultPeriodMinutes
                : throw new InputException(
                    file,
                    "no two counts are within 4 hours of each other, so their interval is unknown; give counts by the hour or finer, or set --interval"
                )
        );

    private SiteRows NewSite(string name, bool isLog)
    {
        var options = settings.For(name).Forecast;
        if (!_clocks.TryGetValue(options.TimeZone ?? "", out var clock))
        {
            _clocks[options.TimeZone ?? ""] = clock = SiteClock.For(options.TimeZone, new(1900, 1, 1), new(2200, 1, 1));
        }

        return isLog
            ? new LogRows(
                clock,
                LogBinMinutes ?? options.PeriodMinutes ?? ForecastOptions.DefaultPeriodMinutes,
                settings.Rows,
                KeepCustomers
            )
            : new CountRows(clock, settings.Rows);
    }
}
