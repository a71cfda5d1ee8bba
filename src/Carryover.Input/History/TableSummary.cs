using Carryover.Core.Text;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>How one table was understood, in words. It reads only what stays known after the table is closed.</summary>
internal sealed class TableSummary(TableReading reading)
{
    private const int HoursOnADial = 0b1_1111_1111_1110;
    private const int TwelveAndOne = 0b1_0000_0000_0010;

    private const int MostUnusedNamed = 30;

    // Read as seconds, anything shorter is too short for a service.
    private const int DoubtfulMinutes = 20;
    private const int DoubtfulSeconds = 3 * 3600;

    // These say nothing that a user would want to hear about on every run.
    private static readonly string[] Harmless =
    [
        "repeated header",
        "filtered out",
        "an outcome to ignore",
        "no count",
        "further row of a customer",
        "within an earlier file's span",
    ];

    public string Name => Table.Name;

    public HistoryColumns Columns => reading.Columns;

    public string Skipped => Describe(Table.Skipped.Keys);

    public bool HasBlankCounts => reading.HasBlankCounts;

    public (DateTime Time, int Line) Latest => reading.Latest;

    private Table Table => reading.Table;

    public IEnumerable<(string What, string Value)> Facts()
    {
        var columns = reading.Columns;
        int[] used = [.. columns.Used];
        var unused = Table.Header.Where((name, column) => name.Length > 0 && !used.Contains(column));
        (string What, string Value)[] facts =
        [
            ("Format", Table.Format),
            ("Header", Table.HeaderLine > 0 ? $"line {Table.HeaderLine}" : "none"),
            ("Layout", LayoutInWords(columns)),
            ("Dates", reading.DateOrder is { } order ? ReadOptions.NameOf(order) : ""),
            ("Rows read", $"{reading.Rows:N0}"),
            ("Rows skipped", Skipped.Length > 0 ? Skipped : "none"),
            ("Columns not used", string.Join(", ", unused.Take(MostUnusedNamed))),
        ];
        return facts.Where(fact => fact.Value.Length > 0);
    }

    public IEnumerable<string> Warnings(bool hasZone)
    {
        foreach (string guess in Columns.Guesses)
        {
            yield return $"{Name}: {guess}";
        }

        if (MayBeMilliseconds())
        {
            yield return $"{Name}: its handle times are read as seconds, and last hours; set 'durations' "
                + "(or --durations) to ms if they are milliseconds, or to s if not";
        }

        if (TypedAsHours() is { } typed)
        {
            var minutes = TimeSpan.FromMinutes(Minutes(typed));
            yield return $"{Name}: its handle time {typed} is read as {minutes.TotalSeconds:N0} s, but a spreadsheet "
                + $"stores a typed {typed[..^3]} so, which may mean {minutes.TotalMinutes:N0} s; set 'durations' "
                + "(or --durations) to mm:ss if it does, or to h:mm if not";
        }

        if (Describe(Table.Skipped.Keys.Except(Harmless)) is { Length: > 0 } skipped)
        {
            yield return $"{Name}: skipped {skipped}";
        }

        if (Table.GuessedEncoding() is { } doubt)
        {
            yield return $"{Name}: {doubt}";
        }

        if (reading.Columns.Layout == Layout.SiteColumns)
        {
            string? first = reading.Columns.Wide.Select(column => Table.Header[column]).FirstOrDefault();
            yield return $"{Name}: read as a column a site, from {InputException.Quote(first)} on; "
                + $"if those are not sites, map them under 'columns'{LeftAside()}";
        }

        if (reading.Channels.Count > 1)
        {
            yield return $"{Name}: {string.Join(" and ", reading.Channels)} are added up as one queue; "
                + "to plan only one of them, set 'filter'";
        }

        if ((reading.HoursSeen & ~HoursOnADial) == 0 && (reading.HoursSeen & TwelveAndOne) == TwelveAndOne)
        {
            yield return $"{Name}: all its hours are from 1 to 12, and 1:00 is read as at night; "
                + "if it is the afternoon, export with AM and PM or a 24-hour clock";
        }

        if (HasFixedDuration())
        {
            yield return $"{Name}: its duration is the same in every row, "
                + $"and is read as a handle time of {reading.HandleRange.Most:0.#} s; if it is the interval's length, "
                + $"set 'columns: {{handle_seconds: none}}'";
        }

        if (reading.HasUtcStamps && !hasZone)
        {
            yield return $"{Name}: its times are UTC and are planned as written; set 'timezone' to plan in local time";
        }
    }

    private static string LayoutInWords(HistoryColumns columns) =>
        columns.Layout switch
        {
            Layout.Log => "log: a row a customer",
            Layout.Counts => "counts: a row an interval",
            Layout.SiteColumns => $"site-columns: a row an interval, and {columns.Wide.Length} columns of sites",
            _ => $"period-columns: a row a day, and {columns.Wide.Length} columns of periods",
        };

    private static int Minutes(string clock) =>
        clock.Split(':') is [var h, var m, "00"]
        && short.TryParse(h, out short hours)
        && int.TryParse(m, out int minutes)
            ? (hours * 60) + minutes
            : -1;

    /// <summary>A handle time as written, where most are long and have no seconds.</summary>
    private string? TypedAsHours()
    {
        if (reading.Durations is not null || Columns[ColumnNames.Handle] < 0)
        {
            return null;
        }

        var handle = Columns.Sample[Columns[ColumnNames.Handle]];
        bool IsDoubtful(string value) => Minutes(value) >= DoubtfulMinutes;
        return handle.Mostly(IsDoubtful) ? handle.Filled.First(IsDoubtful) : null;
    }

    private bool MayBeMilliseconds() =>
        reading.Durations is null
        && Columns[ColumnNames.Handle] is >= 0 and var handle
        && ColumnNames.Split(Table.Header[handle]).UnitSeconds == 1
        && Columns.Sample[handle].HoldsWholeNumbers(DoubtfulSeconds, int.MaxValue);

    private string LeftAside() =>
        string.Concat(
            Columns
                .Aside.Take(MostUnusedNamed)
                .Select(column => $"; {InputException.Quote(Table.Header[column.Key])} is left out as {column.Value}")
        );

    private bool HasFixedDuration() =>
        reading.Rows > 1
        && reading.HandleRange.Least == reading.HandleRange.Most
        && ColumnNames.IsOneOf(Table.Header[reading.Columns[ColumnNames.Handle]], ["duration"]);

    private string Describe(IEnumerable<string> reasons) =>
        string.Join(
            "; ",
            reasons.Select(reason =>
                $"{Table.Skipped[reason].Count:N0} × {reason} (first on line {Table.Skipped[reason].FirstLine})"
            )
        );
}
