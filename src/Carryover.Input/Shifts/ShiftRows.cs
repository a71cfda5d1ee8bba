using System.Text.RegularExpressions;
using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input.Settings;
using Carryover.Input.Tables;
using Carryover.Planning.Sites;

namespace Carryover.Input.Shifts;

/// <summary>Reads the shift in a table's current row.</summary>
internal sealed partial class ShiftRows(Table table, ShiftColumns columns, ReadOptions options)
{
    // A day, and the hour that the clocks may add.
    private static readonly TimeSpan LongestShift = TimeSpan.FromHours(25);

    private readonly NumberReader _numbers = new(table, [columns.Count, columns.PaidHours], options);
    private readonly Dictionary<(int Date, int Time), StampReader> _stamps = [];

    /// <summary>Null for a row that is no shift, which the table notes as skipped.</summary>
    public GivenShift? Read()
    {
        if (!HasDigit(columns.Start) && !HasDigit(columns.End))
        {
            if (!table.SkipIfNotData(columns.Start))
            {
                table.Skip("row without times");
            }

            return null;
        }

        if (columns.Person >= 0 && columns.Count < 0 && table[columns.Person].IsEmpty)
        {
            table.Skip("open shift, with no person");
            return null;
        }

        if (TimeIn(columns.Start, columns.Date) is not { } start || End(start) is not { } end)
        {
            return null;
        }

        double paidHours = _numbers.Number(columns.PaidHours, LongestShift.TotalHours);
        return new(
            SpreadsheetText.Unguard(table[columns.Name]).ToString(),
            start,
            end,
            Breaks(start, end),
            Count(),
            double.IsNaN(paidHours) ? null : paidHours
        );
    }

    /// <summary>In real time where both have offsets, else on the wall clock.</summary>
    private static TimeSpan Between(WrittenTime from, WrittenTime to) =>
        to.Time - from.Time - TimeSpan.FromMinutes(to.OffsetMinutes - from.OffsetMinutes ?? 0);

    /// <summary>The first moment with this time of day, from another on.</summary>
    private static WrittenTime Next(WrittenTime from, TimeOfDay time)
    {
        var sameDay = new WrittenTime(from.Time.Date + time.Time, time.OffsetMinutes);
        return Between(from, sameDay) >= TimeSpan.Zero ? sameDay : sameDay with { Time = sameDay.Time.AddDays(1) };
    }

    private bool HasDigit(int column) => table[column].ContainsAnyInRange('0', '9');

    private bool HasDate(int column) => DateText.LooksLikeDate(table[column].ToString());

    private WrittenTime? TimeIn(int column, int dateColumn)
    {
        bool hasDate = HasDate(column);
        if (!hasDate && dateColumn < 0)
        {
            throw table.Expected(column, "a date and time, such as 2027-01-04 09:00, or a time beside a column 'date'");
        }

        var key = hasDate ? (Date: column, Time: -1) : (Date: dateColumn, Time: column);
        if (!_stamps.TryGetValue(key, out var reader))
        {
            _stamps[key] = reader = new StampReader(table, key.Date, key.Time, options);
        }

        return reader.TryRead(out var stamp) ? new(stamp.Written, stamp.OffsetMinutes) : null;
    }

    private WrittenTime? End(WrittenTime start)
    {
        bool isDated = HasDate(columns.End) || !table[columns.EndDate].IsEmpty;
        var end = isDated
            ? TimeIn(columns.End, columns.EndDate)
            : Next(
                start,
                TimeText.Parse(table[columns.End].ToString(), () => false)
                    ?? throw table.Expected(columns.End, "a time, such as 17:30")
            );
        if (end is { } time && (Between(start, time) <= TimeSpan.Zero || Between(start, time) > LongestShift))
        {
            throw table.Expected(columns.End, "an end after the start, by at most a day");
        }

        return end;
    }

    private int Count()
    {
        double count = columns.Count < 0 ? 1 : _numbers.Number(columns.Count, Limits.OnDuty);
        return double.IsInteger(count) ? (int)count : throw table.Expected(columns.Count, "a whole number of people");
    }

    private GivenBreak[] Breaks(WrittenTime start, WrittenTime end)
    {
        string text = table[columns.Breaks].ToString();
        if (NumberReader.IsBlank(text) || text is "-" or "none")
        {
            return [];
        }

        var breaks = LengthOfOne(text) is { } minutes ? InTheMiddle(start, end, minutes) : Listed(text, start);
        var free = start;
        foreach (var rest in breaks)
        {
            if (Between(free, rest.Start) < TimeSpan.Zero || Between(rest.End, end) < TimeSpan.Zero)
            {
                throw table.Expected(columns.Breaks, "breaks that lie within the shift, one after another");
            }

            free = rest.End;
        }

        return breaks;
    }

    /// <summary>Minutes, from such as 30, 30m or 0:30.</summary>
    private static int? LengthOfOne(string text)
    {
        if (int.TryParse(text, out int bare))
        {
            return bare is >= 0 and <= Timeline.MinutesPerDay ? bare : null;
        }

        return Values.TryMinutes(text) ?? Values.TryClock(text.Count(':') == 2 ? text[..^3] : text);
    }

    /// <summary>On a multiple of its own length, so that it takes as few periods as it can.</summary>
    private static GivenBreak[] InTheMiddle(WrittenTime start, WrittenTime end, int minutes)
    {
        if (minutes == 0)
        {
            return [];
        }

        int after = (int)(Between(start, end).TotalMinutes - minutes) / 2 / minutes * minutes;
        return
        [
            new(
                start with
                {
                    Time = start.Time.AddMinutes(after),
                },
                start with
                {
                    Time = start.Time.AddMinutes(after + minutes),
                }
            ),
        ];
    }

    private GivenBreak[] Listed(string text, WrittenTime start)
    {
        const string Accepted = "times such as 12:00-12:30, or a length such as 30m";
        var matches = BreakTimes().Matches(text);
        if (BreakTimes().Replace(text, "").AsSpan().ContainsAnyExcept(" ,;"))
        {
            throw table.Expected(columns.Breaks, Accepted);
        }

        var breaks = matches.Select(match =>
        {
            var from = Next(start, TimeOf(match.Groups["from"]));
            return new GivenBreak(from, Next(from, TimeOf(match.Groups["to"])));
        });
        return [.. breaks.OrderBy(rest => Between(start, rest.Start))];

        TimeOfDay TimeOf(Group part) =>
            TimeText.Parse(part.Value, () => false) ?? throw table.Expected(columns.Breaks, Accepted);
    }

    // In the hour that the clocks repeat, we write offsets and a slash.
    [GeneratedRegex(
        @"(?<from>\d\d:\d\d[-+]\d\d:\d\d)/(?<to>\d\d:\d\d[-+]\d\d:\d\d)"
            + @"|(?<from>\d\d?:\d\d( ?[ap]m)?) ?[-–] ?(?<to>\d\d?:\d\d( ?[ap]m)?)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex BreakTimes();
}
