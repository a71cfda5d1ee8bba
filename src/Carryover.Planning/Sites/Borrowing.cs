using Carryover.Core;
using Carryover.Core.Forecasting;

namespace Carryover.Planning.Sites;

/// <summary>A site that has not seen a holiday or an event takes its effect from the chain's other sites.</summary>
internal static class Borrowing
{
    /// <summary>Otherwise no site's plan depends on another's.</summary>
    public static bool AppliesTo(IReadOnlyList<SiteTask> sites) => sites.Count > 1 && sites.Any(HasCalendar);

    /// <summary>What a site can lend.</summary>
    public static Lesson[] LessonsOf(SiteTask site)
    {
        if (!HasCalendar(site) || site.History.Days.All(day => day.Total() == 0))
        {
            return [];
        }

        try
        {
            return Lessons.Of(site.History, site.Settings.Forecast, site.Start, site.Days);
        }
        catch (PlanningException)
        {
            // Its own forecast fails for the same cause, and is the one to say so.
            return [];
        }
    }

    public static SiteTask WithBorrowed(this SiteTask site, Lesson[] pooled) =>
        site.With(site.Settings.Forecast with { Borrowed = pooled });

    /// <summary>All of it in this process, where a job has stages.</summary>
    public static List<SiteTask> Among(List<SiteTask> sites, CancellationToken cancellation)
    {
        if (!AppliesTo(sites))
        {
            return sites;
        }

        var lent = sites.AsParallel().AsOrdered().WithCancellation(cancellation);
        var pooled = Lessons.Pooled([.. lent.Select(site => (site.Name, LessonsOf(site)))]);
        return sites.ConvertAll(site => site.WithBorrowed(pooled));
    }

    private static bool HasCalendar(SiteTask site) =>
        site.Settings.Forecast is { Country: not null } or { Events.Length: > 0 };
}
