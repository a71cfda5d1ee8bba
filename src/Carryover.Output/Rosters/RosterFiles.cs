using Carryover.Core.Text;
using Carryover.Output.Reports;
using Carryover.Planning.Rosters;

namespace Carryover.Output.Rosters;

/// <summary>The files of rosters that are not part of a plan, written site by site.</summary>
internal sealed class RosterFiles(OutputFolder folder, Exports exports)
{
    private readonly RosterTables _tables = new(folder);
    private readonly RosterExports _exports = new(folder, exports);
    private readonly RosterSheets _sheets = new();
    private readonly PageAllowance _allowance = new();
    private readonly List<RosterFigures> _figures = [];
    private readonly List<(RosterFigures Site, List<PrintedPage> Weeks)> _sections = [];
    private readonly SortedSet<DateOnly> _ends = [];

    public void Add(string site, Roster roster)
    {
        _tables.Add(site, roster);
        _exports.Add(site, roster);
        _sheets.Add(site, roster);
        _figures.Add(RosterFigures.Of(site, roster));
        _sections.Add((_figures[^1], _allowance.Take(site, roster)));
        _ends.UnionWith([roster.Timeline.FirstDay, roster.Timeline.FirstDay.AddDays(roster.Timeline.Days - 1)]);
    }

    /// <summary>Adds the closing table to the summary, whose warnings and failures the report shows.</summary>
    public Task Finish(Summary summary)
    {
        _tables.BeginAll();
        _exports.BeginAll();
        Xlsx.Write(folder.Create("roster.xlsx"), _sheets.Sheets());
        string title =
            _ends.Count > 0 ? $"Roster for {_ends.Min:ddd yyyy-MM-dd} to {_ends.Max:ddd yyyy-MM-dd}" : "Roster";
        RosterSummary.AddTo(summary, title, _figures);
        summary.Notes.AddRange(_exports.Notes());
        return Html.WriteReport(
            folder,
            title,
            RosterView.Report(_sections, _allowance.IsExceeded, summary),
            RosterView.Style
        );
    }
}
