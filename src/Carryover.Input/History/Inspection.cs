using Carryover.Core.Forecasting;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input.Settings;

namespace Carryover.Input.History;

/// <summary>How some history files were understood, as far as they could be.</summary>
/// <param name="Summary">A table for each file and one of the sites, and the warnings.</param>
/// <param name="ColumnsBlock">Settings to start from; empty if no header was understood.</param>
/// <param name="Error">Why reading stopped, if it did.</param>
internal sealed record Inspection(Summary Summary, string ColumnsBlock, InputException? Error)
{
    private const int MostShown = 60;

    /// <summary>Whether any site lacks handle times, so that one has to be given.</summary>
    public bool NeedsHandleTime { get; private init; }

    /// <summary>Null if it could not be read.</summary>
    public DateOnly? LastDay { get; private init; }

    /// <summary>Of the table that was refused, or else of the first.</summary>
    public HistoryColumns? Columns { get; private init; }

    public static Inspection Of(IReadOnlyList<InputFile> files, PlanSettings settings)
    {
        var reader = new HistoryReader(settings);
        var summary = new Summary();
        List<(string Name, SiteHistory History)> sites = [];
        InputException? error = null;
        try
        {
            sites = reader.Read(files);
        }
        catch (InputException stopped)
        {
            error = stopped;
        }

        foreach (var table in reader.Tables.Take(MostShown))
        {
            var facts = table.Facts().Select(fact => new[] { fact.What, fact.Value });
            summary.Tables.Add(new SummaryTable(table.Name, [], [.. facts], TextColumns: 2));
        }
        var columns = error is null ? reader.Tables[0].Columns : reader.Latest?.Columns;
        if (error is not null && reader.Latest is var (name, refused) && refused.Sample.Rows > 0)
        {
            summary.Tables.Add(ColumnsOf(name, refused));
        }

        if (sites.Count > 0)
        {
            string plural = sites.Count > 1 ? "s" : "";
            string shown = sites.Count > MostShown ? $", of which the first {MostShown}" : "";
            summary.Tables.Add(
                new(
                    $"{sites.Count:N0} site{plural}{shown}",
                    ["Site", "Interval", "From", "To", "Arrivals", "Mean handle", "Days missing", "Intervals missing"],
                    [.. sites.Take(MostShown).Select(Row)],
                    TextColumns: 4
                )
            );
        }

        summary.Warnings.AddRange(reader.Warnings);
        return new(summary, columns?.AsYaml(error as ColumnDoubt) ?? "", error)
        {
            Columns = columns,
            LastDay = sites.Count > 0 ? sites[0].History.To : null,
            NeedsHandleTime = sites.Exists(site => !site.History.HasHandleTimes),
        };
    }

    private static SummaryTable ColumnsOf(string table, HistoryColumns columns) =>
        new(
            $"The columns of {table}",
            ["Column", "Holds", "Best guess", "Such as"],
            [
                .. columns
                    .Sample.Columns.Take(MostShown)
                    .Select(column =>
                        new[]
                        {
                            column.Name,
                            $"{column.Content}".ToLowerInvariant(),
                            columns.UseOf(column.Index),
                            column.Examples,
                        }
                    ),
            ],
            TextColumns: 4
        );

    private static string[] Row((string Name, SiteHistory History) site)
    {
        var days = site.History.Days;
        var history = site.History;
        if (days.Length == 0)
        {
            return [site.Name, "", "", "", "0", "", "", ""];
        }

        // Only gaps between a day's first and last figure: the rest is the night.
        int gaps = days.Sum(day =>
            Runs.Where(history.Bins, bin => float.IsNaN(day.Arrivals[bin]))
                .Where(run => run.From > 0 && run.To < history.Bins)
                .Sum(run => run.To - run.From)
        );
        return
        [
            site.Name,
            history.IsLog ? "log" : $"{history.BinMinutes}m",
            $"{days[0].Date:yyyy-MM-dd}",
            $"{days[^1].Date:yyyy-MM-dd}",
            $"{days.Sum(day => day.Total()):N0}",
            DaySums.Of(days, history.Bins).MeanHandleSeconds is > 0 and var mean ? $"{mean:N0} s" : "none",
            $"{days[^1].Date.DayNumber - days[0].Date.DayNumber + 1 - days.Length:N0}",
            history.IsLog ? "" : $"{gaps:N0}",
        ];
    }
}
