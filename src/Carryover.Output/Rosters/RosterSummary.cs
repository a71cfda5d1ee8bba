using Carryover.Core.Text;
using Carryover.Output.Plans;

namespace Carryover.Output.Rosters;

/// <summary>The figures of rosters for people to read, on the terminal and in reports.</summary>
internal static class RosterSummary
{
    private const int MostSitesShown = 50;

    public static void AddTo(Summary summary, string title, List<RosterFigures> sites)
    {
        if (sites.Count == 0)
        {
            return;
        }

        var shown =
            sites.Count <= MostSitesShown ? sites : [.. sites.Where(site => site.OpenShifts > 0).Take(MostSitesShown)];
        summary.Tables.Add(Table(title, shown, sites));
        summary.Notes.Add(Headline(sites));
        if (shown.Count < sites.Count)
        {
            summary.Notes.Add("Only rosters with open shifts are listed; hours.csv has everybody's hours.");
        }

        summary.Notes.AddRange(Unworked(sites));
    }

    /// <summary>A column that no site has a figure for is left out.</summary>
    public static SummaryTable Table(string title, List<RosterFigures> shown, List<RosterFigures> all)
    {
        bool hasScore = all.Exists(site => site.Score is not null);
        bool hasBound = all.Exists(site => site.LowerBound is not null);
        List<(bool IsShown, string Heading, Func<RosterFigures, string> Of)> columns =
        [
            (true, "Site", site => site.Site),
            (true, "People", site => $"{site.People:N0}"),
            (true, "Shifts", site => $"{site.Shifts:N0}"),
            (true, "Open", site => $"{site.OpenShifts:N0}"),
            (hasScore, "Extra", site => $"{site.ExtraShifts:N0}"),
            (true, "Requests\nmissed", site => $"{site.RequestsMissed:N0}"),
            (true, "Hours", site => $"{site.PaidHours:N1}"),
            (all.Exists(site => site.UnworkedHours > 0), "Paid, not\nworked", site => $"{site.UnworkedHours:N1}"),
            (true, "Cost", site => $"{site.Cost:N0}"),
            (hasScore, "Score", site => $"{site.Score:#,0.##}"),
            (hasBound, "Lower\nbound", site => hasScore ? $"{site.LowerBound:#,0.##}" : $"{site.LowerBound:N0}"),
            (hasBound, "Gap", site => site.Gap() is { } gap ? Labels.Gap(gap) : ""),
        ];
        columns.RemoveAll(column => !column.IsShown);
        var rows = all.Count > 1 ? shown.Append(RosterFigures.Total(all)) : shown;
        return new(
            title,
            [.. columns.Select(column => column.Heading)],
            [.. rows.Select(site => columns.Select(column => column.Of(site)).ToArray())]
        );
    }

    public static string Headline(List<RosterFigures> sites)
    {
        int open = sites.Sum(site => site.OpenShifts);
        int all = open + sites.Sum(site => site.Shifts);
        return open == 0
            ? "Every shift has a person."
            : $"{open:N0} of {Words.Count(all, "shift")} {(open == 1 ? "is" : "are")} open, with nobody rostered.";
    }

    public static IEnumerable<string> Unworked(List<RosterFigures> sites)
    {
        var total = RosterFigures.Total(sites);
        if (total.UnworkedHours > 0)
        {
            yield return $"{total.UnworkedHours:N1} guaranteed hours are paid but not worked; "
                + $"they are {total.UnworkedCost:N0} of the cost.";
        }
    }
}
