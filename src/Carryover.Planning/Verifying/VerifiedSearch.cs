using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Verifying;

/// <summary>
/// Looks for the cheapest schedule that meets the target in simulation. From the effective-rate schedule it measures
/// how service answers to staff, lets the solver reshape the shifts on that, and measures again; then it drops single
/// shifts while the goals hold. The number of steps is fixed, so the result does not depend on the machine.
/// </summary>
internal sealed class VerifiedSearch
{
    private const int MostRepairs = 8, MostDropRounds = 14;

    private readonly Forecast _forecast;
    private readonly SiteSettings _settings;
    private readonly ShiftProblem _problem;
    private readonly Trials _trials;
    private readonly Goals _goals;
    private readonly Reshaping _reshaping;
    private readonly double[] _load;
    private readonly int[] _byRule;
    private readonly Tried _start;

    private sealed record Tried(Schedule Schedule, ServiceTally Tally, List<(int From, int To, double Shortfall)> Missed, double Cost)
    {
        public (double, double) Rank => (Missed.Sum(goal => goal.Shortfall), Cost);
    }

    private VerifiedSearch(Forecast forecast, SiteSettings settings, StaffRequirements effective, StreamKey key, CancellationToken cancellation)
    {
        var rules = settings.Rules;
        (_forecast, _settings, _trials) = (forecast, settings, new Trials(forecast, rules, key, cancellation));

        // Staff who follow the requirements are shifts of one period each.
        var problem = settings.ShiftsFor(forecast.Timeline, forecast.Open, effective.WithShrinkage) with { SolverEffort = settings.SolverEffort / 10 };
        _problem = settings.Shifts.Count > 0 ? problem : problem with { Types = [new("period", forecast.Timeline.PeriodMinutes)] };
        var first = ShiftScheduler.Solve(_problem, cancellation);
        bool[] reachable = CoverPart.Reachable(_problem);
        _goals = new Goals(forecast, settings, [.. forecast.Open.Zip(reachable, (open, reached) => open && reached)]);
        _reshaping = new Reshaping(_problem, _goals.Counted, asOnePart: settings.Scope == TargetScope.Horizon, cancellation);
        double[] work = [.. effective.EffectiveArrivals.Zip(forecast.HandleSeconds, (arrivals, handle) => arrivals * handle / forecast.Timeline.PeriodSeconds)];
        _load = [.. work.Zip(forecast.Open, (busy, open) => open ? busy / (1 - rules.Shrinkage) : -1)];
        _byRule = [.. work.Zip(forecast.Open, (busy, open) =>
            open ? Shrinkage.Scheduled(Math.Max(rules.MinStaff, rules.MaxOccupancy < 1 ? (int)Math.Ceiling(busy / rules.MaxOccupancy) : 0), rules.Shrinkage) : 0)];
        _start = Try(first.Shifts);
    }

    // Days that never close are one large program, whose steps cost several times as much.
    private int FreeSteps => _reshaping.LongestPartMinutes > 2 * Core.Time.Timeline.MinutesPerDay ? 4 : 8;

    public static Staffing Run(Forecast forecast, SiteSettings settings, StreamKey key, CancellationToken cancellation)
    {
        var effective = StaffRequirements.For(forecast, StaffingMethod.Effective, settings.Rules with { PatienceSeconds = forecast.Customers.PatienceSeconds });
        var search = new VerifiedSearch(forecast, settings, effective, key, cancellation);
        var found = search.Search();

        // What was found becomes the requirement, and where the goals are missed, what would have been needed.
        int[] needed = [.. found.Schedule.OnDuty.Select((staff, period) => search._goals.Counted[period] && !found.Missed.Exists(goal => goal.From <= period && period < goal.To)
            ? staff : Math.Max(staff, effective.WithShrinkage[period]))];
        int[] required = Array.ConvertAll(needed, staff => Shrinkage.Serving(staff, settings.Rules.Shrinkage));
        if (required.Max() > Limits.Staff)
        {
            throw new PlanningException($"meeting the target needs more than the limit of {Limits.Staff:N0} staff in a period");
        }

        var requirements = effective with { Required = required, WithShrinkage = Array.ConvertAll(required, staff => Shrinkage.Scheduled(staff, settings.Rules.Shrinkage)) };
        var problem = settings.ShiftsFor(forecast.Timeline, forecast.Open, requirements.WithShrinkage);
        var schedule = ShiftScheduler.Solve(settings.Shifts.Count > 0 ? problem with { Required = [.. problem.Required.Zip(found.Schedule.OnDuty, Math.Min)] } : problem, cancellation);
        if (settings.Shifts.Count > 0)
        {
            // Covering it afresh proves the shifts cheapest for that staffing, and may find fewer of them.
            var best = schedule.Cost <= found.Schedule.Cost + 1e-9 && schedule.Uncovered.Length == 0 ? schedule : found.Schedule;
            schedule = ScheduleCheck.Audit(problem, best.Shifts, Math.Max(0, Math.Round(best.Cost - (schedule.Cost * (1 - schedule.Gap)), 6)));
        }

        return new(StaffingMethod.Verified, requirements, schedule, settings.Serving(schedule)) { Obstacle = search.Obstacle(found) };
    }

    private Tried Search()
    {
        var (now, best) = (_start, _start);
        var tooFew = new int[_load.Length];
        var misses = new int[_goals.Shared.Length];
        ResponseCurves curves = null!;
        for (int step = 0; step < FreeSteps || (now.Missed.Count > 0 && step < FreeSteps + MostRepairs); step++)
        {
            curves = new ResponseCurves(_trials, now.Schedule.OnDuty, now.Tally, _load, Math.Max(0, 1 - (step / (FreeSteps * 0.625))), Shrinkage.Scheduled(1, _settings.Rules.Shrinkage));
            var next = Try(Reshape(now, curves, step, tooFew, misses));
            bool isSettled = next.Missed.Count == 0 && next.Schedule.OnDuty.AsSpan().SequenceEqual(now.Schedule.OnDuty);
            (now, best) = (next, next.Rank.CompareTo(best.Rank) < 0 ? next : best);
            if (isSettled)
            {
                break;
            }
        }

        return best.Missed.Count > 0 ? best : DropShifts(best, curves);
    }

    /// <summary>
    /// Late in the search a level that proved too few is not tried again, and a goal that keeps being missed is aimed
    /// above. In the repairs after that, what already holds is no longer cut.
    /// </summary>
    private List<ScheduledShift> Reshape(Tried now, ResponseCurves curves, int step, int[] tooFew, int[] misses)
    {
        bool isLate = step >= FreeSteps / 2, isRepair = step >= FreeSteps;
        int[] onDuty = now.Schedule.OnDuty, least = new int[onDuty.Length];
        bool[] mayBeCut = [.. onDuty.Select(_ => !isRepair)];
        List<Wanted> wanted = [];
        foreach (var (index, goal) in _goals.Shared.Index())
        {
            double slack = goal.Slack(now.Tally, _goals.Counted), customers = Enumerable.Range(goal.From, goal.To - goal.From).Sum(CustomersIn);
            misses[index] += isLate && slack < 0 ? 1 : 0;
            wanted.Add(new(goal, slack >= 0 ? -slack * (isRepair ? 0 : 0.8 / (1 + misses[index])) : -slack + (customers * 0.001 * misses[index] * misses[index]), customers));
            mayBeCut.AsSpan(goal.From..goal.To).Fill(!isRepair || (slack < 0 && step < FreeSteps + 2));
        }

        for (int period = 0; period < least.Length; period++)
        {
            tooFew[period] = isLate && _goals.SlackOf(now.Tally, period) < 0 ? Math.Max(tooFew[period], onDuty[period] + 1) : tooFew[period];
            int fewest = Math.Max(curves.Fewest(period, tally => _goals.SlackOf(tally, period)), Math.Max(tooFew[period], _byRule[period]));
            least[period] = mayBeCut[period] || (_goals.Shared.Length == 0 && step < FreeSteps + (MostRepairs / 2)) ? fewest : Math.Max(fewest, onDuty[period]);
        }

        return _reshaping.Solve(curves, least, wanted, CustomersIn);

        double CustomersIn(int period) => _goals.Counted[period] ? now.Tally.Periods[period].InTime.Whole : 0;
    }

    /// <summary>Each round tries the most promising shift of every day at once, and keeps the drops that no missed goal lies near.</summary>
    private Tried DropShifts(Tried best, ResponseCurves curves)
    {
        HashSet<(string, int, int)> refused = [];
        int minutes = _forecast.Timeline.PeriodMinutes;
        for (int round = 0; round < MostDropRounds; round++)
        {
            List<ScheduledShift> drops = [.. best.Schedule.Shifts.Where(shift => !refused.Contains(Key(shift)) && PeriodsOf(shift).All(period => best.Schedule.OnDuty[period] > _byRule[period] || !_forecast.Open[period]))
                .GroupBy(shift => _settings.Scope == TargetScope.Horizon ? 0 : _forecast.Timeline.DayAt(shift.StartMinute)).Select(day => day.MinBy(Harm)!)];
            if (drops.Count == 0)
            {
                break;
            }

            var tried = Without(drops);
            var harmless = drops.FindAll(shift => !tried.Missed.Exists(goal => goal.From * minutes < shift.EndMinute + 120 && shift.StartMinute - 120 < goal.To * minutes));
            tried = harmless.Count == drops.Count || harmless.Count == 0 ? tried : Without(harmless);
            bool isBetter = tried.Rank.CompareTo(best.Rank) < 0;
            refused.UnionWith((isBetter ? drops.Except(harmless) : drops).Select(Key));
            best = isBetter ? tried : best;
        }

        return best;

        Tried Without(List<ScheduledShift> drops) => Try(best.Schedule.Shifts.Select(shift => drops.Contains(shift) ? shift with { Count = shift.Count - 1 } : shift).Where(shift => shift.Count > 0));

        IEnumerable<int> PeriodsOf(ScheduledShift shift) => Enumerable.Range(0, (shift.EndMinute - shift.StartMinute) / minutes).Select(period => period + (shift.StartMinute / minutes))
            .Where(period => period >= 0 && period < _load.Length);

        // First by how many periods it would take below their own goal, then by the customers that it would cost for each paid minute.
        (int, double) Harm(ScheduledShift shift) => (
            PeriodsOf(shift).Count(period => _goals.Counted[period] && best.Schedule.OnDuty[period] <= curves.Fewest(period, tally => _goals.SlackOf(tally, period))),
            PeriodsOf(shift).Sum(period => curves.Stretches(period, sums => sums.InTime.Part)[1].Slope) / shift.PaidMinutes);

        static (string, int, int) Key(ScheduledShift shift) => (shift.Type, shift.StartMinute, shift.Breaks.Sum(rest => rest.StartMinute));
    }

    private Tried Try(IEnumerable<ScheduledShift> shifts)
    {
        var schedule = ScheduleCheck.Audit(_problem, shifts, possibleSaving: 0);
        var tally = _trials.With(schedule.OnDuty);
        var missed = _goals.Missed(tally);
        missed.AddRange(Enumerable.Range(0, _byRule.Length).Where(period => _goals.Counted[period] && schedule.OnDuty[period] < _byRule[period]).Select(period => (period, period + 1, (double)tally.Replicates)));
        return new(schedule, tally, missed, schedule.Cost + (tally.Total.Overtime / 3_600_000 / tally.Replicates * _settings.Wage));
    }

    /// <summary>What stands in the way of the target, if anything does.</summary>
    private string? Obstacle(Tried found)
    {
        if (found.Missed.Count == 0)
        {
            return null;
        }

        var timeline = _forecast.Timeline;
        int first = found.Missed.Min(goal => goal.From), day = timeline.DayAt(first * timeline.PeriodMinutes);
        List<string> usedUp = [.. _problem.Types.Where(type => type.MaxPerDay <= found.Schedule.Shifts.Where(shift => shift.Type == type.Name && timeline.DayAt(shift.StartMinute) == day).Sum(shift => shift.Count))
            .Select(type => $"'{type.Name}' (max {type.MaxPerDay})")];
        return $"no schedule was found that meets the target on {timeline.StartOf(first):ddd yyyy-MM-dd}: " + (usedUp.Count > 0
            ? $"the daily limit of {string.Join(" and ", usedUp)} is used up; raise it, or add a shift type"
            : "customers queue behind periods that no shift can staff, or the target is too strict to confirm by simulation");
    }
}
