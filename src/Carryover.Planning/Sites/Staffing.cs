using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Planning.Shifts;
using Carryover.Planning.Verifying;

namespace Carryover.Planning.Sites;

/// <summary>What one method makes of a forecast.</summary>
internal sealed record Staffing(StaffingMethod Method, StaffRequirements Requirements, Schedule Schedule, int[] Serving)
{
    /// <summary>What kept a search from the target.</summary>
    public string? Obstacle { get; init; }

    /// <summary>A search draws its days from a branch of <paramref name="key"/> that no report uses.</summary>
    public static Staffing For(Forecast forecast, StaffingMethod method, SiteSettings settings, StreamKey key, CancellationToken cancellation)
    {
        using var span = Telemetry.Child("solve");
        if (method == StaffingMethod.Verified)
        {
            return VerifiedMethod.Run(forecast, settings, key.Then("search"), cancellation);
        }

        var requirements = StaffRequirements.For(forecast, method, settings.RulesFor(forecast));
        var schedule = ShiftScheduler.Solve(settings.ShiftsFor(forecast.Timeline, forecast.Open, requirements.WithShrinkage), cancellation);
        return new(method, requirements, schedule, settings.Serving(schedule));
    }

    /// <summary>The site's own method, then those that it is compared with, as they were published: on Erlang C.</summary>
    public static Staffing[] Compared(Forecast forecast, SiteSettings settings, StreamKey key, CancellationToken cancellation)
    {
        var own = settings.Method ?? StaffingMethod.Verified;
        var published = settings with { Forecast = settings.Forecast with { Customers = new() } };
        return
        [
            .. ((StaffingMethod[])[own, StaffingMethod.Effective, StaffingMethod.Traditional])
                .Where((method, index) => index == 0 || method < own)
                .Select(method => For(forecast, method, method == own ? settings : published, key, cancellation)),
        ];
    }

    public Outcome Judged(ServiceMeasures service, SiteSettings settings, CustomerModel customers) =>
        new(
            Method,
            settings.Rules.Target,
            Schedule.PaidHours,
            Schedule.Cost + (service.OvertimeHours * settings.Wage),
            settings.Shifts.Count > 0 ? Schedule.Gap : null,
            Schedule.Uncovered.Length,
            service,
            customers.Describe()
        );
}
