using Carryover.Input.Settings;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>
/// Works out what a history table's columns are: from the settings, then from names that we know, then from content.
/// </summary>
internal sealed class ColumnFinder(Table table, PlanSettings settings)
{
    private const string Advice = "map it in the settings under 'columns', by name or by position from 1";

    // Counts come on multiples of five minutes, which customers do not keep to for three rows running.
    private const long CountGridTicks = 5 * TimeSpan.TicksPerMinute;
    private const int TellingRows = 3;

    private static readonly string[] TextRoles = [ColumnNames.Site, ColumnNames.Outcome, ColumnNames.Interval];

    /// <summary>What is known so far, also after a refusal.</summary>
    public HistoryColumns Columns { get; } = new(new TableSample(table));

    private TableSample Sample => Columns.Sample;

    private Dictionary<string, Node> Mapped => settings.Layout.Mapped;

    public HistoryColumns Find()
    {
        var stamps = new StampFinder(table, Sample, settings.Layout.Year);
        var stamp = Mapped.TryGetValue(ColumnNames.Timestamp, out var names) ? stamps.From(names) : stamps.Find();
        Columns.Stamp = stamp ?? throw ColumnDoubt.NoTimes(table, "timestamp", Advice);
        TakeMappedRoles();
        TakeNamedRoles();
        Columns.Parts = Mapped.TryGetValue(ColumnNames.Parts, out var parts)
            ? [.. parts.Items.Select(name => HistoryLayout.Find(table, name))]
            : [.. Named(ColumnNames.PartNames).Select(column => column.Index)];

        int[] periods =
        [
            .. Columns
                .Free.Where(column => TimeText.Parse(column.Name, () => true) is not null)
                .Select(column => column.Index),
        ];
        var given = settings.Layout.Given;
        if (given == Layout.PeriodColumns || (given is null && stamp.Time < 0 && periods.Length >= 2))
        {
            Columns.Layout = Layout.PeriodColumns;
            Columns.Stamp = stamp with { Time = -1, Minute = -1 };
            Columns.Wide = periods;
            return Columns;
        }

        RefuseDatesAlone(stamp);
        if (stamps.IsByContent)
        {
            Columns.Guesses.Add($"took {ColumnSample.Listed(stamp.All.Select(column => Sample[column]))} as timestamp");
        }

        // A table whose every column has a known name needs no closer look.
        bool isPlain = Columns.Free.Length == 0 && Columns[ColumnNames.Arrivals] >= 0;
        var times = isPlain ? [] : SampledTimes(stamp);
        var aside = new SideColumns(times);
        foreach (var column in Columns.Free)
        {
            if (aside.KindOf(column) is { } kind)
            {
                Columns.Aside[column.Index] = kind;
            }
        }

        bool hasForeignNames =
            stamps.IsByContent && !Sample[stamp.Date].Suggests(Hint.Moment | Hint.Start | Hint.Calendar);
        bool isLog = given is null ? IsLog(times) : given == Layout.Log;
        if (isLog || !new CountColumns(table, Columns, settings, times).TryFind(hasForeignNames))
        {
            new LogColumns(table, Columns, times).Find(hasForeignNames);
        }

        TakeTalkHoldAndWrapUp();
        return Columns;
    }

    private bool IsLog(DateTime?[] times)
    {
        var known = times.OfType<DateTime>().ToList();
        bool isOffGrid = known.Count < TellingRows || known.Exists(time => time.Ticks % CountGridTicks != 0);
        return Columns[ColumnNames.Customer] >= 0 || (Columns[ColumnNames.Arrivals] < 0 && isOffGrid);
    }

    private ColumnSample[] Named(string[] names) =>
        [
            .. Sample
                .Columns.ExceptBy(Columns.Used, column => column.Index)
                .Where(column => ColumnNames.IsOneOf(column.Name, names)),
        ];

    private void TakeMappedRoles()
    {
        foreach (
            var (role, names) in Mapped.Where(role => role.Key is not (ColumnNames.Timestamp or ColumnNames.Parts))
        )
        {
            Columns.Mapped.Add(role);
            var listed = ColumnNames.HandleRoles.Contains(role) ? names.Items : [names];
            Columns.Roles[role] = names.Is("none") ? [] : [.. listed.Select(name => HistoryLayout.Find(table, name))];
        }
    }

    private void TakeNamedRoles()
    {
        foreach (var (role, names) in ColumnNames.ByRole.Where(role => !Mapped.ContainsKey(role.Key)))
        {
            // Our own name beats the others, and a "service" of words is no service time.
            var own = Named(names[..1]);
            var found =
                own.Length == 1
                    ? own
                    : Array.FindAll(Named(names), column =>
                        TextRoles.Contains(role)
                        || column.Filled.Length == 0
                        || column.Mostly(value => value.Any(char.IsAsciiDigit))
                    );
            if (found.Length > 1)
            {
                throw ColumnDoubt.Among(table, role, found);
            }

            if (found is [var only])
            {
                Columns.Roles[role] = [only.Index];
            }
        }

        if (
            !Columns.Roles.ContainsKey(ColumnNames.Arrivals)
            && ColumnNames.ConnectCounts.SelectMany(name => Named([name])).FirstOrDefault() is { } count
        )
        {
            Columns.Roles[ColumnNames.Arrivals] = [count.Index];
        }

        // A column under any name, such as status, that starts with one of our outcomes.
        if (
            !Columns.Roles.ContainsKey(ColumnNames.Outcome)
            && Array.Find(Sample.Columns, column =>
                Table.Key(column.Values.FirstOrDefault()) is "answered" or "abandoned"
            )
                is { } outcome
        )
        {
            Columns.Roles[ColumnNames.Outcome] = [outcome.Index];
        }
    }

    /// <summary>Of counts, the names have to say whether these are means or totals.</summary>
    private void TakeTalkHoldAndWrapUp()
    {
        if (Columns.Layout == Layout.SiteColumns || Columns.IsHandleSettled)
        {
            return;
        }

        (string Role, Hint Kind)[] readings =
            Columns.Layout == Layout.Log
                ? [(ColumnNames.Handle, Hint.Talk | Hint.Hold | Hint.WrapUp)]
                : [(ColumnNames.TotalHandle, Hint.Total), (ColumnNames.Handle, Hint.Mean)];
        foreach (var (role, kind) in readings)
        {
            var phases = Array.FindAll(Columns.Free, column => LogColumns.IsPhase(column) && column.Suggests(kind));
            if (!phases.Any(column => column.Suggests(Hint.Talk)))
            {
                continue;
            }

            if (
                phases.DistinctBy(column => column.Hints & (Hint.Talk | Hint.Hold | Hint.WrapUp)).Count()
                == phases.Length
            )
            {
                Columns.Guess(role, phases);
                return;
            }
        }
    }

    /// <summary>A single row may as well be at midnight as at any other time.</summary>
    private void RefuseDatesAlone(StampColumns stamp)
    {
        using var ahead = table.Again();
        var stamps = stamp.Reader(ahead, settings.Reading);
        int atMidnight = 0;
        while (ahead.Next())
        {
            if (stamps.TryRead(out var read))
            {
                if (read.Written.TimeOfDay != TimeSpan.Zero)
                {
                    return;
                }

                atMidnight++;
            }
        }

        if (atMidnight >= 2)
        {
            throw ColumnDoubt.NoTimes(
                table,
                "time of day",
                "every row is at midnight, and a plan needs arrivals by the hour or finer; if a column has the time, "
                    + "map it with 'columns: {timestamp: [DATE, TIME]}'"
            );
        }
    }

    private DateTime?[] SampledTimes(StampColumns stamp)
    {
        using var ahead = table.Again();
        var stamps = stamp.Reader(ahead, settings.Reading);
        var times = new DateTime?[Sample.Rows];
        for (int row = 0; row < times.Length && ahead.Next(); row++)
        {
            times[row] = stamps.TryRead(out var read) ? read.Written : null;
        }

        return times;
    }
}
