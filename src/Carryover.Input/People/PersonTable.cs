using Carryover.Core.Text;
using Carryover.Input.History;
using Carryover.Input.Sources;
using Carryover.Input.Tables;

namespace Carryover.Input.People;

/// <summary>Whom a row is about.</summary>
/// <param name="Line">The file and the line, for messages.</param>
/// <param name="Site">Null where it names none.</param>
/// <param name="Name">Empty where it names nobody.</param>
internal sealed record Mention(string Line, string? Site, string Name);

/// <summary>A table in which each row is about somebody.</summary>
internal sealed class PersonTable
{
    private const int MostRows = 2_000_000;
    private const int LongestName = 200;

    private static readonly string[] PersonNames = ["person", "employee", "employeename", "fullname", "name"];

    private readonly string? _siteOfSheet;
    private readonly SiteIndex<string> _sites = new(name => name);

    private PersonTable(Table rows, string? siteOfSheet)
    {
        Rows = rows;
        _siteOfSheet = siteOfSheet;
        SiteColumn = rows.FirstOf(ColumnNames.ByRole[ColumnNames.Site]);
        PersonColumn = rows.FirstOf(PersonNames);
    }

    public Table Rows { get; }

    public int SiteColumn { get; }

    public int PersonColumn { get; }

    public static bool Has(string[] header, params string[] keys) =>
        Array.Exists(header, cell => keys.Contains(Table.Key(cell)));

    /// <summary>A file's one table, or a site's on each sheet.</summary>
    /// <param name="file">It may be a workbook that holds other tables too.</param>
    /// <param name="options">The user's own answers.</param>
    /// <param name="columns">Those expected, in words.</param>
    /// <param name="isOurs">Tells this kind of table from the others about people, by its header.</param>
    /// <param name="warnings">Gains the rows that were passed over.</param>
    public static IEnumerable<PersonTable> In(
        InputFile file,
        ReadOptions options,
        string columns,
        Func<string[], bool> isOurs,
        List<string> warnings
    )
    {
        Sheet.CheckSize([file]);

        // The setting 'sheet' is the history's.
        var sheets = Table.SheetsIn(file, options.ForAllSheets(), header => NamesPeople(header) && isOurs(header));
        foreach (var sheet in sheets)
        {
            using var rows = new Table(sheet, NamesPeople);
            if (!rows.HasHeader)
            {
                throw rows.MissingColumn("person", $"expected {columns}");
            }

            yield return new(rows, sheets.Count > 1 ? sheet.Title : null);
            warnings.AddRange(rows.SkippedRows());
        }
    }

    public bool Next()
    {
        bool hasRow = Rows.Next();
        if (Rows.Line > MostRows)
        {
            throw new InputException(Rows.Name, $"has more than the limit of {MostRows:N0} rows");
        }

        return hasRow;
    }

    /// <summary>Where the table lacks an optional column, one that is not used may be that one misspelt.</summary>
    public IEnumerable<string> Unused(int[] used, params string[] optional)
    {
        string[] lacking = [.. optional.Where(name => Rows.IndexOf(name) < 0)];
        int[] known = [SiteColumn, PersonColumn, .. used];
        return Rows
            .Header.Where((name, column) => lacking.Length > 0 && name.Length > 0 && !known.Contains(column))
            .Select(name =>
                $"{Rows.Name}, line {Rows.HeaderLine}: the column {InputException.Quote(name)} is not used; "
                + $"the nearest known is '{Spelling.Nearest(name, lacking)}'"
            );
    }

    public string Text(int column) => SpreadsheetText.Unguard(Rows[column]).ToString();

    /// <summary>Whom the current row is about, if anybody.</summary>
    public Mention Anybody()
    {
        string name = UnicodeText.Name(Text(PersonColumn));
        if (name.Length > LongestName || name.Any(char.IsControl))
        {
            throw Rows.Expected(PersonColumn, $"a name of up to {LongestName} printable characters");
        }

        bool namesSite = SiteColumn >= 0 ? !Rows[SiteColumn].IsEmpty : _siteOfSheet is not null;
        return new(
            $"{Rows.Name}, line {Rows.Line}",
            namesSite ? _sites.In(Rows, SiteColumn, _siteOfSheet) : null,
            name
        );
    }

    public Mention Somebody() =>
        Anybody() is { Name.Length: > 0 } person ? person : throw Rows.Expected(PersonColumn, "a person's name");

    private static bool NamesPeople(string[] header) => Has(header, PersonNames);
}
