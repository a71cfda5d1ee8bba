using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Core.Time;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Sites;

/// <summary>Judges a staffing that a user brought, as a plan would be.</summary>
internal static class GivenPlan
{
    public static async Task<SitePlan> OnForecast(
        string site,
        Forecast forecast,
        Staffing staffing,
        SitePipeline pipeline
    )
    {
        forecast = forecast.Under(pipeline.Settings, pipeline.People);
        var tallies = await pipeline.Simulate(forecast, [staffing], new ThisThread(pipeline.Cancellation));
        return Judged(site, forecast, staffing, tallies[0], forecast.Customers.Describe(), pipeline);
    }

    public static SitePlan OnLog(
        string site,
        SiteHistory history,
        Duties duties,
        Staffing staffing,
        SitePipeline pipeline
    )
    {
        var timeline = duties.Timeline;
        var options = pipeline.Settings.Forecast;
        var log = history.Customers!;
        if (options.TimeZone is null)
        {
            // Without a zone the log was taken as written, and so is read by the staffing's own clock.
            log = Array.ConvertAll(log, customer => customer with { Utc = timeline.Clock.ToUtc(customer.Utc) });
        }

        var customers = options
            .Customers.Over(CustomerOptions.Observed(history.Days))
            .Under(pipeline.Settings, pipeline.People, timeline);
        var replay = new Replay(log, timeline, duties.Open, options.HandleSeconds, customers, pipeline.Customers);
        var tally = replay.Against(
            staffing.ForCustomers,
            pipeline.Settings.Rules.Target.WaitSeconds,
            staffing.Shrinkage,
            staffing.Schedule.Lineup
        );
        if (tally.Total.InTime.Whole == 0)
        {
            throw new PlanningException(
                $"nobody in the log ({history.From:yyyy-MM-dd} to {history.To:yyyy-MM-dd}) "
                    + $"came in the staffing's periods (from {timeline.FirstDay:yyyy-MM-dd})"
            );
        }

        if (replay.WhileClosed > 0)
        {
            staffing = staffing with
            {
                Warnings =
                [
                    .. staffing.Warnings,
                    $"{replay.WhileClosed:N0} logged customers came outside the staffing's periods and are left out",
                ],
            };
        }

        return Judged(
            site,
            WhatCame(tally, duties),
            staffing,
            tally,
            $"the logged customers; {customers.DescribeQueue()}",
            pipeline
        );
    }

    /// <summary>The days of some shifts, open while anybody is on one.</summary>
    public static Duties WhileWorked(GivenShift[] shifts, SiteSettings settings)
    {
        var first = DateOnly.FromDateTime(shifts.Min(shift => shift.Start.Time));
        int days =
            DateOnly.FromDateTime(shifts.Max(shift => shift.End.Time).AddTicks(-1)).DayNumber - first.DayNumber + 1;
        if (days > Limits.HorizonDays)
        {
            throw new PlanningException($"the shifts span more than the limit of {Limits.HorizonDays} days");
        }

        var timeline = new Timeline(
            first,
            Math.Max(1, days),
            settings.Forecast.PeriodMinutes ?? ForecastOptions.DefaultPeriodMinutes,
            settings.Forecast.TimeZone
        );
        var placed = shifts.Select(shift => new ScheduledShift(
            "",
            shift.Start.MinuteOn(timeline, 0),
            shift.End.MinuteOn(timeline, 0),
            [],
            shift.Count,
            0
        ));
        return new(timeline, Array.ConvertAll(Headcount.OnShift(placed, timeline), people => people > 0), settings);
    }

    private static Forecast WhatCame(ServiceTally tally, Duties duties)
    {
        double meanSeconds = Math.Clamp(
            (tally.Total.Busy + tally.Total.Overtime) / 1000 / tally.Total.InTime.Whole,
            0.001,
            Limits.HandleSeconds
        );
        double[] arrivals = Array.ConvertAll(tally.Periods, period =>
            Math.Min(period.InTime.Whole, Limits.ArrivalsPerPeriod)
        );
        return new(
            duties.Timeline,
            duties.Open,
            arrivals,
            Array.ConvertAll(duties.Open, isOpen => isOpen ? meanSeconds : 0)
        );
    }

    private static SitePlan Judged(
        string site,
        Forecast forecast,
        Staffing staffing,
        ServiceTally tally,
        string model,
        SitePipeline pipeline
    )
    {
        // A replayed day met its target or did not; it has no chance.
        pipeline = tally.Replicates > 1 ? pipeline : pipeline.OnAverage();
        var duties = pipeline.DutiesOn(forecast);
        var judgement = pipeline.Judge(staffing, tally, duties);
        var outcome = judgement.Outcome(model);
        var formula = pipeline.Requirements(forecast, StaffingMethod.Effective, duties);
        return new(
            site,
            forecast,
            formula,
            staffing.Schedule,
            staffing.Serving(),
            judgement.Report,
            [outcome],
            [.. staffing.Warnings, .. outcome.Verdict!.Misses]
        );
    }
}
