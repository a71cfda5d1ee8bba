using Carryover.Planning.Rosters.Checking;

namespace Carryover.Output.Rosters;

/// <summary>breaches.csv, which is replaced even if no rule is broken.</summary>
internal static class BreachTable
{
    public static void Write(OutputFolder folder, IEnumerable<(string Site, Breach Breach)> breaches)
    {
        var table = folder.Table("breaches.csv", "site", "person", "date", "rule", "detail");
        foreach (var (site, breach) in breaches)
        {
            table.Texts([site, breach.Person, $"{breach.Date:yyyy-MM-dd}", breach.Rule, breach.Detail]).EndRow();
        }
    }
}
