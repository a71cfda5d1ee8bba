using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Queueing;
using Carryover.Core.Simulation;
using Carryover.Planning.Judging;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Backtests;

/// <summary>One method in one past week.</summary>
/// <param name="Predicted">What its plan promised.</param>
/// <param name="Replayed">What it gave the customers who really came.</param>
internal sealed record Delivery(Outcome Predicted, ServiceMeasures Replayed)
{
    /// <summary>Results of earlier releases have none.</summary>
    public DeliveredDay[] Days { get; init; } = [];

    /// <summary>Of the shifts, the changes to them, and the overtime that was really worked.</summary>
    public double? Cost { get; init; }
}

/// <summary>One day of a past week that had customers.</summary>
/// <param name="Predicted">What the plan promised for it.</param>
/// <param name="Replayed">What it gave.</param>
/// <param name="ForecastArrivals">As planned for.</param>
/// <param name="Cost">As it was worked.</param>
internal sealed record DeliveredDay(
    DayVerdict Predicted,
    ServiceMeasures Replayed,
    double ForecastArrivals,
    double Cost
)
{
    public bool Meets(ServiceTarget target) =>
        target.IsMetBy(Replayed.ServiceLevel.Value, Replayed.MeanWaitSeconds, Replayed.Abandoned, Replayed.TurnedAway);
}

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
internal static class PastWeek
{
    /// <summary>Takes the site's whole history, and starts the week on its <see cref="SiteTask.Start"/>.</summary>
    public static async Task<WeekResult> Run(
        SiteTask site,
        int[] adjustAt,
        IWorkers workers,
        CancellationToken cancellation
    )
    {
        var then = site with { History = site.History.Before(site.Start) };
        double customers = site
            .History.Days.Where(day => day.Date >= site.Start && day.Date < site.Start.AddDays(site.Days))
            .Sum(day => day.Total());
        if (customers == 0 || then.History.Days.All(day => day.Total() == 0))
        {
            return new(site.Name, site.Start, default, default, 0, []);
        }

        if (!site.History.IsLog && customers > Replay.MostSpread)
        {
            throw new PlanningException(
                $"the week from {site.Start:yyyy-MM-dd} has more than the "
                    + $"limit of {Replay.MostSpread:N0} customers for a replay"
            );
        }

        var planner = await SitePlanner.Schedule(then, workers, cancellation);
        var plan = await planner.Judge(workers);
        return await workers.Compute(() => Replayed(site, plan, planner.Staffings, adjustAt, cancellation));
    }

    /// <summary>With times of day to adjust at, the site's own plan is also replayed as adjusted.</summary>
    public static WeekResult Replayed(
        SiteTask site,
        SitePlan plan,
        Staffing[] staffings,
        int[] adjustAt,
        CancellationToken cancellation
    )
    {
        var settings = site.Settings;
        var forecast = plan.Forecast;
        var key = site.Pipeline(default).Customers.Then("replay");
        var log = site.History.Customers ?? Replay.SpreadCounts(site.History, forecast, key);
        var replay = new Replay(
            log,
            forecast.Timeline,
            forecast.Open,
            settings.Forecast.HandleSeconds,
            forecast.Customers,
            key
        );
        var duties = site.Pipeline(cancellation).DutiesOn(forecast);
        List<Delivery> methods =
        [
            .. plan.Outcomes.Zip(staffings, (predicted, staffing) =>
                Delivered(predicted, staffing, staffing.LaborByDay(duties))
            ),
        ];
        if (adjustAt.Length > 0)
        {
            var own = staffings[0];
            var week = ControlledWeek.Of(site, forecast, own.Schedule, adjustAt, cancellation);
            var asWorked = plan.Outcomes[0] with
            {
                Label = "adjusted",
                ScheduledHours = own.Schedule.PaidHours + week.Added.Sum(day => day.PaidHours),
            };
            methods.Insert(
                1,
                Delivered(
                    asWorked,
                    own with
                    {
                        ForCustomers = week.ForCustomers,
                    },
                    [.. own.LaborByDay(duties).Zip(week.Added, (planned, added) => planned + added)]
                )
            );
        }

        var plainMean = site with
        {
            History = site.History.Before(site.Start),
            Settings = settings with { Forecast = settings.Forecast with { PlainMean = true } },
        };
        return new(
            site.Name,
            site.Start,
            ForecastScore.Of(forecast, site.History),
            ForecastScore.Of(plainMean.Predict().Forecast, site.History),
            replay.WhileClosed,
            [.. methods]
        );

        Delivery Delivered(Outcome predicted, Staffing staffing, Labor[] labor)
        {
            var timeline = forecast.Timeline;
            var tally = replay.Against(staffing.ForCustomers, settings.Rules.Target.WaitSeconds, staffing.Shrinkage);
            var report = ServiceReport.Of(tally, timeline, staffing.ForCustomers, staffing.Shrinkage);
            return new(predicted, report.Total)
            {
                Days = [.. predicted.Verdict!.Days.Select(Day).Where(day => day.Replayed.Arrivals > 0)],
                Cost = labor.Sum(day => day.Cost) + duties.OvertimeCost(tally, 0, timeline.Count),
            };

            DeliveredDay Day(DayVerdict promised)
            {
                int day = promised.Date.DayNumber - timeline.FirstDay.DayNumber;
                var (from, to) = timeline.PeriodsOf(day);
                return new(
                    promised,
                    report.Days[day],
                    forecast.Arrivals[from..to].Sum(),
                    labor[day].Cost + duties.OvertimeCost(tally, from, to)
                );
            }
        }
    }
}
