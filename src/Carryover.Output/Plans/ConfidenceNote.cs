using Carryover.Output.Reports;
using Carryover.Planning.Judging;

namespace Carryover.Output.Plans;

/// <summary>What a confidence costs, against the same plan on average.</summary>
internal static class ConfidenceNote
{
    /// <summary>Over the sites that have one, if any has.</summary>
    public static IEnumerable<string> Of(List<PlannedSite> sites)
    {
        var priced = sites.FindAll(site => site.Outcomes is [_, { Label: Outcome.OnAverage }, ..]);
        var own = priced.ConvertAll(site => site.Own);
        var onAverage = priced.ConvertAll(site => site.Outcomes[1]);
        if (ChanceOf(own) is not { } chance || ChanceOf(onAverage) is not { } chanceBefore)
        {
            yield break;
        }

        double?[] asked = [.. own.Select(outcome => outcome.Verdict!.Confidence).Distinct()];
        string subject = asked.Length == 1 ? $"{asked[0] * 100:0.#}% confidence" : "The confidence that is asked for";
        string where = priced.Count < sites.Count ? $" at {priced.Count:N0} of {sites.Count:N0} sites" : "";
        double hours = own.Sum(outcome => outcome.ScheduledHours);
        double hoursBefore = onAverage.Sum(outcome => outcome.ScheduledHours);
        string price =
            hours >= hoursBefore
                ? $"costs {hours - hoursBefore:#,0.#} more hours"
                : $"saves {hoursBefore - hours:#,0.#} hours";
        yield return $"{subject}{where} {price} ({Parts.Change(hours, hoursBefore)}), and "
            + $"{(chance > chanceBefore ? "lifts" : "takes")} a day's chance of meeting the target "
            + $"from {chanceBefore * 100:0}% to {chance * 100:0}%.";
    }

    private static double? ChanceOf(List<Outcome> outcomes) =>
        Verdict.MeanChance(outcomes.SelectMany(outcome => outcome.Verdict!.Days));
}
