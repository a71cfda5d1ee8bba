using Carryover.Planning.Judging;
using static Carryover.Planning.Verifying.SearchParameters;

namespace Carryover.Planning.Verifying;

/// <summary>
/// Measures how service answers to staff, lets the solver reshape the shifts on that, and measures again.
/// </summary>
internal sealed class VerifiedSearch(ScheduleEvaluator evaluator, IReshaping reshaping)
{
    private readonly Aims _aims = evaluator.Aims;
    private readonly int _freeSteps = reshaping.IsRoundTheClock ? FreeStepsRoundTheClock : FreeSteps;

    // What has been learnt: a level below which each period failed, and how often each shared goal was missed.
    private readonly int[] _tooFew = new int[evaluator.Load.Length];
    private readonly int[] _misses = new int[evaluator.Aims.Shared.Length];

    /// <summary>
    /// The first half of the free steps, in long strides. What it returns may miss its goals a little.
    /// </summary>
    public Evaluation FindShape(Evaluation now)
    {
        for (int step = 0; step < _freeSteps / 2; step++)
        {
            now = Step(now, ReachAt(step), SurplusSpentInAStep, mayCut: _ => true);
        }

        return now;
    }

    /// <summary>
    /// From a shape that another search has found. Its strides are long, since it may lead far from that.
    /// </summary>
    public Evaluation FirstStep(Evaluation shape) => Step(shape, reach: 1, SurplusSpentInAStep, mayCut: _ => true);

    /// <summary>
    /// The second half, which learns from each miss, and then any repairs. Returns the best schedule seen.
    /// </summary>
    public Evaluation Settle(Evaluation now)
    {
        var best = now;
        for (int step = _freeSteps / 2; step < _freeSteps && !reshaping.IsExhausted; step++)
        {
            Learn(now);
            var next = Step(now, ReachAt(step), SurplusSpentInAStep, mayCut: _ => true);
            best = next.Beats(best) ? next : best;
            if (next.Holds && next.Staff.AsSpan().SequenceEqual(now.Staff))
            {
                return best;
            }

            now = next;
        }

        now = Repair(now, RepairStepsThatMayCut);
        return now.Beats(best) ? now : best;
    }

    /// <summary>One step, and then repairs if it has broken goals that held.</summary>
    public Evaluation StepAndMend(Evaluation now, double reach)
    {
        var next = Step(now, reach, SurplusSpentInAStep, mayCut: _ => true);
        return now.Holds ? Repair(next, stepsThatMayCut: 1) : next;
    }

    /// <summary>Changes only days that have a miss, until the goals hold.</summary>
    public Evaluation Repair(Evaluation now, int stepsThatMayCut)
    {
        var best = now;
        for (int step = 0; step < MostRepairSteps && !now.Holds && !reshaping.IsExhausted; step++)
        {
            Learn(now);
            var failing = step < stepsThatMayCut ? DaysWithAMiss(now) : [];
            now = Step(now, reach: 0, spendable: 0, mayCut: period => failing.Contains(DayOf(period)));
            best = now.Beats(best) ? now : best;
        }

        return best;
    }

    private double ReachAt(int step) => Math.Max(0, 1 - (step / (_freeSteps * StepsWithLongStrides)));

    private int DayOf(int period) =>
        evaluator.Problem.Timeline.DayAt(period * evaluator.Problem.Timeline.PeriodMinutes);

    private HashSet<int> DaysWithAMiss(Evaluation now) =>
        [
            .. now.Missed.SelectMany(miss =>
                Enumerable.Range(DayOf(miss.From), DayOf(miss.To - 1) - DayOf(miss.From) + 1)
            ),
        ];

    private void Learn(Evaluation now)
    {
        foreach (var (index, goal) in _aims.Shared.Index())
        {
            _misses[index] += _aims.Slack(goal, now.Tally) < 0 ? 1 : 0;
        }

        for (int period = 0; period < _tooFew.Length; period++)
        {
            if (_aims.SlackOf(period, now.Tally) < 0)
            {
                _tooFew[period] = Math.Max(_tooFew[period], now.Staff[period] + 1);
            }
        }
    }

    private Evaluation Step(Evaluation now, double reach, double spendable, Func<int, bool> mayCut)
    {
        var curves = new ResponseCurves(evaluator, now, reach);
        var least = new int[now.Staff.Length];
        for (int period = 0; period < least.Length; period++)
        {
            int fewest = Math.Max(
                curves.Fewest(period, _aims),
                Math.Max(_tooFew[period], evaluator.LeastByRule[period])
            );
            least[period] = reshaping.MayCutAnywhere || mayCut(period) ? fewest : Math.Max(fewest, now.Staff[period]);
        }

        List<RequiredGain> gains =
        [
            .. _aims.Shared.Zip(_misses, (goal, misses) => new RequiredGain(goal, GainOn(goal, misses))),
        ];
        return reshaping.Step(evaluator, now, least, curves, gains);

        double GainOn(Goal goal, int misses)
        {
            double slack = _aims.Slack(goal, now.Tally);
            return slack >= 0
                ? -slack * spendable / (1 + misses)
                : -slack + (_aims.Scale(goal, now.Tally) * AimAboveAfterAMiss * misses * misses);
        }
    }
}
