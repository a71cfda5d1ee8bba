using Carryover.Core.Text;

namespace Carryover.Input.Tables;

/// <summary>A date and time as written, with its offset from UTC or the length of its interval if it says so.</summary>
internal readonly record struct Stamp(DateTime Written, int? OffsetMinutes, int? LabelMinutes = null);

/// <summary>
/// Reads the date and time of a table's rows. What one row leaves open is decided from all of them, once.
/// </summary>
/// <param name="table">The rows.</param>
/// <param name="dateColumn">It may hold the time too.</param>
/// <param name="timeColumn">-1 if there is none.</param>
/// <param name="options">The user's own answer.</param>
internal sealed class StampReader(Table table, int dateColumn, int timeColumn, ReadOptions options)
{
    private const int MostRemembered = 100_000;

    // No date or time is written this long.
    private const int LongestText = 100;

    // Up to this length, text such as 081500 in a time column is a time and no date.
    private const int LongestBareTime = 6;

    private readonly Dictionary<string, Stamp?> _dates = [];
    private readonly Dictionary<string, TimeOfDay?> _times = [];

    // A header such as "Interval Start UTC Date" gives the offset for its whole column.
    private readonly int? _impliedOffset = table
        .Header.Where((_, column) => column == dateColumn || column == timeColumn)
        .Any(name =>
            name.Contains("utc", StringComparison.OrdinalIgnoreCase)
            || name.Contains("gmt", StringComparison.OrdinalIgnoreCase)
        )
        ? 0
        : null;

    private Func<string, Stamp?>? _parseDate;
    private Func<string, TimeOfDay?>? _parseTime;
    private bool? _dashIsLabel;

    /// <summary>-1 unless a column of minutes follows one of hours.</summary>
    public int MinuteColumn { get; init; } =
        timeColumn >= 0 && Table.Key(table.Header.ElementAtOrDefault(timeColumn + 1)) == "minute" ? timeColumn + 1 : -1;

    /// <summary>Where the date takes several columns; the date column is then the one to blame.</summary>
    public DateInParts? Parts { get; init; }

    /// <summary>A column whose dates are in the same order, and so may settle it; -1 for none.</summary>
    public int OtherDateColumn { get; init; } = -1;

    /// <summary>Known once a date has needed it.</summary>
    public DateOrder? Order { get; private set; }

    /// <summary>
    /// False for a row that is no data, such as a total; throws for one that should have a date and has none.
    /// </summary>
    public bool TryRead(out Stamp stamp)
    {
        var date = DateIn(table);
        var read = Plain(date) ?? Remembered(_dates, date, _parseDate ??= ParseDate);
        if (read is null)
        {
            SkipOrRefuseDate();
            stamp = default;
            return false;
        }

        stamp = read.Value;
        if (timeColumn >= 0)
        {
            if (Remembered(_times, table[timeColumn], _parseTime ??= ParseTime) is not { } clock)
            {
                SkipOrRefuse(timeColumn, "a time of day, such as 07:15, 7:15 PM, 7 or 07:00-07:15");
                stamp = default;
                return false;
            }

            var written = stamp.Written.Date + clock.Time + MinutesApart(clock.Time);
            stamp = new(written, clock.OffsetMinutes ?? stamp.OffsetMinutes, clock.LabelMinutes);
        }

        if (stamp.OffsetMinutes is null)
        {
            stamp = stamp with { OffsetMinutes = _impliedOffset };
        }

        return true;
    }

    /// <summary>The commonest form, without a pattern or a string.</summary>
    private static Stamp? Plain(ReadOnlySpan<char> text)
    {
        bool isUtc = text is [.., 'Z'];
        text = isUtc ? text[..^1] : text;
        if (
            text.Length is not (16 or 19)
            || text is not [_, _, _, _, '-', _, _, '-', _, _, ' ' or 'T', _, _, ':', _, _, ..]
            || (text.Length == 19 && text[16] != ':')
        )
        {
            return null;
        }

        int year = (Two(text, 0) * 100) + Two(text, 2);
        int month = Two(text, 5);
        int day = Two(text, 8);
        int hour = Two(text, 11);
        int minute = Two(text, 14);
        int second = text.Length == 19 ? Two(text, 17) : 0;
        return
            year is >= 1900 and < 2200
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            && hour < 24
            && minute < 60
            && second < 60
            ? new(new DateTime(year, month, day, hour, minute, second), isUtc ? 0 : null)
            : null;

        // What is not two digits comes out too large for any part of a date.
        static int Two(ReadOnlySpan<char> text, int at) =>
            char.IsAsciiDigit(text[at]) && char.IsAsciiDigit(text[at + 1])
                ? ((text[at] - '0') * 10) + text[at + 1] - '0'
                : 10_000;
    }

    private static T Remembered<T>(Dictionary<string, T> known, ReadOnlySpan<char> text, Func<string, T> parse)
    {
        if (!known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var value))
        {
            if (known.Count == MostRemembered)
            {
                known.Clear();
            }

            string key = text[..Math.Min(text.Length, LongestText)].ToString();
            value = parse(key);
            known[key] = value;
        }

        return value;
    }

    private ReadOnlySpan<char> DateIn(Table rows) => Parts is null ? rows[dateColumn] : Parts.Of(rows);

    private void SkipOrRefuseDate()
    {
        if (Parts is null)
        {
            SkipOrRefuse(dateColumn, "a date and time from 1900 to 2199, such as 2027-01-04 07:15");
        }
        else if (!table.SkipIfNotData(dateColumn))
        {
            string columns = string.Join(", ", Parts.Columns.Select(column => column + 1));
            throw InputException.Expected(
                $"{table.Name}, line {table.Line}, columns {columns}",
                DateIn(table),
                "a day that exists, from 1900 to 2199"
            );
        }
    }

    private void SkipOrRefuse(int column, string accepted)
    {
        if (!table.SkipIfNotData(column))
        {
            throw table.Expected(column, accepted);
        }
    }

    /// <summary>Some exports have the hour in one column and the minute in the next.</summary>
    private TimeSpan MinutesApart(TimeSpan hour)
    {
        if (MinuteColumn < 0 || hour.Minutes != 0)
        {
            return TimeSpan.Zero;
        }

        if (!int.TryParse(table[MinuteColumn], out int minute) || minute is < 0 or >= 60)
        {
            throw table.Expected(MinuteColumn, "a minute from 0 to 59");
        }

        return TimeSpan.FromMinutes(minute);
    }

    private Stamp? ParseDate(string text)
    {
        if (DateText.Number(text) is { } number)
        {
            return number;
        }

        if (DateText.Split(text, out string rest) is not { } parts)
        {
            return null;
        }

        if (parts.In(parts.Order ?? FileOrder()) is not { } date)
        {
            return null;
        }

        if (rest.Length == 0)
        {
            return new(date, null);
        }

        if (TimeText.Parse(rest, DashIsLabel) is not { } clock)
        {
            return null;
        }

        return new(date + clock.Time, clock.OffsetMinutes, clock.LabelMinutes);
    }

    /// <summary>A time column may repeat the date, or carry a spreadsheet's day zero.</summary>
    private TimeOfDay? ParseTime(string text)
    {
        if (text.Length > LongestBareTime)
        {
            if (DateText.Split(text, out string rest) is not null)
            {
                return TimeText.Parse(rest, () => false);
            }

            if (DateText.Number(text) is { } number)
            {
                return new(number.Written.TimeOfDay, number.OffsetMinutes);
            }
        }

        return TimeText.Parse(text, DashIsLabel);
    }

    private DateOrder FileOrder() => Order ??= options.DateOrder ?? DecideOrder();

    private bool DashIsLabel() => _dashIsLabel ??= AllAreLabels();

    private bool AllAreLabels()
    {
        using var ahead = table.Again();
        while (ahead.Next())
        {
            string text = ahead[timeColumn >= 0 ? timeColumn : dateColumn].ToString();
            string time = DateText.Split(text, out string rest) is null ? text : rest;
            if (TimeText.Parse(time, () => true)?.OffsetMinutes is not null)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The one order in which every date of the file exists. Where several do, and disagree, only the user knows.
    /// </summary>
    private DateOrder DecideOrder()
    {
        var dates = DatesWithoutOrder();

        // A date that exists in no order is reported when its row is reached.
        DateOrder[] all = Enum.GetValues<DateOrder>();
        var real = dates.Keys.Where(date => all.Any(order => date.In(order) is not null)).ToList();
        var possible = all.Where(order => real.TrueForAll(date => date.In(order) is not null)).ToList();

        // With a year of two digits, a reading that scatters the dates over many years is not meant.
        double Span(DateOrder order) =>
            (real.Max(date => date.In(order)) - real.Min(date => date.In(order)))?.TotalDays ?? 0;
        possible = possible.FindAll(order => Span(order) <= Math.Max(366, 2 * possible.Min(Span)));
        if (possible.Count == 0)
        {
            var dayFirst = dates[real.Find(date => date.In(DateOrder.MonthFirst) is null)];
            var monthFirst = dates[real.Find(date => date.In(DateOrder.DayFirst) is null)];
            throw new InputException(
                table.Name,
                $"line {dayFirst.Line} has {InputException.Quote(dayFirst.Text)} and line {monthFirst.Line} has "
                    + $"{InputException.Quote(monthFirst.Text)}, so days and months are mixed; expected one order"
            );
        }

        var expected = possible.FindAll(order =>
            real.Exists(date => options.IsExpected?.Invoke(DateOnly.FromDateTime(date.In(order)!.Value)) == true)
        );
        possible = expected.Count > 0 ? expected : possible;
        var open = real.FindAll(date => possible.Exists(order => date.In(order) != date.In(possible[0])));
        if (open.Count == 0)
        {
            return possible[0];
        }

        var (line, text) = dates[open[0]];
        var readings = possible.Select(order => $"{open[0].In(order):d MMMM yyyy}").Distinct();
        throw new InputException(
            $"{table.Name}, line {line}, column {dateColumn + 1}",
            $"{InputException.Quote(text)} could be {string.Join(" or ", readings)}, and no other date settles it; "
                + $"set date_order (or --date-order) to {string.Join(" or ", possible.Select(ReadOptions.NameOf))}"
        );
    }

    /// <summary>Each date of the file that does not show its own order, and where it first comes.</summary>
    private Dictionary<DateParts, (int Line, string Text)> DatesWithoutOrder()
    {
        Dictionary<DateParts, (int Line, string Text)> dates = [];
        using var ahead = table.Again();
        string last = "";
        while (ahead.Next())
        {
            if (!DateIn(ahead).SequenceEqual(last))
            {
                last = DateIn(ahead).ToString();
                Note(last);
            }

            if (OtherDateColumn >= 0)
            {
                Note(ahead[OtherDateColumn].ToString());
            }
        }

        return dates;

        void Note(string text)
        {
            if (text.Length < LongestText && DateText.Split(text, out _) is { Order: null } parts)
            {
                dates.TryAdd(parts, (ahead.Line, text));
            }
        }
    }
}
