using Carryover.Core.Forecasting;
using Carryover.Planning.Rosters;

namespace Carryover.Planning.Sites;

/// <summary>All that goes into one site's plan. Only what it borrows depends on any other site.</summary>
internal sealed record SiteTask(
    string Name,
    SiteHistory History,
    SiteSettings Settings,
    DateOnly Start,
    int Days,
    long Seed
)
{
    /// <summary>The shifts that the site works today, to compare the plan with.</summary>
    public GivenShift[]? Current { get; init; }

    /// <summary>Shifts to stay close to.</summary>
    public GivenShift[]? Like { get; init; }

    /// <summary>With none, the shifts have no names.</summary>
    public Person[] People { get; init; } = [];

    /// <summary>A library user's, in the history's place. Jobs have none.</summary>
    internal Forecast? GivenForecast { get; init; }

    public SitePipeline Pipeline(CancellationToken cancellation) =>
        SitePipeline.For(Name, Settings, Seed, cancellation) with
        {
            People = People,
        };

    public SiteTask With(ForecastOptions options) => this with { Settings = Settings with { Forecast = options } };

    /// <summary>Other settings, with the site's events and what it has borrowed, which no setting holds.</summary>
    public SiteTask Under(SiteSettings settings)
    {
        var own = Settings.Forecast;
        var options = settings.Forecast with { Events = own.Events, Borrowed = own.Borrowed };
        return this with { Settings = settings with { Forecast = options } };
    }

    public SiteTask WeeksLater(int weeks) => this with { Start = Start.AddDays(7 * weeks) };

    public (Forecast Forecast, List<string> Warnings) Predict()
    {
        if (GivenForecast is not null)
        {
            return (GivenForecast.Under(Settings, People), []);
        }

        var (forecast, warnings) = new Forecaster(History, Settings.Forecast, Start, Days).Predict();
        return (forecast.Under(Settings, People), warnings);
    }
}
