using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input.People;
using Carryover.Input.Settings;
using Carryover.Input.Tables;
using Carryover.Planning.Sites;

namespace Carryover.Input.Control;

/// <summary>The sites of a plan's folder, with their forecasts and their horizon.</summary>
internal sealed class WrittenPlan
{
    private readonly Dictionary<string, Forecast> _forecasts;
    private readonly Dictionary<string, Team> _teams;

    public WrittenPlan(PlanFolder folder, PlanSettings settings)
    {
        Folder = folder;
        ForOwnFiles = new(OwnFilesOf(settings.Applied));
        var own = folder.Settings;
        if (own?.Start is { } start)
        {
            Expect(start, own.Days);
        }

        var forecasts = ForecastFile.Read(folder.Forecast, ForOwnFiles);
        _forecasts = forecasts.ToDictionary();
        var timelines = forecasts.ConvertAll(site => site.Forecast.Timeline);

        // A forecast has no rows for closed days, so only the settings show those at the plan's ends.
        Start = own?.Start ?? timelines.Min(timeline => timeline.FirstDay);
        int listed = timelines.Max(timeline => timeline.FirstDay.DayNumber + timeline.Days) - Start.DayNumber;
        Days = own?.DaysIfSet ?? Math.Clamp(listed, 1, Limits.HorizonDays);
        Expect(Start, Days);
        Teams = forecasts.ConvertAll(site => TeamWith(site.Name, site.Forecast.Timeline, settings.For(site.Name)));
        _teams = Teams.ToDictionary(team => team.Site);

        void Expect(DateOnly first, int days) =>
            settings.Reading.IsExpected = ForOwnFiles.Reading.IsExpected = day =>
                day >= first && day < first.AddDays(days);
    }

    public PlanFolder Folder { get; }

    /// <summary>The settings to read the folder's tables with.</summary>
    public PlanSettings ForOwnFiles { get; }

    public DateOnly Start { get; }

    public int Days { get; }

    /// <summary>In order of name.</summary>
    public List<Team> Teams { get; }

    /// <summary>The day, if the folder has just one to adjust.</summary>
    public DateOnly? OnlyDay => Folder.AdjustedDay ?? (Days == 1 ? Start : null);

    public Team? TeamOf(string site) => _teams.GetValueOrDefault(site);

    public Forecast ForecastOf(Team team) => _forecasts[team.Site];

    public string NoSuchSite(string site) =>
        $"there is no site {InputException.Quote(site)} in the plan; "
        + $"the nearest is {InputException.Quote(Spelling.Nearest(site, _teams.Keys))}";

    /// <summary>Refuses a day that the folder does not hold.</summary>
    public void Require(DateOnly day, string place, string itIs)
    {
        if (Folder.AdjustedDay is { } held && day != held)
        {
            throw new InputException(
                place,
                $"{itIs} {day:ddd yyyy-MM-dd}, but the folder holds only {held:ddd yyyy-MM-dd}; "
                    + "for another day, start from the whole plan"
            );
        }

        if (day < Start || day >= Start.AddDays(Days))
        {
            throw new InputException(place, $"{itIs} {day:ddd yyyy-MM-dd}, but the plan is for {Teams[0].Horizon()}");
        }
    }

    /// <summary>How the history writes its numbers is not how we do, and no file holds a log's service times.</summary>
    private static MapNode OwnFilesOf(Node settings) =>
        settings
            .Without("sheet", "decimal", "durations")
            .WithEachSite(site =>
                site.Entries.Any(entry => entry.Key.Is("service_time") && entry.Value.Is("resampled"))
                    ? site.Without("service_time")
                    : site
            );

    private Team TeamWith(string site, Timeline forecast, SiteSettings settings)
    {
        var clock = settings.Forecast.TimeZone is { } zone
            ? SiteClock.For(zone, Start, Start.AddDays(Days))
            : forecast.Clock;
        return new(site, settings, new(Start, Days, forecast.PeriodMinutes, clock));
    }
}
