using Carryover.Planning.Sites;

namespace Carryover.Files.Output;

/// <summary>A unit's result, or why it has none.</summary>
internal readonly record struct Finished<T>(int Unit, T? Result, string? Failure)
    where T : class;

/// <summary>Writes the files of a plan from its sites' results, holding one site at a time.</summary>
internal static class PlanOutput
{
    public static async Task<Digest> Write(string[] siteNames, IAsyncEnumerable<Finished<SitePlan>> results, OutputFolder folder)
    {
        var tables = new PlanTables(folder);

        // Every file is replaced even if it gets no row, so that none is left over from an earlier plan.
        _ = (tables.Forecast, tables.Requirements, tables.Shifts, tables.Staffing, tables.Service, tables.Summary, tables.Uncovered, tables.Warnings);
        var digest = new Digest();
        List<(string, Outcome[])> sites = [];
        string title = "";
        await foreach (var (unit, plan, failure) in results)
        {
            if (plan is null)
            {
                tables.AddFailure(siteNames[unit], failure!);
                digest.Failures.Add($"{siteNames[unit]}: {failure}");
                continue;
            }

            tables.Add(plan);
            sites.Add((plan.Name, plan.Outcomes));
            digest.Warnings.AddRange(plan.Warnings.Select(warning => $"{plan.Name}: {warning}"));
            var timeline = plan.Forecast.Timeline;
            title = $"Plan for {timeline.FirstDay:ddd yyyy-MM-dd} to {timeline.FirstDay.AddDays(timeline.Days - 1):ddd yyyy-MM-dd}";
        }

        OutcomeDigest.AddTo(digest, title, sites);
        return digest;
    }
}
