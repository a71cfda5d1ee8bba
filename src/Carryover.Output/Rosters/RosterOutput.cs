using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Planning.Rosters;

namespace Carryover.Output.Rosters;

/// <summary>Writes the files of given shifts that were handed out to people.</summary>
internal static class RosterOutput
{
    private static readonly string[] SummaryColumns =
    [
        .. "site status people shifts open_shifts extra_shifts requests_missed".Split(' '),
        .. "paid_hours unworked_hours cost score lower_bound gap".Split(' '),
    ];

    public static async Task Write(
        string[] sites,
        IAsyncEnumerable<UnitOutcome<Roster>> results,
        OutputFolder folder,
        Summary summary,
        Exports exports
    )
    {
        var files = new RosterFiles(folder, exports);
        var figures = folder.Table("summary.csv", SummaryColumns);
        var warnings = folder.Table("warnings.csv", "site", "warning");
        summary.Warnings.ForEach(warning => warnings.Texts([null, warning]).EndRow());
        await foreach (var (unit, roster, failure) in results)
        {
            string site = sites[unit];
            if (roster is null)
            {
                figures.Texts([site, "failed", .. new string?[SummaryColumns.Length - 2]]).EndRow();
                warnings.Texts([site, $"failed: {failure}"]).EndRow();
                summary.Failures.Add($"{site}: {failure}");
                continue;
            }

            files.Add(site, roster);
            AddRow(figures, RosterFigures.Of(site, roster));
            foreach (string warning in roster.Warnings)
            {
                warnings.Texts([site, warning]).EndRow();
                summary.Warnings.Add($"{site}: {warning}");
            }
        }

        await files.Finish(summary);
    }

    private static void AddRow(CsvFile table, RosterFigures site) =>
        table
            .Texts([site.Site, site.OpenShifts == 0 ? "ok" : "uncovered"])
            .Numbers([site.People, site.Shifts, site.OpenShifts, site.ExtraShifts, site.RequestsMissed], decimals: 0)
            .Numbers([site.PaidHours, site.UnworkedHours, site.Cost], decimals: 2)
            .Number(site.Score, decimals: 4)
            .Number(site.LowerBound, decimals: 4)
            .Number(site.Gap(), decimals: 6)
            .EndRow();
}
