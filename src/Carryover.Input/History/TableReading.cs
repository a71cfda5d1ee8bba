using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>Hands the rows of one table to their sites, in whichever layout it has.</summary>
internal sealed class TableReading
{
    private const double MostCounted = 1e9,
        MostTotalSeconds = 1e12;
    private const int MostChannelsNamed = 10;

    private readonly RowRules _rules;
    private readonly StampReader _stamps;
    private readonly NumberReader _numbers;
    private readonly int _site,
        _arrivals,
        _handled,
        _outcome,
        _interval;
    private readonly (int Column, double Unit) _handle,
        _total,
        _wait;
    private readonly TimeOfDay[] _periods;

    public TableReading(Table table, PlanSettings settings)
    {
        (Table, _rules) = (table, settings.Rows);
        Columns = settings.Layout.In(table, settings.Reading);
        _stamps = new StampReader(table, Columns.Date, Columns.Time, settings.Reading);
        (_site, _arrivals, _handled, _outcome, _interval) = (
            Columns[ColumnNames.Site],
            Columns[ColumnNames.Arrivals],
            Columns[ColumnNames.Handled],
            Columns[ColumnNames.Outcome],
            Columns[ColumnNames.Interval]
        );
        (_handle, _total, _wait) = (Timed(ColumnNames.Handle), Timed(ColumnNames.TotalHandle), Timed(ColumnNames.Wait));
        _numbers = new NumberReader(
            table,
            [_arrivals, _handled, _handle.Column, _total.Column, _wait.Column, .. Columns.Wide],
            settings.Reading
        );
        _periods =
            Columns.Layout == Layout.PeriodColumns
                ? [.. Columns.Wide.Select(column => TimeText.Parse(table.Header[column], () => true)!.Value)]
                : [];
        HoursSeen = _periods.Aggregate(0, (hours, period) => hours | (1 << period.Time.Hours));

        (int, double) Timed(string role) =>
            (Columns[role], Columns[role] < 0 ? 1 : ColumnNames.Split(table.Header[Columns[role]]).UnitSeconds);
    }

    public Table Table { get; }

    public HistoryColumns Columns { get; }

    public DateOrder? DateOrder => _stamps.Order;

    public long Rows { get; private set; }

    /// <summary>The latest time in the table, and its line.</summary>
    public (DateTime Time, int Line) Latest { get; private set; }

    public bool HasBlankCounts { get; private set; }

    public bool HasUtcStamps { get; private set; }

    /// <summary>A bit for each hour of the day that is written.</summary>
    public int HoursSeen { get; private set; }

    /// <summary>The least and the most of the counts' mean handle times, in seconds.</summary>
    public (double Least, double Most) HandleRange { get; private set; } = (double.PositiveInfinity, 0);

    /// <summary>The values seen in columns such as Media Type, whose rows were added up.</summary>
    public SortedSet<string> Channels { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Reads all rows. <paramref name="ownSite"/> is the site where no column names one.</summary>
    public void Into(SiteIndex<SiteRows> sites, string ownSite)
    {
        var keeps = _rules.KeepsRowsOf(Table);
        int channel = Columns.Parts.FirstOrDefault(
            column => Table.Key(Table.Header[column]) is "mediatype" or "channeltype",
            -1
        );
        while (Table.Next())
        {
            if (keeps?.Invoke() == false || Table.IsTotal(Table[_site]))
            {
                Table.Skip(keeps?.Invoke() == false ? "filtered out" : "total");
            }
            else if (_stamps.TryRead(out var stamp))
            {
                (Rows, HasUtcStamps) = (Rows + 1, HasUtcStamps || stamp.OffsetMinutes == 0);
                HoursSeen |= _periods.Length == 0 ? 1 << stamp.Written.Hour : 0;
                Latest = stamp.Written > Latest.Time ? (stamp.Written, Table.Line) : Latest;
                if (channel >= 0 && Channels.Count < MostChannelsNamed)
                {
                    Channels.Add(Table[channel].ToString());
                }

                Add(sites, ownSite, stamp);
            }
        }
    }

    private void Add(SiteIndex<SiteRows> sites, string ownSite, Stamp stamp)
    {
        if (Columns.Layout == Layout.Log)
        {
            if (_rules.HungUp(Table, _outcome) is { } hungUp)
            {
                As<LogRows>(sites.In(Table, _site, ownSite))
                    .Add(
                        Table,
                        stamp,
                        Seconds(_handle.Column >= 0 ? _handle : _total, Limits.HandleSeconds),
                        Seconds(_wait, Limits.HandleSeconds),
                        hungUp
                    );
                return;
            }

            Table.Skip("an outcome to ignore");
        }
        else if (Columns.Layout == Layout.Counts)
        {
            AddCounts(sites, ownSite, stamp);
        }

        for (int index = 0; index < Columns.Wide.Length; index++)
        {
            int column = Columns.Wide[index];
            if (_numbers.Number(column, MostCounted) is >= 0 and var count)
            {
                var site =
                    _periods.Length > 0
                        ? sites.In(Table, _site, ownSite)
                        : sites.In(Table, -1, SpreadsheetText.Unguard(Table.Header[column]));
                var at =
                    _periods.Length > 0
                        ? new Stamp(
                            stamp.Written.Date + _periods[index].Time,
                            stamp.OffsetMinutes,
                            _periods[index].LabelMinutes
                        )
                        : stamp;
                As<CountRows>(site).Add(Table, column, at, new(count, 0, 0), Part());
            }
            else
            {
                HasBlankCounts = true;
            }
        }
    }

    private void AddCounts(SiteIndex<SiteRows> sites, string ownSite, Stamp stamp)
    {
        double arrivals = _numbers.Number(_arrivals, MostCounted),
            handled = _numbers.Number(_handled, MostCounted),
            mean = Seconds(_handle, Limits.HandleSeconds),
            total = Seconds(_total, MostTotalSeconds);
        if (double.IsNaN(arrivals))
        {
            Table.Skip("no count");
            HasBlankCounts = true;
            return;
        }

        HandleRange = mean > 0 ? (Math.Min(HandleRange.Least, mean), Math.Max(HandleRange.Most, mean)) : HandleRange;

        // A zero or blank handle time, or one that belongs to nobody, is no handle time.
        handled = double.IsNaN(handled) ? arrivals : handled;
        total = mean > 0 ? mean * handled : total;
        var figures =
            total > 0 && handled > 0 ? new Figures(arrivals, handled, Math.Round(total * 1000)) : new(arrivals, 0, 0);
        stamp = _interval < 0 ? stamp : stamp with { LabelMinutes = IntervalMinutes() };
        As<CountRows>(sites.In(Table, _site, ownSite))
            .Add(Table, Columns.Time >= 0 ? Columns.Time : Columns.Date, stamp, figures, Part());
    }

    private string? Part() =>
        Columns.Parts.Length == 0 ? null : string.Join('\n', Columns.Parts.Select(column => Table[column].ToString()));

    private double Seconds((int Column, double Unit) source, double most) =>
        source.Column < 0 ? double.NaN : _numbers.Duration(source.Column, source.Unit, most);

    private int IntervalMinutes() =>
        (int.TryParse(Table[_interval], out int bare) ? bare : Values.TryMinutes(Table[_interval].ToString()))
            is { } minutes
        && Core.Time.Timeline.IsPeriodLength(minutes)
            ? minutes
            : throw Table.Expected(_interval, "an interval of up to 4 hours, such as 15mins or 30mins");

    private T As<T>(SiteRows site)
        where T : SiteRows =>
        site as T
        ?? throw new InputException(
            $"{Table.Name}, line {Table.Line}",
            "this site has one row a customer in one file and counts in another; give it one kind"
        );
}
