using System.Numerics;
using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input.Settings;
using Carryover.Input.Sources;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>A table of history, and its site where no column names one.</summary>
internal sealed record HistorySheet(Sheet Sheet, string OwnSite);

/// <summary>Reads history files into one history a site. Every command, and the API, reads them through this.</summary>
/// <param name="settings">The layout, and each site's time zone and interval.</param>
internal sealed class HistoryReader(PlanSettings settings)
{
    private const int LongestSilenceDays = 300;

    private readonly Dictionary<string, SiteClock> _clocks = [];

    /// <summary>
    /// Keep every customer of a log, for a replay. Otherwise memory follows sites and periods, not rows.
    /// </summary>
    public bool KeepCustomers { get; init; }

    /// <summary>What to count a log in, if not each site's own interval.</summary>
    public int? LogBinMinutes { get; init; }

    /// <summary>
    /// For the first hours of a day: each site's time zone and period in its plan. So few rows have to be taken at
    /// their own spacing, since another site's says nothing about them.
    /// </summary>
    public Func<string, ForecastOptions>? Planned { get; init; }

    public PlanSettings Settings => settings;

    /// <summary>For each site with counts, when its last interval with a row ends.</summary>
    public Dictionary<string, DateTime> CountsEnd { get; } = [];

    /// <summary>How each table so far was understood.</summary>
    public List<TableSummary> Tables { get; } = [];

    /// <summary>The table that was opened last, and what is known of its columns even if it was refused.</summary>
    public (string Name, HistoryColumns Columns)? Latest { get; private set; }

    /// <summary>Every guess and omission that a user might not have meant.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The sites in order of name.</summary>
    public List<(string Name, SiteHistory History)> Read(IReadOnlyList<InputFile> files)
    {
        if (files.Count == 0)
        {
            throw new InputException(
                "no history was given; name a file, or list some under 'history' in the settings ('carryover init' "
                    + "writes a sample)"
            );
        }

        Sheet.CheckSize(files);
        return Read(files.SelectMany(SheetsIn), files[0].Name);
    }

    public IEnumerable<HistorySheet> SheetsIn(InputFile file)
    {
        var sheets = HistorySheets(file);
        return sheets.Select(sheet => new HistorySheet(sheet, OwnSite(file, sheet, sheets.Count)));
    }

    public List<(string Name, SiteHistory History)> Read(IEnumerable<HistorySheet> sheets, string firstFile)
    {
        var all = Gather(sheets);
        RefuseEmpty(all, firstFile);
        RefuseStrayEnd([
            .. all.SelectMany(entry => entry.Site.Bins.Days.Select(day => day.Date.DayNumber)).Distinct().Order(),
        ]);

        List<CountRows> counted = [.. all.Select(entry => entry.Site).OfType<CountRows>()];
        bool hasBlanks = Tables.Exists(table => table.HasBlankCounts);
        foreach (var site in counted)
        {
            site.MayOmitZeros = !hasBlanks;
        }

        int? usualMinutes = Planned is null ? UsualInterval(counted, firstFile) : null;
        WarnAbout(all);

        var histories = all.Select(entry => (entry, Minutes: usualMinutes ?? OwnInterval(entry.Name, entry.Site)))
            .SelectSideBySide(site => (site.entry.Name, History: site.entry.Site.Finish(site.Minutes)))
            .ToList();
        foreach (var (name, site) in all)
        {
            if (site is CountRows { End: { } end })
            {
                CountsEnd[name] = end;
            }
        }
        var dates = histories.SelectMany(site => site.History.Days).Select(day => day.Date);
        var from = dates.Min();
        var to = dates.Max();
        return histories.ConvertAll(site => (site.Name, site.History with { From = from, To = to }));
    }

    /// <summary>Hands every row of every table to its site.</summary>
    private List<(string Name, SiteRows Site)> Gather(IEnumerable<HistorySheet> sheets)
    {
        bool isLog = false;
        var sites = new SiteIndex<SiteRows>(name => NewSite(name, isLog));
        foreach (var (sheet, ownSite) in sheets)
        {
            using var table = settings.Layout.Open(sheet);
            var finder = new ColumnFinder(table, settings);
            Latest = (table.Name, finder.Columns);
            var reading = new TableReading(table, finder.Find(), settings);
            isLog = reading.Columns.Layout == Layout.Log;
            try
            {
                reading.Into(sites, ownSite);
            }
            finally
            {
                Tables.Add(new TableSummary(reading));
            }

            Warnings.AddRange(Tables[^1].Warnings(hasZone: _clocks.Keys.Any(zone => zone.Length > 0)));
        }

        return [.. sites.InOrder];
    }

    /// <summary>
    /// A workbook may hold daily totals and notes too. A sheet that the settings choose is never skipped.
    /// </summary>
    private List<Sheet> HistorySheets(InputFile file)
    {
        var sheets = Table.SheetsIn(file, settings.Reading, _ => true);
        if (sheets.Count < 2 || settings.Reading.Sheet is not null)
        {
            return sheets;
        }

        var withKnownNames = sheets.FindAll(sheet =>
        {
            using var table = new Table(sheet, settings.Layout.IsHeader);
            return table.HasHeader;
        });
        var usable = (withKnownNames.Count > 0 ? withKnownNames : sheets).FindAll(HasTimes);
        if (usable.Count == 0)
        {
            return [withKnownNames.FirstOrDefault(sheets[0])];
        }

        if (sheets.Except(usable).Select(sheet => InputException.Quote(sheet.Title)).ToList() is [_, ..] skipped)
        {
            Warnings.Add(
                $"{file.Name}: skipped the sheets that show no arrivals by time of day: "
                    + $"{string.Join(", ", skipped)}; to choose the sheets, list them under 'sheet'"
            );
        }

        return usable;
    }

    private bool HasTimes(Sheet sheet)
    {
        using var table = settings.Layout.Open(sheet);
        try
        {
            new ColumnFinder(table, settings).Find();
            return true;
        }
        catch (InputException refusal)
        {
            // Any other fault is reported when the sheet is read.
            return refusal is not ColumnDoubt { IsNoHistory: true };
        }
    }

    private void RefuseEmpty(List<(string Name, SiteRows Site)> sites, string file)
    {
        if (!sites.Exists(entry => entry.Site.Bins.Days.Any()))
        {
            string skipped = Tables[0].Skipped.Length > 0 ? $"; skipped: {Tables[0].Skipped}" : "";
            throw new InputException(file, $"has a header but no rows with figures{skipped}");
        }
    }

    private void WarnAbout(List<(string Name, SiteRows Site)> sites)
    {
        var doubts = sites.SelectSideBySide(entry =>
            entry.Site.Doubts().Select(doubt => $"{entry.Name}: {doubt}").ToList()
        );
        Warnings.AddRange(doubts.SelectMany(ofSite => ofSite));

        foreach (
            var same in sites.GroupBy(
                entry => UnicodeText.Narrow(entry.Name).Trim('.', ',', ';'),
                StringComparer.OrdinalIgnoreCase
            )
        )
        {
            if (same.Count() > 1)
            {
                string names = string.Join(" and ", same.Select(entry => InputException.Quote(entry.Name)));
                Warnings.Add(
                    $"{names} differ only in case or in how they are typed, and are planned as different sites"
                );
            }
        }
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
                $"{table.Latest.Time:yyyy-MM-dd} lies {last - before:N0} days after the rest of the history, "
                    + $"which ends on {DateOnly.FromDayNumber(before):yyyy-MM-dd}; correct or remove that day"
            );
        }
    }

    private string OwnSite(InputFile file, Sheet sheet, int sheets)
    {
        string? name = settings.Rows.SiteFrom switch
        {
            SiteSource.File => Path.GetFileNameWithoutExtension(
                file.Name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? file.Name[..^3] : file.Name
            ),
            SiteSource.Sheet => sheet.Title,
            SiteSource.Auto when sheets > 1 => sheet.Title,
            _ => null,
        };
        return string.IsNullOrEmpty(name) ? SiteIndex<SiteRows>.DefaultSite : name;
    }

    /// <summary>The interval of sites with too few rows to show their own.</summary>
    private int UsualInterval(List<CountRows> sites, string file)
    {
        foreach (var site in sites)
        {
            if (site.StatedMinutes is { } stated)
            {
                return stated;
            }

            var steps = site.Steps();
            if (steps.Count > 0)
            {
                return steps.MaxBy(step => step.Value).Key;
            }
        }

        if (settings.Defaults.Forecast.PeriodMinutes is { } given)
        {
            return given;
        }

        if (sites.Count > 0)
        {
            throw new InputException(
                file,
                "no two counts are within 4 hours of each other, so their interval is unknown; "
                    + "give counts by the hour or finer, or set --interval"
            );
        }

        return ForecastOptions.DefaultPeriodMinutes;
    }

    private int OwnInterval(string name, SiteRows site)
    {
        int planned = Planned!(name).PeriodMinutes!.Value;
        if (site is not CountRows { StatedMinutes: null } counts)
        {
            return planned;
        }

        int common = counts
            .Steps()
            .Keys.Aggregate(0, (one, other) => (int)BigInteger.GreatestCommonDivisor(one, other));
        if (common == 0)
        {
            Warnings.Add($"{name}: too few rows to show how long an interval is, so it is taken as {planned} minutes");
        }

        return Timeline.IsPeriodLength(common) ? common : planned;
    }

    private SiteRows NewSite(string name, bool isLog)
    {
        var options = Planned?.Invoke(name) ?? settings.For(name).Forecast;
        if (!_clocks.TryGetValue(options.TimeZone ?? "", out var clock))
        {
            clock = SiteClock.For(options.TimeZone, new(1900, 1, 1), new(2200, 1, 1));
            _clocks[options.TimeZone ?? ""] = clock;
        }

        if (!isLog)
        {
            return new CountRows(clock, settings.Rows);
        }

        int binMinutes = LogBinMinutes ?? options.PeriodMinutes ?? ForecastOptions.DefaultPeriodMinutes;
        return new LogRows(clock, binMinutes, settings.Rows, KeepCustomers)
        {
            EstimatesPatience = options.Customers.Patience == PatienceSource.Auto,
        };
    }
}
