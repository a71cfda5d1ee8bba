using Carryover.Core.Forecasting;
using Carryover.Core.Time;
using Carryover.Files.Settings;
using Carryover.Files.Tables;

namespace Carryover.Files.History;

/// <summary>Reads history files into one history a site.</summary>
/// <param name="settings">The layout, and each site's time zone and interval.</param>
internal sealed class HistoryReader(PlanSettings settings)
{
    private readonly Dictionary<string, SiteClock> _clocks = [];
    private bool _readingLog;

    /// <summary>Keep every customer of a log, for a replay. Otherwise memory follows sites and periods, not rows.</summary>
    public bool KeepCustomers { get; init; }

    /// <summary>What to count a log in, if not each site's own interval.</summary>
    public int? LogBinMinutes { get; init; }

    public PlanSettings Settings => settings;

    /// <summary>The sites in order of name.</summary>
    public List<(string Name, SiteHistory History)> Read(IReadOnlyList<InputFile> files)
    {
        if (files.Count == 0)
        {
            throw new InputException("no history was given; name a file, or list some under 'history' in the settings ('carryover init' writes a sample)");
        }

        var sites = new SiteIndex<SiteRows>(NewSite);
        foreach (var file in files)
        {
            using var table = new Table(file);
            var columns = settings.Layout.In(table);
            _readingLog = columns.Arrivals < 0;
            while (table.Next())
            {
                var site = sites.In(table, columns.Site);
                if (site is LogRows != _readingLog)
                {
                    throw new InputException($"{table.Name}, line {table.Line}", "this site has one row a customer in one file and counts in another; give it one kind");
                }

                site.Add(table, columns, table.Stamp(columns.Timestamp));
            }
        }

        var all = sites.InOrder.ToList();
        List<DateOnly> dates = [.. all.SelectMany(entry => entry.Site.Bins.Days.Select(day => day.Date)).Distinct()];
        if (dates.Count == 0)
        {
            throw new InputException(files[0].Name, "has a header but no rows with figures");
        }

        int usualMinutes = UsualInterval([.. all.Select(entry => entry.Site).OfType<CountRows>()], files[0].Name);
        var (from, to) = (dates.Min(), dates.Max());
        return all.ConvertAll(entry => (entry.Name, entry.Site.Finish(from, to, usualMinutes)));
    }

    /// <summary>The interval of sites with too few rows to show their own.</summary>
    private int UsualInterval(List<CountRows> sites, string file) =>
        sites.Select(site => site.Steps()).FirstOrDefault(steps => steps.Count > 0)?.MaxBy(step => step.Value).Key
        ?? settings.Defaults.Forecast.PeriodMinutes
        ?? (sites.Count == 0 ? ForecastOptions.DefaultPeriodMinutes
            : throw new InputException(file, "no two counts are within 4 hours of each other, so their interval is unknown; give counts by the hour or finer, or set --interval"));

    private SiteRows NewSite(string name)
    {
        var options = settings.For(name).Forecast;
        if (!_clocks.TryGetValue(options.TimeZone ?? "", out var clock))
        {
            _clocks[options.TimeZone ?? ""] = clock = SiteClock.For(options.TimeZone, new(1900, 1, 1), new(2200, 1, 1));
        }

        return _readingLog ? new LogRows(clock, LogBinMinutes ?? options.PeriodMinutes ?? ForecastOptions.DefaultPeriodMinutes, KeepCustomers) : new CountRows(clock);
    }
}
