using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>Hands the rows of one table to their sites, in whichever layout it has.</summary>
internal sealed class TableReading
{
    private const double MostCounted = 1e9;
    private const double MostTotalSeconds = 1e12;
    private const int MostChannelsNamed = 10;

    private readonly RowRules _rules;
    private readonly StampReader _stamps;
    private readonly NumberReader _numbers;
    private readonly int _site;
    private readonly int _arrivals;
    private readonly int _handled;
    private readonly int _outcome;
    private readonly int _interval;
    private readonly int _customer;
    private readonly int _intervalStart;
    private readonly bool _dashIsZero;
    private readonly (int Column, double Unit)[] _handle;
    private readonly (int Column, double Unit)[] _total;
    private readonly (int Column, double Unit)[] _wait;
    private readonly TimeOfDay[] _periods;

    public TableReading(Table table, HistoryColumns columns, PlanSettings settings)
    {
        Table = table;
        _rules = settings.Rows;
        Durations = settings.Reading.Durations;
        Columns = columns;
        var stamp = columns.Stamp ?? throw new ArgumentException("The timestamp has not been found.", nameof(columns));
        _stamps = stamp.Reader(table, settings.Reading);
        _intervalStart = stamp.Time >= 0 ? stamp.Time : stamp.Date;
        _customer = Columns[ColumnNames.Customer];
        _site = Columns[ColumnNames.Site];
        _arrivals = Columns[ColumnNames.Arrivals];
        _handled = Columns[ColumnNames.Handled];
        _outcome = Columns[ColumnNames.Outcome];
        _interval = Columns[ColumnNames.Interval];
        _dashIsZero = _arrivals >= 0 && ColumnNames.IsOneOf(table.Header[_arrivals], ColumnNames.ConnectCounts);
        _handle = Timed(ColumnNames.Handle);
        _total = Timed(ColumnNames.TotalHandle);
        _wait = Timed(ColumnNames.Wait);
        _numbers = new NumberReader(
            table,
            [
                _arrivals,
                _handled,
                .. _handle.Concat(_total).Concat(_wait).Select(timed => timed.Column),
                .. Columns.Wide,
            ],
            settings.Reading
        );
        _periods =
            Columns.Layout == Layout.PeriodColumns
                ? [.. Columns.Wide.Select(column => TimeText.Parse(table.Header[column], () => true)!.Value)]
                : [];
        foreach (var period in _periods)
        {
            HoursSeen |= 1 << period.Time.Hours;
        }

        (int, double)[] Timed(string role) =>
            Array.ConvertAll(Columns.Roles.GetValueOrDefault(role, []), column =>
                (column, UnitOf(table.Header[column]))
            );

        double UnitOf(string name) =>
            Durations == DurationForm.Milliseconds ? 0.001 : ColumnNames.Split(name).UnitSeconds;
    }

    public Table Table { get; }

    public HistoryColumns Columns { get; }

    public DateOrder? DateOrder => _stamps.Order;

    public long Rows { get; private set; }

    public DurationForm? Durations { get; }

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
            if (keeps is not null && !keeps())
            {
                Table.Skip("filtered out");
            }
            else if (Table.IsTotal(Table[_site]))
            {
                Table.Skip("total");
            }
            else if (_stamps.TryRead(out var stamp))
            {
                Note(stamp);
                if (channel >= 0 && Channels.Count < MostChannelsNamed)
                {
                    Channels.Add(Table[channel].ToString());
                }

                Add(sites, ownSite, stamp);
            }
        }
    }

    private void Note(Stamp stamp)
    {
        Rows++;
        HasUtcStamps |= stamp.OffsetMinutes == 0;
        if (_periods.Length == 0)
        {
            HoursSeen |= 1 << stamp.Written.Hour;
        }

        if (stamp.Written > Latest.Time)
        {
            Latest = (stamp.Written, Table.Line);
        }
    }

    private void Add(SiteIndex<SiteRows> sites, string ownSite, Stamp stamp)
    {
        switch (Columns.Layout)
        {
            case Layout.Log:
                AddCustomer(sites, ownSite, stamp);
                break;
            case Layout.Counts:
                AddCounts(sites, ownSite, stamp);
                break;
            default:
                AddWideRow(sites, ownSite, stamp);
                break;
        }
    }

    private void AddCustomer(SiteIndex<SiteRows> sites, string ownSite, Stamp stamp)
    {
        if (_rules.HungUp(Table, _outcome) is not { } hungUp)
        {
            Table.Skip("an outcome to ignore");
            return;
        }

        var site = As<LogRows>(sites.In(Table, _site, ownSite));
        if (_customer >= 0 && site.HasMet(stamp, Table[_customer]))
        {
            Table.Skip("further row of a customer");
            return;
        }

        double seconds = Seconds(_handle.Length > 0 ? _handle : _total, Limits.HandleSeconds);
        double wait = Seconds(_wait, Limits.HandleSeconds);
        site.HasItemLines |= Columns.HasItemLines;
        site.Add(Table, stamp, seconds, wait, hungUp);
    }

    /// <summary>A row with a count for each period, or for each site.</summary>
    private void AddWideRow(SiteIndex<SiteRows> sites, string ownSite, Stamp stamp)
    {
        for (int index = 0; index < Columns.Wide.Length; index++)
        {
            int column = Columns.Wide[index];
            double count = _numbers.Number(column, MostCounted);
            if (double.IsNaN(count))
            {
                HasBlankCounts = true;
            }
            else if (_periods.Length > 0)
            {
                var site = sites.In(Table, _site, ownSite);
                var period = _periods[index];
                var start = new Stamp(stamp.Written.Date + period.Time, stamp.OffsetMinutes, period.LabelMinutes);
                As<CountRows>(site).Add(Table, column, start, new(count, 0, 0), Part());
            }
            else
            {
                var site = sites.In(Table, -1, SpreadsheetText.Unguard(Table.Header[column]));
                As<CountRows>(site).Add(Table, column, stamp, new(count, 0, 0), Part());
            }
        }
    }

    private void AddCounts(SiteIndex<SiteRows> sites, string ownSite, Stamp stamp)
    {
        double arrivals = Count(_arrivals);
        double handled = Count(_handled);
        double mean = Seconds(_handle, Limits.HandleSeconds);
        double total = Seconds(_total, MostTotalSeconds);
        if (double.IsNaN(arrivals))
        {
            Table.Skip("no count");
            HasBlankCounts = true;
            return;
        }

        if (mean > 0)
        {
            HandleRange = (Math.Min(HandleRange.Least, mean), Math.Max(HandleRange.Most, mean));
        }

        // A zero or blank handle time, or one that belongs to nobody, is no handle time.
        handled = double.IsNaN(handled) ? arrivals : handled;
        total = mean > 0 ? mean * handled : total;
        var figures =
            total > 0 && handled > 0 ? new Figures(arrivals, handled, Math.Round(total * 1000)) : new(arrivals, 0, 0);
        if (_interval >= 0)
        {
            stamp = stamp with { LabelMinutes = IntervalMinutes() };
        }
        As<CountRows>(sites.In(Table, _site, ownSite)).Add(Table, _intervalStart, stamp, figures, Part());
    }

    private string? Part() =>
        Columns.Parts.Length == 0 ? null : string.Join('\n', Columns.Parts.Select(column => Table[column].ToString()));

    private double Count(int column) => _dashIsZero && Table[column] is "-" ? 0 : _numbers.Number(column, MostCounted);

    private double Seconds((int Column, double Unit)[] sources, double most) =>
        sources switch
        {
            [] => double.NaN,
            [var only] => _numbers.Duration(only.Column, only.Unit, most),
            _ => SumOfSeconds(sources, most),
        };

    /// <summary>Of the columns that have a figure; NaN if none has.</summary>
    private double SumOfSeconds((int Column, double Unit)[] sources, double most)
    {
        double sum = double.NaN;
        foreach (var (column, unit) in sources)
        {
            double seconds = _numbers.Duration(column, unit, most);
            if (!double.IsNaN(seconds))
            {
                sum = double.IsNaN(sum) ? seconds : sum + seconds;
            }
        }

        return sum > most
            ? throw Table.Expected(sources[^1].Column, $"durations that add up to at most {most:N0} seconds")
            : sum;
    }

    private int IntervalMinutes()
    {
        var text = Table[_interval];
        int? given = int.TryParse(text, out int bare) ? bare : Values.TryMinutes(text.ToString());
        if (given is not { } minutes || !Core.Time.Timeline.IsPeriodLength(minutes))
        {
            throw Table.Expected(_interval, "an interval of up to 4 hours, such as 15mins or 30mins");
        }

        return minutes;
    }

    private T As<T>(SiteRows site)
        where T : SiteRows =>
        site as T
        ?? throw new InputException(
            $"{Table.Name}, line {Table.Line}",
            "this site has one row a customer in one file and counts in another; give it one kind"
        );
}
