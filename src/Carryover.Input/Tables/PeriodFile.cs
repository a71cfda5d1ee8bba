using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input.Settings;
using Carryover.Input.Sources;

namespace Carryover.Input.Tables;

/// <summary>A column of numbers in a file that one step wrote for the next.</summary>
internal sealed record PeriodColumn(string Name, double Most, bool IsRequired = true, bool IsWhole = false);

/// <summary>A site's rows on a timeline. A period with a row is open; values are NaN where there is none.</summary>
internal sealed record SitePeriods(string Name, Timeline Timeline, bool[] Open, double[][] Columns);

/// <summary>Reads a forecast, requirements or staffing: one row a site and period.</summary>
internal static class PeriodFile
{
    private readonly record struct Row(int Line, Stamp Start, double[] Values);

    public static List<SitePeriods> Read(InputFile file, PlanSettings settings, params PeriodColumn[] columns)
    {
        Sheet.CheckSize([file]);
        using var table = new Table(Table.SheetsIn(file, settings.Reading, IsHeader)[0], IsHeader);
        string advice = $"expected the columns site, start, {string.Join(", ", columns.Select(column => column.Name))}";
        int site = table.IndexOf("site");
        int start = table.IndexOf("start") is >= 0 and var found ? found : throw table.MissingColumn("start", advice);
        int[] indexes = Array.ConvertAll(columns, column =>
            table.IndexOf(column.Name) is var index && (index >= 0 || !column.IsRequired)
                ? index
                : throw table.MissingColumn(column.Name, advice)
        );
        var sites = new SiteIndex<List<Row>>(_ => []);
        var (stamps, numbers) = (
            new StampReader(table, start, -1, settings.Reading),
            new NumberReader(table, indexes, settings.Reading)
        );
        while (table.Next())
        {
            if (stamps.TryRead(out var stamp))
            {
                sites
                    .In(table, site, SiteIndex<Row>.DefaultSite)
                    .Add(
                        new(
                            table.Line,
                            stamp,
                            [.. columns.Zip(indexes, (column, index) => Value(table, numbers, index, column))]
                        )
                    );
            }
        }

        if (sites.Count == 0)
        {
            throw new InputException(file.Name, "has a header but no rows");
        }

        // A site with a single row borrows the period length of the others.
        int usual = sites.InOrder.Select(entry => Spacing(entry.Site)).FirstOrDefault(minutes => minutes is not null)
            ?? 15;
        return [.. sites.InOrder.Select(entry => OnTimeline(file.Name, entry.Name, entry.Site, settings, usual))];

        bool IsHeader(string[] cells) =>
            cells.Any(cell => Table.Key(cell) == "start")
            && cells.Any(cell => Table.Key(cell) == Table.Key(columns[0].Name));
    }

    private static double Value(Table table, NumberReader numbers, int index, PeriodColumn column)
    {
        double value = column.Name.EndsWith("_seconds", StringComparison.Ordinal)
            ? numbers.Duration(index, 1, column.Most)
            : numbers.Number(index, column.Most);
        if (double.IsNaN(value) && column.IsRequired)
        {
            throw table.Expected(index, $"a number from 0 to {column.Most:N0}");
        }

        if (column.IsWhole && !double.IsNaN(value) && !double.IsInteger(value))
        {
            throw table.Expected(index, "a whole number of people");
        }

        return value;
    }

    /// <summary>The commonest step from one row to the next.</summary>
    private static int? Spacing(List<Row> rows)
    {
        List<DateTime> starts = [.. rows.Select(row => row.Start.Written).Order()];
        return starts
            .Zip(starts.Skip(1), (a, b) => (int)Math.Min((b - a).TotalMinutes, int.MaxValue))
            .Where(Timeline.IsPeriodLength)
            .CountBy(minutes => minutes)
            .OrderByDescending(step => step.Value)
            .ThenBy(step => step.Key)
            .Select(step => (int?)step.Key)
            .FirstOrDefault();
    }

    private static SitePeriods OnTimeline(
        string file,
        string name,
        List<Row> rows,
        PlanSettings settings,
        int usualMinutes
    )
    {
        var options = settings.For(name).Forecast;
        int? spacing = Spacing(rows);
        int minutes = options.PeriodMinutes ?? spacing ?? usualMinutes;
        if (spacing > minutes && rows.Count > 2)
        {
            throw new InputException(
                file,
                $"the rows of {InputException.Quote(name)} are {spacing}m apart, "
                    + $"but the interval is set to {minutes}m; leave it out or set it to {spacing}m"
            );
        }

        DateOnly first = DateOnly.FromDateTime(rows.Min(row => row.Start.Written)),
            last = DateOnly.FromDateTime(rows.Max(row => row.Start.Written));
        var clock = options.TimeZone is null ? ClockShown(rows) : SiteClock.For(options.TimeZone, first, last);
        DateTime[] moments =
        [
            .. rows.Select(row =>
                row.Start.OffsetMinutes is { } offset
                    ? row.Start.Written.AddMinutes(-offset)
                    : clock.ToUtc(row.Start.Written)
            ),
        ];
        (first, last) = (
            DateOnly.FromDateTime(clock.ToLocal(moments.Min())),
            DateOnly.FromDateTime(clock.ToLocal(moments.Max()))
        );
        int days = last.DayNumber - first.DayNumber + 1;
        if (days is < 1 or > Limits.HorizonDays)
        {
            throw new InputException(
                file,
                $"{InputException.Quote(name)} runs from {first:yyyy-MM-dd} to {last:yyyy-MM-dd}, "
                    + $"past the limit of {Limits.HorizonDays} days"
            );
        }

        var timeline = new Timeline(first, days, minutes, clock);
        var open = new bool[timeline.Count];
        double[][] columns = Array.ConvertAll(rows[0].Values, _ =>
            Enumerable.Repeat(double.NaN, open.Length).ToArray()
        );
        foreach (var (row, moment) in rows.Zip(moments))
        {
            double position = timeline.Elapsed(moment).TotalMinutes / minutes;
            bool isPeriod = double.IsInteger(position) && position >= 0 && position < open.Length;
            if (!isPeriod || open[(int)position])
            {
                throw new InputException(
                    $"{file}, line {row.Line} (start)",
                    $"'{row.Start.Written:yyyy-MM-dd HH:mm:ss}' "
                        + (
                            isPeriod
                                ? $"is given twice for {InputException.Quote(name)}; keep one row"
                                : $"is not the start of a {minutes}-minute period; correct it, or set the interval"
                        )
                );
            }

            open[(int)position] = true;
            for (int column = 0; column < columns.Length; column++)
            {
                columns[column][(int)position] = row.Values[column];
            }
        }

        return new(name, timeline, open, columns);
    }

    /// <summary>The clock that the rows' own offsets describe.</summary>
    private static SiteClock ClockShown(List<Row> rows)
    {
        List<ClockOffset> seen =
        [
            .. rows.Where(row => row.Start.OffsetMinutes is not null)
                .Select(row => new ClockOffset(
                    row.Start.Written.AddMinutes(-row.Start.OffsetMinutes!.Value),
                    row.Start.OffsetMinutes.Value
                ))
                .OrderBy(offset => offset.FromUtc),
        ];
        return new([.. seen.Where((offset, index) => index == 0 || offset.Minutes != seen[index - 1].Minutes)]);
    }
}
