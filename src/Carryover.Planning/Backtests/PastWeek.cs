using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Backtests;

/// <summary>One method in one past week.</summary>
/// <param name="Predicted">What its plan promised.</param>
/// <param name="Replayed">What it gave the customers who really came.</param>
internal sealed record Delivery(Outcome Predicted, ServiceMeasures Replayed);

/// <summary>One site's past week, planned from what came before it.</summary>
/// <param name="Site">Its name.</param>
/// <param name="Week">Its first day.</param>
/// <param name="Score">The forecast against what came.</param>
/// <param name="MeanScore">The same for the plain mean of the same weekday.</param>
/// <param name="WhileClosed">Customers who came outside the planned hours, and are not in the replay.</param>
/// <param name="Methods">
/// The site's own first. There are none for a week with nothing before it or nobody in it.
/// </param>
internal sealed record WeekResult(
    string Site,
    DateOnly Week,
    ForecastScore Score,
    ForecastScore MeanScore,
    int WhileClosed,
    Delivery[] Methods
);

/// <summary>Plans a past week as it could have been planned then, and replays what really came.</summary>
internal sealed class PastWeek
{
    private readonly SiteTask _site,
        _then;

    /// <summary>Takes the site's whole history, and starts the week on its <see cref="SiteTask.Start"/>.</summary>
    public PastWeek(SiteTask site, CancellationToken cancellation)
    {
        (_site, _then) = (site, site with { History = site.History.Before(site.Start) });
        bool hasCustomers = site.History.Days.Any(day =>
            (uint)(day.Date.DayNumber - site.Start.DayNumber) < site.Days && day.Total() > 0
        );
        Draft =
            hasCustomers && _then.History.Days.Any(day => day.Total() > 0) ? new SiteDraft(_then, cancellation) : null;
    }

    public SiteDraft? Draft { get; }

    public WeekResult Finish(IEnumerable<ServiceTally[]> blocks)
    {
        if (Draft is not { Forecast: var forecast })
        {
            return new(_site.Name, _site.Start, default, default, 0, []);
        }

        var (settings, history, key) = (
            _site.Settings,
            _site.History,
            _site.Pipeline(default).Customers.Then("replay")
        );
        if (
            !history.IsLog
            && history.Days.Where(day => day.Date >= _site.Start).Take(_site.Days).Sum(day => day.Total())
                > Replay.MostSpread
        )
        {
            throw new PlanningException(
                $"the week from {_site.Start:yyyy-MM-dd} has more than the "
                    + $"limit of {Replay.MostSpread:N0} customers for a replay"
            );
        }

        var replay = new Replay(
            history.Customers ?? Replay.SpreadCounts(history, forecast, key),
            forecast.Timeline,
            forecast.Open,
            settings.Forecast.HandleSeconds,
            forecast.Customers.PatienceSeconds,
            key
        );
        var mean = (_then with { Settings = settings with { Forecast = settings.Forecast with { PlainMean = true } } })
            .Predict()
            .Forecast;
        return new(
            _site.Name,
            _site.Start,
            ForecastScore.Of(forecast, history),
            ForecastScore.Of(mean, history),
            replay.WhileClosed,
            [
                .. Draft
                    .Finish(blocks)
                    .Outcomes.Zip(Draft.Staffings, (outcome, staffing) =>
                        new Delivery(outcome, replay.Against(staffing.Serving, settings.Rules.Target.WaitSeconds).Total)
                    ),
            ]
        );
    }
}
