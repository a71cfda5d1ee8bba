using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Sites;

/// <summary>What one method makes of a forecast.</summary>
internal sealed record Staffing(StaffingMethod Method, StaffRequirements Requirements, Schedule Schedule, int[] Serving)
{
    public static Staffing For(Forecast forecast, StaffingMethod method, SiteSettings settings, CancellationToken cancellation)
    {
        using var span = Telemetry.Child("solve");
        var requirements = StaffRequirements.For(forecast, method, settings.Rules);
        var schedule = ShiftScheduler.Solve(settings.ShiftsFor(forecast.Timeline, forecast.Open, requirements.WithShrinkage), cancellation);
        return new(method, requirements, schedule, settings.Serving(schedule));
    }

    public Outcome Judged(ServiceMeasures service, SiteSettings settings) =>
        new(Method, settings.Rules.Target, Schedule.PaidHours, Schedule.Cost + (service.OvertimeHours * settings.Wage), settings.Shifts.Count > 0 ? Schedule.Gap : null, Schedule.Uncovered.Length, service);
}
