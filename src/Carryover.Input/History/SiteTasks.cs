using Carryover.Core.Forecasting;
using Carryover.Core.Text;
using Carryover.Planning.Sites;

namespace Carryover.Input.History;

/// <summary>Joins histories and settings into what there is to plan.</summary>
internal static class SiteTasks
{
    public static string[] Names(List<SiteTask> sites) => [.. sites.Select(site => site.Name)];

    /// <summary>About the files and settings as a whole.</summary>
    public static string[] Warnings(List<SiteTask> sites, HistoryReader reader) =>
        [
            .. reader.Settings.Doubts,
            .. FarAhead(sites[0]),
            .. reader.Warnings,
            .. reader.Settings.UnusedSites(Names(sites)),
        ];

    private static IEnumerable<string> FarAhead(SiteTask site)
    {
        // A plan a few weeks ahead is usual. Beyond that the season has turned, or the year was mistyped.
        const int UsualLeadDays = 56;
        const int UsualReachDays = 183;
        const int DaysInAYear = 365;
        var last = site.History.To;
        int lead = site.Start.DayNumber - last.DayNumber;
        if (lead > UsualLeadDays)
        {
            yield return $"the plan starts on {site.Start:yyyy-MM-dd}, {lead:N0} days after the "
                + $"history ends on {last:yyyy-MM-dd}; check 'start', or add newer history";
        }
        else if (lead + site.Days > UsualReachDays && last.DayNumber - site.History.From.DayNumber + 1 < DaysInAYear)
        {
            yield return $"the plan runs to {lead + site.Days - 1:N0} days after the history "
                + $"ends on {last:yyyy-MM-dd}, and with under a year of history the forecast knows no seasons";
        }
    }

    public static List<SiteTask> Read(
        IReadOnlyList<InputFile> files,
        HistoryReader reader,
        bool needsHandleTimes = true
    )
    {
        var (sites, settings) = (reader.Read(files), reader.Settings);
        if (
            needsHandleTimes
            && sites.TrueForAll(site =>
                !site.History.HasHandleTimes && settings.For(site.Name).Forecast.HandleSeconds is null
            )
        )
        {
            throw new InputException(
                files[0].Name,
                "has no handle times; add a handle_seconds column, or give one for all with --handle-time 3m"
            );
        }

        if (
            sites.TrueForAll(site =>
                settings.For(site.Name).Forecast.Customers.Patience == PatienceSource.FromHistory
                && CustomerOptions.Observed(site.History.Days).PatienceSeconds is null
            )
        )
        {
            throw new InputException(
                files[0].Name,
                "shows too few customers who hung up, with their wait_seconds, to take patience from; "
                    + "give a duration such as --patience 5m, or none"
            );
        }

        return sites.ConvertAll(site => new SiteTask(
            site.Name,
            site.History,
            settings.For(site.Name),
            settings.Start ?? site.History.To.AddDays(1),
            settings.Days,
            settings.Seed
        ));
    }
}
