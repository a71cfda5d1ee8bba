using Carryover.Contracts;
using Carryover.Core.Text;

namespace Carryover.Jobs;

internal static class SiteResults
{
    /// <summary>Hands over each site's result from a job of one stage, and notes the sites that have none.</summary>
    public static async Task ForEachSite<T>(
        this IStageResults results,
        string[] sites,
        Summary summary,
        Action<string, T> write
    )
        where T : class
    {
        await foreach (var (unit, result, failure) in results.Of<T>(stage: 0))
        {
            if (result is null)
            {
                summary.Failures.Add($"{sites[unit]}: {failure}");
            }
            else
            {
                write(sites[unit], result);
            }
        }
    }
}
