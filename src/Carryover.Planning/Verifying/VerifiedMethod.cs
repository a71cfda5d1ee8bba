using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Statistics;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Verifying;

/// <summary>
/// From the effective-rate schedule to the cheapest that can be found to meet the target in simulation.
/// </summary>
internal static class VerifiedMethod
{
    public static Staffing Run(Forecast forecast, SiteSettings settings, StreamKey key, CancellationToken cancellation)
    {
        var rules = settings.Rules with { PatienceSeconds = forecast.Customers.PatienceSeconds };
        var effective = StaffRequirements.For(forecast, StaffingMethod.Effective, rules);

        // The start need not be proven, and staff who follow the requirements are shifts of one period each.
        var problem = settings.ShiftsFor(forecast.Timeline, forecast.Open, effective.WithShrinkage) with
        {
            SolverEffort = settings.SolverEffort / 10,
        };
        problem =
            settings.Shifts.Count > 0
                ? problem
                : problem with
                {
                    Types = [new("period", forecast.Timeline.PeriodMinutes)],
                };
        var evaluator = new ScheduleEvaluator(
            forecast,
            settings,
            problem,
            effective.EffectiveArrivals,
            new Trials(forecast, rules, key, cancellation)
        );
        bool isOneGoal = settings.Scope == TargetScope.Horizon;
        var search = new VerifiedSearch(
            evaluator,
            new Reshaping(problem, evaluator.Goals.Counted, isOneGoal, cancellation),
            rules.Shrinkage
        );
        var (found, curves) = search.From(evaluator.Try(ShiftScheduler.Solve(problem, cancellation).Shifts));
        found =
            found.Missed.Count > 0
                ? found
                : new ShiftDropping(evaluator, curves, forecast.Timeline, isOneGoal).Improve(found);

        var requirements = AsRequirements(found, evaluator.Goals.Counted, effective, rules.Shrinkage);
        var schedule = CoveredAfresh(
            found.Schedule,
            settings.ShiftsFor(forecast.Timeline, forecast.Open, requirements.WithShrinkage),
            cancellation
        );
        return new(StaffingMethod.Verified, requirements, schedule, settings.Serving(schedule))
        {
            Obstacle = Obstacle(found, problem),
        };
    }

    /// <summary>
    /// The staff that was found; and where goals are missed or no shift reaches, at least what effective rates ask for.
    /// </summary>
    private static StaffRequirements AsRequirements(
        Evaluation found,
        bool[] counted,
        StaffRequirements effective,
        double shrinkage
    )
    {
        int[] required = Array.ConvertAll(found.Schedule.OnDuty, staff => Shrinkage.Serving(staff, shrinkage));
        for (int period = 0; period < required.Length; period++)
        {
            if (!counted[period] || found.Missed.Exists(goal => goal.From <= period && period < goal.To))
            {
                required[period] = Math.Max(required[period], effective.Required[period]);
            }
        }

        return required.Max() > Limits.Staff
            ? throw new PlanningException(
                $"meeting the target needs more than the limit of {Limits.Staff:N0} staff in a period"
            )
            : effective with
            {
                Required = required,
                WithShrinkage = Array.ConvertAll(required, staff => Shrinkage.Scheduled(staff, shrinkage)),
            };
    }

    /// <summary>
    /// Solving for the staff that was found bounds what its shifts could cost, and may find cheaper ones.
    /// </summary>
    private static Schedule CoveredAfresh(Schedule found, ShiftProblem problem, CancellationToken cancellation)
    {
        if (problem.Types.Count == 0)
        {
            return ShiftScheduler.Solve(problem, cancellation);
        }

        var fresh = ShiftScheduler.Solve(
            problem with
            {
                Required = [.. problem.Required.Zip(found.OnDuty, Math.Min)],
            },
            cancellation
        );
        var best = fresh.Cost <= found.Cost + 1e-9 && fresh.Uncovered.Length == 0 ? fresh : found;
        return ScheduleCheck.Audit(
            problem,
            best.Shifts,
            Math.Max(0, Math.Round(best.Cost - (fresh.Cost * (1 - fresh.Gap)), 6))
        );
    }

    /// <summary>What stands in the way of the target, if anything does.</summary>
    private static string? Obstacle(Evaluation found, ShiftProblem problem)
    {
        if (found.Missed.Count == 0)
        {
            return null;
        }

        var timeline = problem.Timeline;
        int first = found.Missed.Min(goal => goal.From),
            day = timeline.DayAt(first * timeline.PeriodMinutes);
        var thatDay = found
            .Schedule.Shifts.Where(shift => timeline.DayAt(shift.StartMinute) == day)
            .ToLookup(shift => shift.Type, shift => shift.Count);
        List<string> usedUp =
        [
            .. problem
                .Types.Where(type => type.MaxPerDay <= thatDay[type.Name].Sum())
                .Select(type => $"'{type.Name}' (max {type.MaxPerDay})"),
        ];
        string cause =
            usedUp.Count > 0
                ? $"the daily limit of {string.Join(" and ", usedUp)} is used up; raise it, or add a shift type"
                : "customers queue behind periods that no shift can staff, "
                    + "or the target is too strict to confirm by simulation";
        return $"no schedule was found that meets the target on {timeline.StartOf(first):ddd yyyy-MM-dd}: {cause}";
    }
}
