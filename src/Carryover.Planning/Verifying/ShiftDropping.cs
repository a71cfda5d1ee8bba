using Carryover.Core.Time;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Verifying;

/// <summary>
/// Takes single people off a schedule that meets its goals, for as long as it still does. Each round tries the most
/// promising shift of every day at once, and keeps the drops that no missed goal lies near.
/// </summary>
internal sealed class ShiftDropping(
    ScheduleEvaluator evaluator,
    ResponseCurves curves,
    Timeline timeline,
    bool daysShareAGoal
)
{
    private const int MostRounds = 14,
        NearMinutes = 120;

    public Evaluation Improve(Evaluation best)
    {
        HashSet<(string, int, int)> refused = [];
        for (int round = 0; round < MostRounds; round++)
        {
            int[] onDuty = best.Schedule.OnDuty;
            List<ScheduledShift> drops =
            [
                .. best
                    .Schedule.Shifts.Where(shift =>
                        !refused.Contains(Key(shift))
                        && PeriodsOf(shift).All(period => onDuty[period] > evaluator.LeastByRule[period])
                    )
                    .GroupBy(shift => daysShareAGoal ? 0 : timeline.DayAt(shift.StartMinute))
                    .Select(day => day.MinBy(shift => Harm(shift, onDuty))!),
            ];
            if (drops.Count == 0)
            {
                break;
            }

            var tried = Without(best, drops);
            var harmless = drops.FindAll(shift =>
                !tried.Missed.Exists(goal =>
                    goal.From * timeline.PeriodMinutes < shift.EndMinute + NearMinutes
                    && shift.StartMinute - NearMinutes < goal.To * timeline.PeriodMinutes
                )
            );
            tried = harmless.Count == drops.Count || harmless.Count == 0 ? tried : Without(best, harmless);
            refused.UnionWith((tried.Beats(best) ? drops.Except(harmless) : drops).Select(Key));
            best = tried.Beats(best) ? tried : best;
        }

        return best;
    }

    private static (string, int, int) Key(ScheduledShift shift) =>
        (shift.Type, shift.StartMinute, shift.Breaks.Sum(rest => rest.StartMinute));

    private Evaluation Without(Evaluation from, List<ScheduledShift> drops) =>
        evaluator.Try(
            from.Schedule.Shifts.Select(shift => drops.Contains(shift) ? shift with { Count = shift.Count - 1 } : shift)
                .Where(shift => shift.Count > 0)
        );

    /// <summary>The periods of a shift that count towards the goals.</summary>
    private IEnumerable<int> PeriodsOf(ScheduledShift shift) =>
        Enumerable
            .Range(
                shift.StartMinute / timeline.PeriodMinutes,
                (shift.EndMinute - shift.StartMinute) / timeline.PeriodMinutes
            )
            .Where(evaluator.Goals.Counted.ElementAtOrDefault);

    /// <summary>
    /// First how many periods it would take below their own goal, then the customers that it would cost for each paid
    /// minute.
    /// </summary>
    private (int, double) Harm(ScheduledShift shift, int[] onDuty) =>
        (
            PeriodsOf(shift)
                .Count(period =>
                    onDuty[period] <= curves.Fewest(period, tally => evaluator.Goals.SlackOf(tally, period))
                ),
            PeriodsOf(shift).Sum(period => curves.Stretches(period, sums => sums.InTime.Part)[1].Slope)
                / shift.PaidMinutes
        );
}
