using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>
/// Works out what a history table's columns are, from the settings where they say and from the table where they do not.
/// </summary>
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
    private const int RowsSearchedForDate = 20;

    // Counts come on multiples of five minutes, which customers do not keep to for three rows running.
    private const long CountGridTicks = 5 * TimeSpan.TicksPerMinute;
    private const int TellingRows = 3;
    private const string Advice =
        "map it in the settings under 'columns', by name or by position from 1 ('carryover inspect' helps)";

    private readonly Dictionary<string, Node> _mapped = top.GetValueOrDefault("columns")
        ?.Keyed([ColumnNames.Timestamp, .. ColumnNames.ByRole.Keys, ColumnNames.Parts])
        ?? [];
    private readonly Layout? _layout = top.GetValueOrDefault("layout")?.Choice(Layouts);

    /// <summary>A column by its name, or by its position from 1.</summary>
    public static int Find(Table table, Node name)
    {
        int index = table.IndexOf(name.Text);
        if (index >= 0)
        {
            return index;
        }

        if (int.TryParse(name.Text, out int position) && position >= 1 && position <= table.Header.Length)
        {
            return position - 1;
        }

        throw table.MissingColumn(InputException.Quote(name.Text), $"it is named at {name.Place}");
    }

    public bool IsHeader(string[] cells)
    {
        if (MappedDate() is { } first)
        {
            if (!int.TryParse(first.Text, out int position))
            {
                return cells.Any(cell => Table.Key(cell) == Table.Key(first.Text));
            }

            // By position, a row of names and a first row of data are told apart later; a title has too few cells.
            string date = cells.ElementAtOrDefault(position - 1) ?? "";
            return date.Length > 0 && (cells.Count(cell => cell.Length > 0) > 1 || DateText.LooksLikeDate(date));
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
        if (!table.HasHeader)
        {
            string wanted = MappedDate() is { } name ? InputException.Quote(name.Text) : "timestamp";
            throw table.MissingColumn(wanted, Advice);
        }

        var (date, time) = Timestamp(table);
        var roles = Roles(table, date, time);
        int[] parts = Parts(table, roles);
        int minute = new StampReader(table, date, time, options).MinuteColumn;
        int[] others = OtherColumns(table, [date, time, minute, .. roles.Values, .. parts]);
        int[] periods = Array.FindAll(others, column => TimeText.Parse(table.Header[column], () => true) is not null);
        var columns = new HistoryColumns(Layout.Log, date, time, roles, parts, []);
        bool hasPeriodColumns = _layout is null ? time < 0 && periods.Length >= 2 : _layout == Layout.PeriodColumns;
        if (!hasPeriodColumns && !HasTimesOfDay(table, columns, options))
        {
            throw table.MissingColumn(
                "time of day",
                "every row is at midnight, and a plan needs arrivals by the hour or finer; if a column has the time, "
                    + "map it with 'columns: {timestamp: [DATE, TIME]}'"
            );
        }

        switch (_layout ?? Guess())
        {
            case Layout.Log:
                return columns;
            case Layout.Counts:
                if (!roles.ContainsKey(ColumnNames.Arrivals))
                {
                    throw table.MissingColumn("arrivals", Advice);
                }

                return columns with
                {
                    Layout = Layout.Counts,
                };
            case Layout.PeriodColumns:
                return columns with { Layout = Layout.PeriodColumns, Time = -1, Wide = periods };
            default:
                var sites = Numeric(table, [.. others.Concat(roles.Values).Order()]);
                return columns with { Layout = Layout.SiteColumns, Roles = [], Wide = [.. sites] };
        }

        Layout Guess()
        {
            if (hasPeriodColumns)
            {
                return Layout.PeriodColumns;
            }

            return roles.ContainsKey(ColumnNames.Arrivals)
                ? Layout.Counts
                : LogOrSiteColumns(table, columns, others, options);
        }
    }

    /// <summary>The columns that have a name, are not taken and are no total.</summary>
    private static int[] OtherColumns(Table table, int[] taken) =>
        [
            .. Enumerable
                .Range(0, table.Header.Length)
                .Except(taken)
                .Where(column => table.Header[column].Length > 0 && !Table.IsTotal(table.Header[column])),
        ];

    private static int[] Named(Table table, string[] names) =>
        [.. Enumerable.Range(0, table.Header.Length).Where(column => ColumnNames.IsOneOf(table.Header[column], names))];

    private static int Recognised(Table table, string role, string[] names, int[] taken)
    {
        int[] own = [.. Named(table, names[..1]).Except(taken)];
        if (own.Length == 1)
        {
            return own[0];
        }

        int[] found = [.. Named(table, names).Except(taken)];
        if (found.Length > 1)
        {
            string one = InputException.Quote(table.Header[found[0]]);
            string other = InputException.Quote(table.Header[found[1]]);
            throw new InputException(
                $"{table.Name}, line {table.HeaderLine}",
                $"both {one} and {other} could be the {role} column; "
                    + $"choose with 'columns: {{{role}: NAME}}' in the settings"
            );
        }

        return found.FirstOrDefault(-1);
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

    /// <summary>
    /// The columns whose first value is a number, or that start with a long blank. A bad value later on is then an
    /// error, not a reason to drop one.
    /// </summary>
    private static List<int> Numeric(Table table, int[] columns)
    {
        var first = new string?[table.Header.Length];
        using var ahead = table.Again();
        for (int row = 0; row < RowsSampled && ahead.Next(); row++)
        {
            foreach (int column in columns)
            {
                if (first[column] is null && !NumberReader.IsBlank(ahead[column]))
                {
                    first[column] = ahead[column].ToString();
                }
            }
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
            if (!stamps.TryRead(out var stamp))
            {
                continue;
            }

            rows++;
            if (stamp.Written.Ticks % CountGridTicks != 0)
            {
                return Layout.Log;
            }
        }

        var numeric = Numeric(table, others);
        int handled = columns[ColumnNames.Handled];
        if (rows < TellingRows || (numeric.Count == 0 && handled < 0))
        {
            return Layout.Log;
        }

        if (numeric.Count > 1 && columns.Roles.Count == 0)
        {
            return Layout.SiteColumns;
        }

        string likely = Yaml.Quoted(table.Header[numeric.FirstOrDefault(handled)]);
        throw table.MissingColumn(
            "arrivals",
            "the rows look like counts by interval, so name their column with "
                + $"'columns: {{arrivals: {likely}}}' in the settings, or set 'layout' to log or site-columns"
        );
    }

    /// <summary>The column that the settings give for the date, if they give one.</summary>
    private Node? MappedDate() =>
        _mapped.GetValueOrDefault(ColumnNames.Timestamp)?.Items is [var first, ..] ? first : null;

    /// <summary>The roles that the settings map, then those that a column's name or value shows.</summary>
    private Dictionary<string, int> Roles(Table table, int date, int time)
    {
        var roles = _mapped
            .Where(role => ColumnNames.ByRole.ContainsKey(role.Key) && !role.Value.Is("none"))
            .ToDictionary(role => role.Key, role => Find(table, role.Value));
        foreach (var (role, names) in ColumnNames.ByRole.Where(role => !_mapped.ContainsKey(role.Key)))
        {
            int column = Recognised(table, role, names, [date, time, .. roles.Values]);
            if (column >= 0)
            {
                roles[role] = column;
            }
        }

        if (!_mapped.ContainsKey(ColumnNames.Outcome) && !roles.ContainsKey(ColumnNames.Outcome))
        {
            int outcome = OutcomeByValue(table);
            if (outcome >= 0)
            {
                roles[ColumnNames.Outcome] = outcome;
            }
        }

        return roles;
    }

    private int[] Parts(Table table, Dictionary<string, int> roles)
    {
        if (_mapped.TryGetValue(ColumnNames.Parts, out var listed))
        {
            return [.. listed.Items.Select(name => Find(table, name))];
        }

        return [.. Named(table, ColumnNames.PartNames).Except(roles.Values)];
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
        for (int row = 0; row < RowsSearchedForDate && !first.Any(DateText.LooksLikeDate) && ahead.Next(); row++)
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
