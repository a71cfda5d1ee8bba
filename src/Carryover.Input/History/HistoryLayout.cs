using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>Works out what a history table's columns are, from the settings where they say and from the table where they do not.</summary>
internal sealed class HistoryLayout(Dictionary<string, Node> top)
{
    public static readonly string[] Keys = ["columns", "layout"];

    private static readonly Dictionary<string, Layout> Layouts = new()
    {
        ["log"] = Layout.Log,
        ["counts"] = Layout.Counts,
        ["site-columns"] = Layout.SiteColumns,
        ["period-columns"] = Layout.PeriodColumns,
    };

    private const int RowsSampled = 300;
    private const string Advice =
        "map it in the settings under 'columns', by name or by position from 1 ('carryover inspect' helps)";

    private readonly Dictionary<string, Node> _mapped = top.GetValueOrDefault("columns")
        ?.Keyed([ColumnNames.Timestamp, .. ColumnNames.ByRole.Keys, ColumnNames.Parts])
        ?? [];
    private readonly Layout? _layout = top.GetValueOrDefault("layout")?.Choice(Layouts);

    /// <summary>A column by its name, or by its position from 1.</summary>
    public static int Find(Table table, Node name) =>
        table.IndexOf(name.Text) is >= 0 and var index ? index
        : int.TryParse(name.Text, out int position) && position >= 1 && position <= table.Header.Length ? position - 1
        : throw table.MissingColumn(InputException.Quote(name.Text), $"it is named at {name.Place}");

    public bool IsHeader(string[] cells)
    {
        if (_mapped.GetValueOrDefault(ColumnNames.Timestamp)?.Items is [var first, ..])
        {
            // By position, a row of names and a first row of data are told apart later; a title has too few cells.
            return int.TryParse(first.Text, out int position)
                ? cells.ElementAtOrDefault(position - 1)?.Length > 0
                    && (cells.Count(cell => cell.Length > 0) > 1 || DateText.LooksLikeDate(cells[position - 1]))
                : cells.Any(cell => Table.Key(cell) == Table.Key(first.Text));
        }

        // A line such as "Date:, 2027-01-04" above the table is no header.
        return cells.Any(cell =>
                ColumnNames.IsOneOf(cell, ColumnNames.Stamps)
                || ColumnNames.IsOneOf(cell, ColumnNames.Dates)
                || ColumnNames.IsOneOf(cell, ColumnNames.Times)
            )
            && !cells.Any(DateText.LooksLikeDate)
            && !cells[0].EndsWith(':');
    }

    public HistoryColumns In(Table table, ReadOptions options)
    {
        var (date, time) = table.HasHeader
            ? Timestamp(table)
            : throw table.MissingColumn(
                _mapped.GetValueOrDefault(ColumnNames.Timestamp)?.Items is [var name, ..]
                    ? InputException.Quote(name.Text)
                    : "timestamp",
                Advice
            );
        var roles = _mapped
            .Where(role => ColumnNames.ByRole.ContainsKey(role.Key) && !role.Value.Is("none"))
            .ToDictionary(role => role.Key, role => Find(table, role.Value));
        foreach (var (role, names) in ColumnNames.ByRole.Where(role => !_mapped.ContainsKey(role.Key)))
        {
            if (Recognised(table, role, names, [date, time, .. roles.Values]) is >= 0 and var column)
            {
                roles[role] = column;
            }
        }

        if (
            !_mapped.ContainsKey(ColumnNames.Outcome)
            && !roles.ContainsKey(ColumnNames.Outcome)
            && OutcomeByValue(table) is >= 0 and var outcome
        )
        {
            roles[ColumnNames.Outcome] = outcome;
        }

        int[] parts = _mapped.TryGetValue(ColumnNames.Parts, out var listed)
            ? [.. listed.Items.Select(name => Find(table, name))]
            : [.. Named(table, ColumnNames.PartNames).Except(roles.Values)];
        int[] others =
        [
            .. Enumerable
                .Range(0, table.Header.Length)
                .Except([
                    date,
                    time,
                    new StampReader(table, date, time, options).MinuteColumn,
                    .. roles.Values,
                    .. parts,
                ])
                .Where(column => table.Header[column].Length > 0 && !Table.IsTotal(table.Header[column])),
        ];
        int[] periods = Array.FindAll(others, column => TimeText.Parse(table.Header[column], () => true) is not null);
        var columns = new HistoryColumns(Layout.Log, date, time, roles, parts, []);
        bool hasPeriodColumns = _layout is null ? time < 0 && periods.Length >= 2 : _layout == Layout.PeriodColumns;
        if (!hasPeriodColumns && !HasTimesOfDay(table, columns, options))
        {
            throw table.MissingColumn(
                "time of day",
                "every row is at midnight, and a plan needs arrivals by the hour or finer; if a column has the time, map it with 'columns: {timestamp: [DATE, TIME]}'"
            );
        }

        return (
            _layout
            ?? (
                hasPeriodColumns ? Layout.PeriodColumns
                : roles.ContainsKey(ColumnNames.Arrivals) ? Layout.Counts
                : LogOrSiteColumns(table, columns, others, options)
            )
        ) switch
        {
            Layout.Log => columns,
            Layout.Counts => roles.ContainsKey(ColumnNames.Arrivals)
                ? columns with
                {
                    Layout = Layout.Counts,
                }
                : throw table.MissingColumn("arrivals", Advice),
            Layout.PeriodColumns => columns with { Layout = Layout.PeriodColumns, Time = -1, Wide = periods },
            _ => columns with
            {
                Layout = Layout.SiteColumns,
                Roles = [],
                Wide = [.. Numeric(table, [.. others.Concat(roles.Values).Order()])],
            },
        };
    }

    private static int[] Named(Table table, string[] names) =>
        [.. Enumerable.Range(0, table.Header.Length).Where(column => ColumnNames.IsOneOf(table.Header[column], names))];

    private static int Recognised(Table table, string role, string[] names, int[] taken)
    {
        int[] found = [.. Named(table, names).Except(taken)],
            own = [.. Named(table, names[..1]).Except(taken)];
        return own.Length == 1 ? own[0]
            : found.Length <= 1 ? found.FirstOrDefault(-1)
            : throw new InputException(
                $"{table.Name}, line {table.HeaderLine}",
                $"both {InputException.Quote(table.Header[found[0]])} and {InputException.Quote(table.Header[found[1]])} could be the {role} column; choose with 'columns: {{{role}: NAME}}' in the settings"
            );
    }

    /// <summary>A column under any name, such as status, that starts with one of our outcomes.</summary>
    private static int OutcomeByValue(Table table)
    {
        using var ahead = table.Again();
        return ahead.Next()
            ? Enumerable
                .Range(0, table.Header.Length)
                .FirstOrDefault(column => Table.Key(ahead[column]) is "answered" or "abandoned", -1)
            : -1;
    }

    /// <summary>A single row may as well be at midnight as at any other time.</summary>
    private static bool HasTimesOfDay(Table table, HistoryColumns columns, ReadOptions options)
    {
        using var ahead = table.Again();
        var stamps = new StampReader(ahead, columns.Date, columns.Time, options);
        int atMidnight = 0;
        while (ahead.Next())
        {
            if (stamps.TryRead(out var stamp))
            {
                if (stamp.Written.TimeOfDay != TimeSpan.Zero)
                {
                    return true;
                }

                atMidnight++;
            }
        }

        return atMidnight < 2;
    }

    /// <summary>The columns whose first value is a number, or that start with a long blank. A bad value later on is then an error, not a reason to drop one.</summary>
    private static List<int> Numeric(Table table, int[] columns)
    {
        var first = new string?[table.Header.Length];
        using var ahead = table.Again();
        for (int row = 0; row < RowsSampled && ahead.Next(); row++)
        {
            Array.ForEach(columns, column =>
                first[column] ??= NumberReader.IsBlank(ahead[column]) ? null : ahead[column].ToString()
            );
        }

        return [.. columns.Where(column => first[column] is not { } value || NumberReader.LooksLikeNumber(value))];
    }

    /// <summary>Counts under an unknown name must not pass for a log of one customer an interval.</summary>
    private static Layout LogOrSiteColumns(Table table, HistoryColumns columns, int[] others, ReadOptions options)
    {
        using var ahead = table.Again();
        var stamps = new StampReader(ahead, columns.Date, columns.Time, options);
        int rows = 0;
        while (rows < RowsSampled && ahead.Next())
        {
            bool isData = stamps.TryRead(out var stamp);
            rows += isData ? 1 : 0;
            if (isData && stamp.Written.Ticks % (5 * TimeSpan.TicksPerMinute) != 0)
            {
                return Layout.Log;
            }
        }

        var numeric = Numeric(table, others);
        return rows < 3 || numeric.Count + (columns[ColumnNames.Handled] < 0 ? 0 : 1) == 0 ? Layout.Log
            : numeric.Count > 1 && columns.Roles.Count == 0 ? Layout.SiteColumns
            : throw table.MissingColumn(
                "arrivals",
                "the rows look like counts by interval, so name their column with "
                    + $"'columns: {{arrivals: {Yaml.Quoted(table.Header[numeric.FirstOrDefault(columns[ColumnNames.Handled])])}}}' in the settings, or set 'layout' to log or site-columns"
            );
    }

    private (int Date, int Time) Timestamp(Table table)
    {
        if (_mapped.TryGetValue(ColumnNames.Timestamp, out var names))
        {
            return names.Items switch
            {
                [var both] => (Find(table, both), -1),
                [var date, var time] => (Find(table, date), Find(table, time)),
                _ => throw names.Error("expected one column, or two as [date, time]"),
            };
        }

        // By what they hold: a "day" may be a weekday's name, and a "start" or "time" may or may not have its date.
        using var ahead = table.Again();
        string[] first = [];
        for (int row = 0; row < 20 && !first.Any(DateText.LooksLikeDate) && ahead.Next(); row++)
        {
            first = [.. table.Header.Select((_, column) => ahead[column].ToString())];
        }

        int[] candidates =
        [
            .. ColumnNames
                .Stamps.Concat(ColumnNames.Dates)
                .Concat(ColumnNames.Times)
                .SelectMany(name => Named(table, [name]))
                .Distinct(),
        ];
        int dated = candidates.FirstOrDefault(
            column => DateText.LooksLikeDate(first.ElementAtOrDefault(column) ?? ""),
            candidates.FirstOrDefault(-1)
        );
        int[] times = [.. ColumnNames.Times.SelectMany(name => Named(table, [name])).Where(column => column != dated)];
        bool isDateAlone =
            ColumnNames.IsOneOf(table.Header[dated], ColumnNames.Dates)
            || (DateText.Split(first.ElementAtOrDefault(dated) ?? "", out string rest) is not null && rest.Length == 0);
        table.RefuseTwinsOf(table.Header[dated]);
        return (dated, isDateAlone ? times.FirstOrDefault(-1) : -1);
    }
}
