using Carryover.Core;
using Carryover.Core.Calendars;
using Carryover.Core.Text;
using Carryover.Input.History;
using Carryover.Input.Sources;
using Carryover.Input.Tables;

namespace Carryover.Input.Calendars;

/// <summary>A row of the table of events.</summary>
/// <param name="Line">The file and the line, for messages.</param>
/// <param name="Site">Null for all sites.</param>
/// <param name="Event">Its name is spelt as in the first row of that name.</param>
internal sealed record EventRow(string Line, string? Site, SiteEvent Event);

/// <summary>Reads a table of promotions and other events.</summary>
internal sealed class EventsFile
{
    private const string Expected = "expected the columns date and name, and perhaps site and until";
    private const string ADate = "a date, such as 2027-01-04";
    private const string IgnoredInNames = " '\"‘’“”-–—";
    private const int MostRows = 200_000;
    private const int LongestName = 200;

    private static readonly string[] NameNames = ["event", "eventname", "promotion", "campaign", "name", "title"];
    private static readonly string[] DateNames = ["date", "from", "start", "startdate", "firstday", "day"];
    private static readonly string[] UntilNames = ["until", "to", "end", "enddate", "lastday"];

    private readonly Table _rows;
    private readonly string? _siteOfSheet;
    private readonly SiteIndex<string> _sites = new(name => name);
    private readonly int _site;
    private readonly int _name;
    private readonly int _date;
    private readonly int _until;
    private readonly StampReader _dates;
    private readonly StampReader _untils;

    private EventsFile(Table rows, string? siteOfSheet, ReadOptions options)
    {
        _rows = rows;
        _siteOfSheet = siteOfSheet;
        _site = rows.FirstOf(ColumnNames.ByRole[ColumnNames.Site]);
        _name = rows.FirstOf(NameNames);
        _date = rows.FirstOf(DateNames);
        _until = rows.FirstOf(UntilNames);
        if (_date < 0 || _name < 0)
        {
            throw rows.MissingColumn(_date < 0 ? "date" : "name", Expected);
        }

        _dates = new(rows, _date, -1, options) { OtherDateColumn = _until };
        _untils = new(rows, _until, -1, options) { OtherDateColumn = _date };
    }

    /// <summary>Takes one table, or a site's on each sheet.</summary>
    public static List<EventRow> Read(InputFile file, ReadOptions options, List<string> warnings)
    {
        Sheet.CheckSize([file]);
        List<EventRow> all = [];
        Dictionary<string, string> spellings = [];

        // The setting 'sheet' is the history's.
        var sheets = Table.SheetsIn(file, options.ForAllSheets(), IsHeader);
        foreach (var sheet in sheets)
        {
            using var rows = new Table(sheet, IsHeader);
            var reader = new EventsFile(rows, sheets.Count > 1 ? sheet.Title : null, options);
            warnings.AddRange(reader.Unused());
            while (rows.Next())
            {
                if (reader.ReadRow(spellings) is { } row)
                {
                    all.Add(row);
                }

                if (all.Count > MostRows)
                {
                    throw new InputException(file.Name, $"has more than the limit of {MostRows:N0} events");
                }
            }

            warnings.AddRange(rows.SkippedRows());
            if (rows.GuessedEncoding() is { } guess)
            {
                warnings.Add($"{rows.Name}: {guess}");
            }
        }

        return all;
    }

    private static bool IsHeader(string[] header)
    {
        string[] keys = Array.ConvertAll(header, cell => Table.Key(cell));
        return keys.Intersect(NameNames).Any() && keys.Intersect(DateNames).Any();
    }

    /// <summary>Without case and spaces, and without the quotes and dashes that editors change as one types.</summary>
    private static string KeyOf(string name) =>
        string.Concat(name.Where(letter => !IgnoredInNames.Contains(letter))).ToUpperInvariant();

    /// <summary>Where the table lacks an optional column, one that is not used may be that one misspelt.</summary>
    private IEnumerable<string> Unused()
    {
        (string Name, int Column)[] optional = [("site", _site), ("until", _until)];
        string[] lacking = [.. optional.Where(entry => entry.Column < 0).Select(entry => entry.Name)];
        int[] used = [_site, _name, _date, _until];
        return _rows
            .Header.Where((title, column) => lacking.Length > 0 && title.Length > 0 && !used.Contains(column))
            .Select(title =>
                $"{_rows.Name}, line {_rows.HeaderLine}: the column {InputException.Quote(title)} is not used; "
                + $"the nearest known is '{Spelling.Nearest(title, lacking)}'"
            );
    }

    /// <summary>Null for a row that is no data.</summary>
    private EventRow? ReadRow(Dictionary<string, string> spellings)
    {
        if (!_dates.TryRead(out var stamp))
        {
            return null;
        }

        var from = DateOnly.FromDateTime(stamp.Written);
        var until = LastDay(from);
        string name = Name();
        string key = KeyOf(name);
        spellings.TryAdd(key, name);
        bool namesSite = _site >= 0 ? !_rows[_site].IsEmpty : _siteOfSheet is not null;
        return new(
            $"{_rows.Name}, line {_rows.Line}",
            namesSite ? _sites.In(_rows, _site, _siteOfSheet) : null,
            new(spellings[key], from, until)
        );
    }

    private DateOnly LastDay(DateOnly from)
    {
        if (_until < 0 || _rows[_until].IsEmpty)
        {
            return from;
        }

        var until = _untils.TryRead(out var stamp)
            ? DateOnly.FromDateTime(stamp.Written)
            : throw _rows.Expected(_until, ADate);
        if (until < from || until.DayNumber - from.DayNumber >= Limits.HorizonDays)
        {
            throw _rows.Expected(_until, $"the event's last day, from {from:yyyy-MM-dd} to a year later");
        }

        return until;
    }

    private string Name()
    {
        string name = UnicodeText.Name(SpreadsheetText.Unguard(_rows[_name]).ToString());
        if (name.Length is 0 or > LongestName || name.Any(char.IsControl))
        {
            throw _rows.Expected(_name, $"the event's name, of up to {LongestName} printable characters");
        }

        return name;
    }
}
