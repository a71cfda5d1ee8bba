using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Core.Time;
using Carryover.Planning.Shifts;
using Carryover.Planning.Verifying;

namespace Carryover.Planning.Sites;

/// <summary>What a staffing costs before overtime, and how well its shifts cover the requirements.</summary>
internal sealed record Labor(double PaidHours, double Cost, double? Gap = null, int UncoveredPeriods = 0);

/// <summary>
/// The steps from a forecast to a verdict, for one site. Plans, backtests, experiments and the step commands all go
/// through here, so they cannot disagree on a price or a verdict.
/// </summary>
/// <param name="Settings">The site's.</param>
/// <param name="Customers">Names the site's random streams.</param>
/// <param name="Cancellation">Stops a search.</param>
internal sealed record SitePipeline(SiteSettings Settings, StreamKey Customers, CancellationToken Cancellation)
{
    public static SitePipeline For(string site, SiteSettings settings, long seed, CancellationToken cancellation) =>
        new(settings, StreamKey.Of(seed).Then(site), cancellation);

    /// <summary>The verified method needs the shifts to find its requirements; the others are formulas.</summary>
    public StaffRequirements Requirements(Forecast forecast, StaffingMethod method) =>
        method == StaffingMethod.Verified
            ? Staff(forecast, method).Requirements
            : StaffRequirements.For(forecast, method, Settings.RulesFor(forecast));

    public Schedule Cover(Timeline timeline, bool[] open, int[] required) =>
        ShiftScheduler.Solve(Settings.ShiftsFor(timeline, open, required), Cancellation);

    /// <summary>Requirements and shifts together.</summary>
    public Staffing Staff(Forecast forecast, StaffingMethod method)
    {
        using var span = Telemetry.Child("solve");
        if (method == StaffingMethod.Verified)
        {
            // A search draws its days from a branch that no report uses.
            return VerifiedMethod.Run(forecast, Settings, Customers.Then("search"), Cancellation);
        }

        var requirements = Requirements(forecast, method);
        var schedule = Cover(forecast.Timeline, forecast.Open, requirements.WithShrinkage);
        return new(method, requirements, schedule, Settings.Serving(schedule));
    }

    /// <summary>The site's own method, then those that it is compared with, as published: on Erlang C.</summary>
    public Staffing[] StaffAndCompare(Forecast forecast)
    {
        var own = Settings.Method ?? StaffingMethod.Verified;
        var published = this with
        {
            Settings = Settings with { Forecast = Settings.Forecast with { Customers = new() } },
        };
        StaffingMethod[] formulas = [StaffingMethod.Effective, StaffingMethod.Traditional];
        return
        [
            Staff(forecast, own),
            .. formulas.Where(method => method < own).Select(method => published.Staff(forecast, method)),
        ];
    }

    public SimulationBlock[] Simulation(Forecast forecast, int[][] staffings, int? replicates) =>
        SimulationBlock.Split(forecast, staffings, Settings.Rules.Target.WaitSeconds, Customers, replicates);

    public Outcome Assess(Staffing staffing, ServiceMeasures service, string model)
    {
        var schedule = staffing.Schedule;
        double? gap = Settings.Shifts.Count > 0 ? schedule.Gap : null;
        return Assess(
            staffing.Method,
            new(schedule.PaidHours, schedule.Cost, gap, schedule.Uncovered.Length),
            service,
            model
        );
    }

    public Outcome Assess(StaffingMethod? method, Labor labor, ServiceMeasures service, string model) =>
        new(
            method,
            Settings.Rules.Target,
            labor.PaidHours,
            labor.Cost + (service.OvertimeHours * Settings.Wage),
            labor.Gap,
            labor.UncoveredPeriods,
            service,
            model
        );
}
