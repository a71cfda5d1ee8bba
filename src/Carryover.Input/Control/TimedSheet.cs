using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input.History;
using Carryover.Input.Settings;
using Carryover.Input.Sources;
using Carryover.Input.Tables;
using Carryover.Planning.Sites;

namespace Carryover.Input.Control;

/// <summary>
/// The time of each row of some actuals. Later rows are cut off before the table is read, so that they have no say in
/// its columns, its interval or its warnings.
/// </summary>
internal sealed class TimedSheet
{
    private readonly HistorySheet _source;
    private readonly List<Row> _rows = [];
    private readonly List<(int Column, TimeSpan Time)> _periods = [];
    private readonly bool _stampsAreEnds;

    // The reader will say what is wrong with it.
    private readonly bool _hasNoTimes;

    public TimedSheet(HistorySheet source, PlanSettings settings, Func<string, SiteClock> clockOf)
    {
        _source = source;
        using var table = settings.Layout.Open(source.Sheet);
        var columns = ColumnsOf(table, settings);
        if (columns.Stamp is null)
        {
            _hasNoTimes = !table.HasHeader || table.Next();
            return;
        }

        _stampsAreEnds =
            settings.Rows.StampsAreEnds && columns.Layout != Layout.Log && columns[ColumnNames.Interval] < 0;
        foreach (int column in columns.Layout == Layout.PeriodColumns ? columns.Wide : [])
        {
            var period = TimeText.Parse(table.Header[column], () => true)!.Value;
            _periods.Add((column, period.Time - Within(period.LabelMinutes)));
        }

        var stamps = columns.Stamp.Reader(table, settings.Reading);
        int site = columns[ColumnNames.Site];
        while (table.Next())
        {
            if (!Table.IsTotal(table[site]) && stamps.TryRead(out var stamp))
            {
                var clock = clockOf(site < 0 ? source.OwnSite : SpreadsheetText.Unguard(table[site]).ToString());
                var local = new WrittenTime(stamp.Written, stamp.OffsetMinutes).LocalOn(clock);
                _rows.Add(new(table.Line, _periods.Count > 0 ? local.Date : local - Within(stamp.LabelMinutes), clock));
            }
        }
    }

    /// <summary>Null if it has no rows.</summary>
    public DateOnly? LastDay => _rows.Count == 0 ? null : DateOnly.FromDateTime(_rows.Max(row => row.Time));

    /// <summary>Null if no row is left.</summary>
    public HistorySheet? Before(WrittenTime now)
    {
        HashSet<int> lines = [];
        HashSet<(int Line, int Column)> cells = [];
        foreach (var (line, time, clock) in _rows)
        {
            var end = now.LocalOn(clock);
            var later = _periods.FindAll(period => time + period.Time >= end);
            if (_periods.Count > 0 ? later.Count == _periods.Count : time >= end)
            {
                lines.Add(line);
            }

            cells.UnionWith(later.Select(period => (line, period.Column)));
        }

        if (lines.Count == _rows.Count && !_hasNoTimes)
        {
            return null;
        }

        var whole = _source.Sheet;
        return _source with { Sheet = whole with { Open = () => new RowsWithout(whole.Open(), lines, cells) } };
    }

    private static HistoryColumns ColumnsOf(Table table, PlanSettings settings)
    {
        var finder = new ColumnFinder(table, settings);
        try
        {
            finder.Find();
        }
        catch (InputException)
        {
            // The times are found first, and the fault may lie in rows that are cut off.
        }

        return finder.Columns;
    }

    /// <summary>How far before its stamp a moment within an interval lies.</summary>
    private TimeSpan Within(int? labelMinutes) => TimeSpan.FromSeconds(_stampsAreEnds && labelMinutes is null ? 1 : 0);

    private readonly record struct Row(int Line, DateTime Time, SiteClock Clock);
}
