using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Input.Sources;
using Carryover.Input.Tables;
using Carryover.Planning.Sites;

namespace Carryover.Input.Shifts;

/// <summary>Any table of shifts, by site: a shifts.csv, a roster, or a planner's own sheet.</summary>
internal sealed class ShiftList
{
    private const int MostRows = 2_000_000;
    private const int MostSitesNamed = 20;

    private readonly string _file;
    private readonly SiteIndex<List<GivenShift>> _sites = new(_ => []);
    private readonly bool _keepsOpenShifts;
    private readonly bool _mayLackSites;
    private bool _namesSites;

    public ShiftList(InputFile file, PlanSettings settings, bool keepsOpenShifts = false, bool mayLackSites = false)
    {
        _mayLackSites = mayLackSites;
        _keepsOpenShifts = keepsOpenShifts;
        _file = file.Name;
        Sheet.CheckSize([file]);

        // The setting 'sheet' is the history's, so here each sheet that has shifts is read.
        var sheets = Table.SheetsIn(file, settings.Reading.ForAllSheets(), ShiftColumns.IsHeader);
        foreach (var sheet in sheets)
        {
            Read(sheet, sheets.Count > 1 ? sheet.Title : null, settings.Reading);
        }

        if (_sites.Count == 0 && !mayLackSites)
        {
            throw new InputException(file.Name, "has a header but no shifts");
        }
    }

    public List<string> Warnings { get; } = [];

    public string[] Sites => [.. _sites.InOrder.Select(entry => entry.Name)];

    public static bool IsIn(InputFile file, PlanSettings settings)
    {
        using var table = new Table(
            Table.SheetsIn(file, settings.Reading.ForAllSheets(), ShiftColumns.IsHeader)[0],
            ShiftColumns.IsHeader
        );
        return table.HasHeader && table.IndexOf("staff") < 0;
    }

    /// <summary>
    /// The shifts of each of some sites that has any. Where there is one site, neither side need name it.
    /// </summary>
    public Dictionary<string, GivenShift[]> For(IReadOnlyCollection<string> sites)
    {
        var listed = _sites.InOrder.ToDictionary(entry => entry.Name, entry => entry.Site.ToArray());
        if (
            sites.Count == 1
            && listed.Count == 1
            && (!_namesSites || sites.Single() == SiteIndex<GivenShift>.DefaultSite)
        )
        {
            return new() { [sites.Single()] = listed.Values.Single() };
        }

        if (!_namesSites)
        {
            throw new InputException(
                _file,
                $"has no site column, but there are {sites.Count:N0} sites; add one that says whose each shift is"
            );
        }

        var unknown = listed.Keys.Except(sites).ToList();
        var problems = unknown
            .Take(MostSitesNamed)
            .Select(name =>
                $"there is no site {InputException.Quote(name)} in the data; "
                + $"the nearest is {InputException.Quote(Spelling.Nearest(name, sites))}"
            )
            .ToList();
        if (unknown.Count == listed.Count && unknown.Count > 0)
        {
            throw new InputException(_file, problems[0]);
        }

        Warnings.AddRange(problems.Select(problem => $"{_file}: {problem}"));
        if (!_mayLackSites && sites.Where(site => !listed.ContainsKey(site)).ToList() is [var first, .. var others])
        {
            Warnings.Add(
                $"{_file}: has no shifts for "
                    + $"{InputException.Quote(first)}{(others.Count > 0 ? $" and {others.Count:N0} more" : "")}"
            );
        }

        unknown.ForEach(name => listed.Remove(name));
        return listed;
    }

    private static string? PersonIn(Table table, int column) =>
        table[column].IsEmpty ? null : UnicodeText.Name(SpreadsheetText.Unguard(table[column]).ToString());

    private void Read(Sheet sheet, string? siteOfSheet, ReadOptions options)
    {
        using var table = new Table(sheet, ShiftColumns.IsHeader);
        if (!table.HasHeader)
        {
            throw table.MissingColumn(
                "start or end",
                "expected start and end, as dates with times or beside a column 'date', and perhaps site, "
                    + "breaks and count"
            );
        }

        var columns = new ShiftColumns(table);
        var rows = new ShiftRows(table, columns, options) { KeepsOpenShifts = _keepsOpenShifts };
        _namesSites |= columns.Site >= 0 || siteOfSheet is not null;
        while (table.Next())
        {
            if (table.Line > MostRows)
            {
                throw new InputException(table.Name, $"has more than the limit of {MostRows:N0} rows of shifts");
            }

            foreach (var shift in rows.Read())
            {
                _sites
                    .In(table, columns.Site, siteOfSheet ?? SiteIndex<GivenShift>.DefaultSite)
                    .Add(shift with { Person = PersonIn(table, columns.Person) });
            }
        }

        Warnings.AddRange(table.SkippedRows());
        if (columns is { Count: < 0, Person: < 0 } && columns.Unused().ToList() is { Count: > 0 } unused)
        {
            Warnings.Add(
                $"{table.Name}: each row is taken as one person's shift, and "
                    + $"{Words.List(unused.ConvertAll(name => InputException.Quote(name)))} not used; "
                    + "if a column holds numbers of people, call it count"
            );
        }
    }
}
