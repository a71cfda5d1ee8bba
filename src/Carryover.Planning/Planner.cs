using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Planning;

/// <summary>Plans one site by the verified method, as the command line does.</summary>
public static class Planner
{
    // A site's name goes into its random streams. This is the command line's for a history that names none.
    private const string Site = "default";

    /// <summary>Searches for cheap shifts that meet the target in simulation. It works on the calling thread.</summary>
    /// <param name="forecast">
    /// From <see cref="Predictor.Predict"/> to plan from a history, or your own, whose means are taken as certain.
    /// </param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <returns>The best plan found, also if the shifts on offer cannot meet the target.</returns>
    /// <exception cref="ArgumentException">A shift type contradicts itself or has another's name.</exception>
    /// <exception cref="PlanningException">The demand and rules allow no plan.</exception>
    public static PlanResult Plan(
        Forecast forecast,
        PlanOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(forecast);
        options ??= new();
        var timeline = forecast.Timeline;
        new ShiftProblem(timeline, forecast.Open, new int[timeline.Count], options.Shifts).Validate();
        cancellation.ThrowIfCancellationRequested();

        var noHistory = new SiteHistory(timeline.PeriodMinutes, [], IsLog: false, timeline.FirstDay, timeline.FirstDay);
        var task = new SiteTask(Site, noHistory, SettingsOf(options), timeline.FirstDay, timeline.Days, options.Seed)
        {
            GivenForecast = forecast with
            {
                Customers = forecast.Customers with { PatienceSeconds = options.Rules.PatienceSeconds },
            },
        };

        // All work is done on this thread, so the task has ended when it is returned.
        return new(SitePlanner.Plan(task, new ThisThread(cancellation), cancellation).GetAwaiter().GetResult());
    }

    private static SiteSettings SettingsOf(PlanOptions options)
    {
        if (options.Rules.PatienceSeconds is { } patience)
        {
            Require.InRange(patience, 0.001, Limits.HandleSeconds, nameof(StaffingRules.PatienceSeconds));
        }

        return SiteSettings.ForNewJobs with
        {
            Rules = options.Rules,
            Shifts = options.Shifts,
            Wage = options.Wage,
            PeriodFloor = options.PeriodFloor,
            IsFloorSet = options.PeriodFloor is not null,
            Confidence = options.Confidence,
        };
    }
}
