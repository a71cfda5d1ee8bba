using Carryover.Core.Text;
using Carryover.Planning.Rosters;
using Carryover.Planning.Rosters.Checking;

namespace Carryover.Output.Rosters;

/// <summary>Writes what checking a roster found, site by site.</summary>
internal sealed class CheckFiles(OutputFolder folder, Summary summary)
{
    private readonly List<(string Site, Breach Breach)> _breaches = [];
    private int _shifts;

    public bool HasBreaches => _breaches.Count > 0;

    public void Add(string site, CheckedRoster result)
    {
        _breaches.AddRange(result.Breaches.Select(breach => (site, breach)));
        _shifts += result.Roster.Shifts.Length;
        new RosterTables(folder).AddHours(site, result.Roster);
    }

    public void Finish()
    {
        BreachTable.Write(folder, _breaches);
        string[] header = ["Site", "Person", "Date", "Rule", "What is wrong"];
        var rows = _breaches.ConvertAll(
            string[] (found) =>
                [
                    found.Site,
                    found.Breach.Person,
                    $"{found.Breach.Date:ddd d MMM}",
                    found.Breach.Rule,
                    found.Breach.Detail,
                ]
        );
        summary.AddFirstRows(new("Broken rules", header, rows, TextColumns: header.Length), "broken rules");
        string verdict = HasBreaches ? $"{Words.Count(_breaches.Count, "rule")} broken" : "no rule is broken";
        summary.Notes.Add($"Checked {Words.Count(_shifts, "shift")}: {verdict}.");
    }
}
