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
    private readonly Dictionary<(string Site, WrittenTime Start, WrittenTime End), int> _breaksTaken = [];

    public bool KeepsOpenShifts { get; init; }

    /// <summary>
    /// None for a row that is no shift, which the table notes as skipped; several if their breaks differ.
    /// </summary>
    public List<GivenShift> Read()
    {
        if (!HasDigit(columns.Start) && !HasDigit(columns.End))
        {
            if (!table.SkipIfNotData(columns.Start))
            {
                table.Skip("row without times");
            }

            return [];
        }

        if (!KeepsOpenShifts && columns.Person >= 0 && columns.Count < 0 && table[columns.Person].IsEmpty)
        {
            table.Skip("open shift, with no person");
            return [];
        }

        if (TimeIn(columns.Start, columns.Date) is not { } start || End(start) is not { } end)
        {
            return [];
        }

        double paidHours = _numbers.Number(columns.PaidHours, LongestShift.TotalHours);
        var shift = new GivenShift(
            SpreadsheetText.Unguard(table[columns.Name]).ToString(),
            start,
            end,
            [],
            Count(),
            double.IsNaN(paidHours) ? null : paidHours
        );
        string breaks = table[columns.Breaks].ToString();
        int? minutes = LengthOfOne(breaks);
        if (NumberReader.IsBlank(breaks) || breaks is "-" or "none" || minutes == 0)
        {
            return [shift];
        }

        List<GivenShift> shifts = minutes is null
            ? [shift with { Breaks = Listed(breaks, start) }]
            : InTurns(shift, minutes.Value);
        shifts.ForEach(CheckBreaks);
        return shifts;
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

    private void CheckBreaks(GivenShift shift)
    {
        var free = shift.Start;
        foreach (var rest in shift.Breaks)
        {
            if (Between(free, rest.Start) < TimeSpan.Zero || Between(rest.End, shift.End) < TimeSpan.Zero)
            {
                throw table.Expected(columns.Breaks, "breaks that lie within the shift, one after another");
            }

            free = rest.End;
        }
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

    /// <summary>
    /// Where only its length is known, people with the same hours take their break in turns, from the middle of the
    /// shift outwards and within its middle half. All at once would make the schedule look worse than it is worked.
    /// </summary>
    private List<GivenShift> InTurns(GivenShift shift, int minutes)
    {
        int length = (int)Between(shift.Start, shift.End).TotalMinutes;
        int middle = (length - minutes) / 2 / minutes * minutes;
        int turns = Math.Max(1, length / 2 / minutes);
        var colleagues = (table[columns.Site].ToString(), shift.Start, shift.End);
        int before = _breaksTaken.GetValueOrDefault(colleagues);
        _breaksTaken[colleagues] = (before + shift.Count) % turns;
        return
        [
            .. Enumerable
                .Range(before, Math.Max(1, shift.Count))
                .CountBy(person => person % turns)
                .Select(turn =>
                {
                    int after = middle + (minutes * (turn.Key % 2 == 0 ? -turn.Key / 2 : (turn.Key + 1) / 2));
                    return shift with
                    {
                        Breaks = [new(At(after), At(after + minutes))],
                        Count = Math.Min(shift.Count, turn.Value),
                    };
                }),
        ];

        WrittenTime At(int minute) => shift.Start with { Time = shift.Start.Time.AddMinutes(minute) };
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
