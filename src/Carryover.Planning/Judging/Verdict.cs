using Carryover.Core.Simulation;

namespace Carryover.Planning.Judging;

internal enum Status
{
    Ok,
    BelowTarget,
    Uncovered,
}

/// <summary>A period, by its local start, and its service level.</summary>
internal sealed record PeriodService(DateTime Start, double ServiceLevel);

/// <summary>One day of a staffing.</summary>
/// <param name="Date">The day.</param>
/// <param name="PaidHours">Of the shifts that start on it.</param>
/// <param name="Cost">Of those shifts and of its overtime.</param>
/// <param name="Service">As the mean over busy and quiet days.</param>
/// <param name="WorstPeriod">Null if nobody comes.</param>
/// <param name="Chance">That one real day meets the target; null where only one was simulated.</param>
/// <param name="Status">By the goals on this day and its periods.</param>
internal sealed record DayVerdict(
    DateOnly Date,
    double PaidHours,
    double? Cost,
    ServiceMeasures Service,
    PeriodService? WorstPeriod,
    double? Chance,
    Status Status
);

/// <summary>Whether a staffing keeps its promises.</summary>
/// <param name="Scope">Where the target has to be met.</param>
/// <param name="Floor">What each period is held to.</param>
/// <param name="Days">Those that are open or have paid hours.</param>
/// <param name="Misses">Each kind of promise that is broken, in a planner's words.</param>
internal sealed record Verdict(TargetScope Scope, double Floor, DayVerdict[] Days, string[] Misses)
{
    /// <summary>The chance with which each day has to meet the target, if one was asked for.</summary>
    public double? Confidence { get; init; }

    /// <summary>Over the days that have customers; null if none has a chance.</summary>
    public static double? MeanChance(IEnumerable<DayVerdict> days) =>
        days.Where(day => day.Service.Arrivals > 0).Average(day => day.Chance);

    public DayVerdict? WorstDay() =>
        Days.Where(day => day.Service.Arrivals > 0).MinBy(day => day.Service.ServiceLevel.Value);

    public PeriodService? WorstPeriod() =>
        Days.Select(day => day.WorstPeriod).OfType<PeriodService>().MinBy(period => period.ServiceLevel);
}
