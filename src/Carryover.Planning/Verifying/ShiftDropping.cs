using Carryover.Core.Time;
using Carryover.Planning.Judging;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Verifying;

/// <summary>
/// Takes single people off a schedule that meets its goals, for as long as it still does. Each round tries the most
/// promising shift of every day at once, and keeps the drops that no missed goal lies near.
/// </summary>
internal sealed class ShiftDropping(ScheduleEvaluator evaluator, Evaluation start, IReadOnlyList<ScheduledShift> toKeep)
{
    // The curves overstate a loss, since they take a person from all periods at once, but not by this much.
    private const double LossOverSlackWorthTrying = 2;

    private readonly Timeline _timeline = evaluator.Problem.Timeline;
    private readonly ResponseCurves _curves = new(evaluator, start, reach: 0);
    private readonly bool _daysShareAGoal = evaluator.Aims.Shared.Any(goal => goal.Scope == TargetScope.Horizon);
    private readonly ILookup<(int, int), int> _kept = toKeep.ToLookup(
        shift => (shift.StartMinute, shift.EndMinute),
        shift => shift.Count
    );
    private readonly HashSet<(string, int, int)> _refused = [];
    private readonly int?[] _fewest = new int?[start.Staff.Length];

    public Evaluation Run()
    {
        var best = start;
        for (
            int round = 0;
            round < SearchParameters.MostDroppingRounds && Promising(best) is { Count: > 0 } drops;
            round++
        )
        {
            var tried = Without(best, drops);
            var harmless = drops.FindAll(shift =>
                !tried.HasMissNear(shift.StartMinute, shift.EndMinute, _timeline.PeriodMinutes)
            );
            if (harmless.Count > 0 && harmless.Count < drops.Count)
            {
                tried = Without(best, harmless);
            }

            bool isBetter = tried.Beats(best);
            _refused.UnionWith((isBetter ? drops.Except(harmless) : drops).Select(Key));
            best = isBetter ? tried : best;
        }

        return best;
    }

    private static (string, int, int) Key(ScheduledShift shift) =>
        (shift.Type, shift.StartMinute, shift.Breaks.Sum(rest => rest.StartMinute));

    private List<ScheduledShift> Promising(Evaluation now)
    {
        var shifts = now.Schedule.Shifts;
        var ofItsType = shifts.ToLookup(
            shift => (shift.Type, _timeline.DayAt(shift.StartMinute)),
            shift => shift.Count
        );
        var atItsTimes = shifts.ToLookup(shift => (shift.StartMinute, shift.EndMinute), shift => shift.Count);
        var slack = evaluator.Aims.Shared.Select(goal => (goal, evaluator.Aims.Slack(goal, now.Tally))).ToList();
        var byDay = shifts
            .Where(MayGo)
            .Select(shift => (Shift: shift, Harm: Harm(shift, now.Staff, slack)))
            .Where(drop => !drop.Harm.IsSureToMiss)
            .GroupBy(drop => _daysShareAGoal ? 0 : _timeline.DayAt(drop.Shift.StartMinute));
        return [.. byDay.Select(day => day.MinBy(drop => (drop.Harm.Periods, drop.Harm.LossPerMinute)).Shift)];

        bool MayGo(ScheduledShift shift)
        {
            var times = (shift.StartMinute, shift.EndMinute);
            int minimum = evaluator.Problem.Types.First(type => type.Name == shift.Type).MinPerDay;
            return !_refused.Contains(Key(shift))
                && atItsTimes[times].Sum() > _kept[times].Sum()
                && ofItsType[(shift.Type, _timeline.DayAt(shift.StartMinute))].Sum() > minimum
                && Headcount.PeriodsOf(shift, _timeline).All(period => evaluator.Spare(now.Schedule, period) > 0);
        }
    }

    private Evaluation Without(Evaluation from, List<ScheduledShift> drops)
    {
        var left = from.Schedule.Shifts.Select(shift =>
            drops.Contains(shift) ? shift with { Count = shift.Count - 1 } : shift
        );
        return evaluator.Try(left.Where(shift => shift.Count > 0));
    }

    private DropHarm Harm(ScheduledShift shift, int[] staff, List<(Goal Goal, double Slack)> shared)
    {
        var periods = Headcount
            .PeriodsOf(shift, _timeline)
            .Where(period => evaluator.Aims.Counted[period] && staff[period] > 0)
            .ToList();
        return new(
            periods.Count(period => staff[period] <= (_fewest[period] ??= _curves.Fewest(period, evaluator.Aims))),
            periods.Sum(period => _curves.LossOfOne(period, sums => sums.InTime.Part)) / shift.PaidMinutes,
            shared.Exists(entry => LossTo(entry.Goal, periods) > LossOverSlackWorthTrying * Math.Max(0, entry.Slack))
        );
    }

    private double LossTo(Goal goal, List<int> periods)
    {
        double loss = 0;
        foreach (int period in periods)
        {
            loss += period >= goal.From && period < goal.To ? _curves.LossOfOne(period, goal.Surplus) : 0;
        }

        return loss;
    }

    /// <param name="Periods">Those that it would take below their own goal.</param>
    /// <param name="LossPerMinute">The customers served in time that it would cost, for each paid minute.</param>
    /// <param name="IsSureToMiss">A shared goal has far too little to spare for it.</param>
    private readonly record struct DropHarm(int Periods, double LossPerMinute, bool IsSureToMiss);
}
