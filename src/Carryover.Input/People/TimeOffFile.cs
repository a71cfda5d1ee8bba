using Carryover.Input.Tables;
using Carryover.Planning.Rosters;
using Carryover.Planning.Sites;

namespace Carryover.Input.People;

/// <summary>Reads the rows of one table of time off.</summary>
internal sealed class TimeOffFile
{
    private const string Expected = "the columns person, start and end, and perhaps site and paid_hours";
    private const double MostPaidHours = 100_000;

    private static readonly string[] StartNames = ["start", "startdate", "firstday", "from", "date"];
    private static readonly string[] EndNames = ["end", "enddate", "lastday", "to", "until"];

    private readonly Table _rows;
    private readonly Edge _start;
    private readonly Edge _end;
    private readonly int _paid;
    private readonly NumberReader _numbers;

    private TimeOffFile(Table rows, ReadOptions options)
    {
        _rows = rows;
        int start = rows.FirstOf(StartNames);
        int end = rows.FirstOf(EndNames);
        if (start < 0 || (end < 0 && start != rows.IndexOf("date")))
        {
            throw rows.MissingColumn(start < 0 ? "start" : "end", $"expected {Expected}");
        }

        _start = new(rows, start, end, options);
        _end = new(rows, end, start, options);
        _paid = rows.FirstOf("paidhours");
        _numbers = new(rows, [_paid], options);
    }

    public static bool IsOurs(string[] header) =>
        PersonTable.Has(header, "start", "startdate", "firstday", "to", "date")
        && !PersonTable.Has(header, "contract", "shift", "wants");

    public static IEnumerable<(Mention Who, TimeOff Off)> Read(
        InputFile file,
        ReadOptions options,
        List<string> warnings
    )
    {
        foreach (var table in PersonTable.In(file, options, Expected, IsOurs, warnings))
        {
            var reader = new TimeOffFile(table.Rows, options);
            warnings.AddRange(
                table.Unused(
                    [reader._start.Column, reader._end.Column, reader._paid, table.Rows.IndexOf("date")],
                    "paid_hours"
                )
            );
            while (table.Next())
            {
                if (reader.ReadRow() is { } off)
                {
                    yield return (table.Somebody(), off);
                }
            }
        }
    }

    /// <summary>Null for a row that is no data.</summary>
    private TimeOff? ReadRow()
    {
        if (_start.Read() is not { } start)
        {
            return null;
        }

        WrittenTime end;
        if (_rows[_end.Column].IsEmpty && start.Time.TimeOfDay == TimeSpan.Zero)
        {
            end = new(start.Time.AddDays(1));
        }
        else
        {
            end = Included(start, _end.Read() ?? throw _rows.Expected(_end.Column, "a date, such as 2027-01-04"));
        }

        if (end.Time <= start.Time)
        {
            throw _rows.Expected(_end.Column, "an end after the start");
        }

        double paid = _numbers.Number(_paid, MostPaidHours);
        if (paid > (end.Time - start.Time).TotalHours)
        {
            throw _rows.Expected(_paid, "no more hours than the time off lasts");
        }

        return new(start, end, double.IsNaN(paid) ? 0 : paid);
    }

    /// <summary>A plain date ends at the next midnight, and a bare time before the start is on the next day.</summary>
    private WrittenTime Included(WrittenTime start, WrittenTime end)
    {
        bool endsNextDay = _end.IsBareTime() ? end.Time <= start.Time : IsPlainDate(start.Time, end.Time);
        return endsNextDay ? end with { Time = end.Time.AddDays(1) } : end;
    }

    private bool IsPlainDate(DateTime start, DateTime end)
    {
        if (end.TimeOfDay != TimeSpan.Zero)
        {
            return false;
        }

        bool showsTime = DateText.Split(_rows[_end.Column].ToString(), out string time) is not null && time.Length > 0;
        if (!showsTime || end == start)
        {
            return true;
        }

        // A workbook holds a plain date as its midnight. Only an evening off is taken to end there.
        bool isEvening = start.TimeOfDay != TimeSpan.Zero && end == start.Date.AddDays(1);
        return _rows.IsInWorkbook && !isEvening;
    }

    /// <summary>The start or the end: a date, a date and time, or a time beside a column 'date'.</summary>
    private sealed class Edge(Table rows, int column, int otherColumn, ReadOptions options)
    {
        private readonly int _date = rows.IndexOf("date");
        private readonly StampReader _dated = new(rows, column, -1, options) { OtherDateColumn = otherColumn };
        private readonly StampReader _beside = new(rows, rows.IndexOf("date"), column, options);
        private readonly StampReader _wholeDay = new(rows, rows.IndexOf("date"), -1, options);

        public int Column => column;

        public bool IsBareTime() => _date >= 0 && _date != column && !DateText.LooksLikeDate(rows[column].ToString());

        public WrittenTime? Read()
        {
            var reader = _dated;
            if (IsBareTime())
            {
                reader = rows[column].IsEmpty ? _wholeDay : _beside;
            }

            return reader.TryRead(out var stamp) ? new(stamp.Written, stamp.OffsetMinutes) : null;
        }
    }
}
