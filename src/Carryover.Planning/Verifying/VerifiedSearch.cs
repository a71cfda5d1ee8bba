using Carryover.Core.Requirements;
using Carryover.Core.Time;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Verifying;

/// <summary>
/// Measures how service answers to staff, lets the solver reshape the shifts on that, and measures again. The number
/// of steps is fixed, so the result does not depend on the machine.
/// </summary>
internal sealed class VerifiedSearch(ScheduleEvaluator evaluator, Reshaping reshaping, double shrinkage)
{
    private const int MostRepairs = 8;

    // Days that never close are one large program, whose steps cost several times as much.
    private readonly int _freeSteps = reshaping.LongestPartMinutes > 2 * Timeline.MinutesPerDay ? 4 : 8;

    // What late steps have learnt: a level below which each period failed, and how often each shared goal was missed.
    private readonly int[] _tooFew = new int[evaluator.Load.Length],
        _misses = new int[evaluator.Goals.Shared.Length];

    /// <summary>The best schedule seen, and the curves last measured.</summary>
    public (Evaluation Best, ResponseCurves Curves) From(Evaluation start)
    {
        var (now, best) = (start, start);
        for (int step = 0; ; step++)
        {
            double reach = Math.Max(0, 1 - (step / (_freeSteps * 0.625)));
            var curves = new ResponseCurves(
                evaluator.Trials,
                now.Schedule.OnDuty,
                now.Tally,
                evaluator.Load,
                reach,
                Shrinkage.Scheduled(1, shrinkage)
            );
            var next = evaluator.Try(Reshape(now, curves, step));
            bool isSettled =
                next.Missed.Count == 0
                && (step + 1 >= _freeSteps || next.Schedule.OnDuty.AsSpan().SequenceEqual(now.Schedule.OnDuty));
            (now, best) = (next, next.Beats(best) ? next : best);
            if (isSettled || step + 1 == _freeSteps + MostRepairs)
            {
                return (best, curves);
            }
        }
    }

    /// <summary>
    /// Late in the search a level that proved too few is not tried again, and a goal that keeps being missed is aimed
    /// above. In the repairs after that, what already holds is no longer cut.
    /// </summary>
    private List<ScheduledShift> Reshape(Evaluation now, ResponseCurves curves, int step)
    {
        var goals = evaluator.Goals;
        bool isLate = step >= _freeSteps / 2,
            isRepair = step >= _freeSteps;
        int[] onDuty = now.Schedule.OnDuty,
            least = new int[onDuty.Length];
        bool[] mayBeCut = [.. onDuty.Select(_ => step < _freeSteps + (MostRepairs / 2))];
        List<RequiredGain> wanted = [];
        foreach (var (index, goal) in goals.Shared.Index())
        {
            double slack = goal.Slack(now.Tally, goals.Counted),
                customers = Enumerable.Range(goal.From, goal.To - goal.From).Sum(CustomersIn);
            int misses = _misses[index] += isLate && slack < 0 ? 1 : 0;
            double spendable = isRepair ? 0 : 0.8 / (1 + misses);
            wanted.Add(
                new(goal, slack >= 0 ? -slack * spendable : -slack + (customers * 0.001 * misses * misses), customers)
            );
            mayBeCut.AsSpan(goal.From..goal.To).Fill(!isRepair || (slack < 0 && step < _freeSteps + 2));
        }

        for (int period = 0; period < least.Length; period++)
        {
            if (isLate && goals.SlackOf(now.Tally, period) < 0)
            {
                _tooFew[period] = Math.Max(_tooFew[period], onDuty[period] + 1);
            }

            int fewest = Math.Max(
                curves.Fewest(period, tally => goals.SlackOf(tally, period)),
                Math.Max(_tooFew[period], evaluator.LeastByRule[period])
            );
            least[period] = mayBeCut[period] ? fewest : Math.Max(fewest, onDuty[period]);
        }

        return reshaping.Solve(curves, least, wanted, CustomersIn);

        double CustomersIn(int period) => goals.Counted[period] ? now.Tally.Periods[period].InTime.Whole : 0;
    }
}
