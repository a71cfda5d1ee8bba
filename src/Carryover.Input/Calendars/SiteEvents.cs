using Carryover.Core.Calendars;
using Carryover.Core.Text;
using Carryover.Input.Tables;
using Carryover.Planning.Sites;

namespace Carryover.Input.Calendars;

/// <summary>Gives each site its own events and the whole chain's.</summary>
internal static class SiteEvents
{
    private const int MostUnknownSitesNamed = 20;

    /// <summary>The sites as they are where there is no file.</summary>
    public static List<SiteTask> WithEvents(
        this List<SiteTask> sites,
        InputFile? file,
        ReadOptions options,
        List<string> warnings
    )
    {
        if (file is null)
        {
            return sites;
        }

        var rows = EventsFile.Read(file, options, warnings);
        var names = sites.Select(site => site.Name).ToHashSet();
        var isKnown = rows.ToLookup(row => row.Site is null || names.Contains(row.Site));
        warnings.AddRange(UnknownSites(isKnown[false], sites));
        warnings.AddRange(Outside(isKnown[true], sites));
        var bySite = rows.ToLookup(row => row.Site, row => row.Event);
        return sites.ConvertAll(site =>
            site.With(site.Settings.Forecast with { Events = Joined([.. bySite[null], .. bySite[site.Name]]) })
        );
    }

    /// <summary>Rows of one name that overlap or touch are one event, such as a sale with a row for each day.</summary>
    private static SiteEvent[] Joined(SiteEvent[] events)
    {
        List<SiteEvent> joined = [];
        foreach (var next in events.OrderBy(one => one.Name, StringComparer.Ordinal).ThenBy(one => one.From))
        {
            if (joined is [.., var last] && last.Name == next.Name && next.From.DayNumber <= last.Until.DayNumber + 1)
            {
                joined[^1] = next.Until > last.Until ? last with { Until = next.Until } : last;
            }
            else
            {
                joined.Add(next);
            }
        }

        return [.. joined.OrderBy(one => one.From)];
    }

    private static IEnumerable<string> UnknownSites(IEnumerable<EventRow> rows, List<SiteTask> sites) =>
        rows.DistinctBy(row => row.Site)
            .Take(MostUnknownSitesNamed)
            .Select(row =>
                $"{row.Line}: there is no site {InputException.Quote(row.Site)} in the data, so its events are not "
                + "used; the nearest is "
                + InputException.Quote(Spelling.Nearest(row.Site!, sites.Select(site => site.Name)))
                + ", and a row without a site is for all"
            );

    /// <summary>One warning for all of them, since a year's promotions may be listed ahead.</summary>
    private static IEnumerable<string> Outside(IEnumerable<EventRow> rows, List<SiteTask> sites)
    {
        var history = (From: sites.Min(site => site.History.From), To: sites.Max(site => site.History.To));
        var plan = (From: sites[0].Start, To: sites[0].Start.AddDays(sites[0].Days - 1));
        var outside = rows.Where(row => !Meets(row.Event, history) && !Meets(row.Event, plan)).ToList();
        if (outside.Count == 0)
        {
            yield break;
        }

        var first = outside[0];
        string ofPlan = plan.To > history.To ? $" and the plan ({Days(plan)})" : "";
        string others = outside.Count > 1 ? $"; the same goes for {Words.Count(outside.Count - 1, "other row")}" : "";
        yield return $"{first.Line}: {InputException.Quote(first.Event.Name)} on {first.Event.From:yyyy-MM-dd} is "
            + $"outside the history ({Days(history)}){ofPlan}, so it is not used{others}";

        static bool Meets(SiteEvent one, (DateOnly From, DateOnly To) days) =>
            one.From <= days.To && one.Until >= days.From;

        static string Days((DateOnly From, DateOnly To) days) => $"{days.From:yyyy-MM-dd} to {days.To:yyyy-MM-dd}";
    }
}
