using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Planning.Judging;
using Carryover.Planning.Rosters;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Sites;

/// <summary>The schedule that a site works today, simulated on the same customers as its plan.</summary>
/// <param name="Outcome">Its line of the summary.</param>
/// <param name="ForCustomers">On duty in each period, off break and not on a task.</param>
/// <param name="ServiceLevels">Of each period.</param>
internal sealed record CurrentSchedule(Outcome Outcome, int[] ForCustomers, double[] ServiceLevels);

/// <summary>A finished plan, or a given staffing that has been judged.</summary>
/// <param name="Name">The site.</param>
/// <param name="Forecast">Its demand.</param>
/// <param name="Requirements">What the shifts cover.</param>
/// <param name="Schedule">The shifts.</param>
/// <param name="Serving">In each period, on average and to the nearest person.</param>
/// <param name="Service">As simulated.</param>
/// <param name="Outcomes">The plan's own, then those of the methods that it is compared with.</param>
/// <param name="Warnings">What a planner should check.</param>
internal sealed record SitePlan(
    string Name,
    Forecast Forecast,
    StaffRequirements Requirements,
    Schedule Schedule,
    int[] Serving,
    ServiceReport Service,
    Outcome[] Outcomes,
    string[] Warnings
)
{
    // Results that release 0.1 stored have none of these.

    /// <summary>Who is on duty in each period, and what that costs.</summary>
    public PeriodLabor? Labor { get; init; }

    /// <summary>The people on duty that the schedule had to provide, tasks included.</summary>
    public int[]? ToCover { get; init; }

    /// <summary>What the effective-rate formula asks for, where the requirements are not a formula's.</summary>
    public int[]? FormulaRequired { get; init; }

    public CurrentSchedule? Current { get; init; }

    /// <summary>Who works the shifts, at a site with people.</summary>
    public Roster? Roster { get; init; }

    /// <summary>The lines of the summary: the plan, the other methods, and the current schedule.</summary>
    public Outcome[] AllOutcomes() => Current is null ? Outcomes : [.. Outcomes, Current.Outcome];

    public DayVerdict[] Days() => Outcomes[0].Verdict?.Days ?? [.. DaysWithoutVerdict()];

    private IEnumerable<DayVerdict> DaysWithoutVerdict()
    {
        var timeline = Forecast.Timeline;
        var shifts = Schedule.Shifts.ToLookup(shift => Math.Max(0, timeline.DayAt(shift.StartMinute)));
        foreach (var (day, service) in Service.Days.Index().Where(day => day.Item.Arrivals > 0))
        {
            var (from, to) = timeline.PeriodsOf(day);
            double minutes =
                shifts.Count > 0
                    ? shifts[day].Sum(shift => shift.Count * shift.PaidMinutes)
                    : Schedule.OnDuty[from..to].Sum() * timeline.PeriodMinutes;
            var status = service.ServiceLevel.High >= Outcomes[0].Target.Share ? Status.Ok : Status.BelowTarget;
            yield return new(
                timeline.FirstDay.AddDays(day),
                minutes / 60,
                Cost: null,
                service,
                WorstPeriod: null,
                Chance: null,
                status
            );
        }
    }
}
