using Carryover.Core.Simulation;
using Carryover.Core.Time;
using Carryover.Planning.Judging;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Verifying;

/// <summary>
/// Moves single shifts and breaks, at no cost, from periods that are served better than the target to periods that are
/// served worse, for as long as the goals still hold.
/// </summary>
internal sealed class ServiceEvening(ScheduleEvaluator evaluator, double target)
{
    // Less than lifting one period from 3 points under the target is not worth a change.
    private const double LeastGain = 0.001;

    // A period with fewer simulated customers has too rough a share to go by.
    private const int TellingCustomers = 20;
    private const int FurthestMoveMinutes = 120;
    private const double SameCost = 1e-6;
    private const double Never = double.NegativeInfinity;

    private readonly Timeline _timeline = evaluator.Problem.Timeline;
    private readonly ILookup<(string Type, int Day), Candidate> _candidates = ShiftCandidates
        .For(evaluator.Problem)
        .ToLookup(shift => (shift.Type.Name, evaluator.Problem.Timeline.DayAt(shift.Start)));

    // Most shifts stay from round to round.
    private readonly Dictionary<(string, int, int, string), Move[]> _movesOf = [];
    private readonly HashSet<(int, int, int, int)> _refused = [];

    public Evaluation Run(Evaluation best)
    {
        for (
            int round = 0;
            round < SearchParameters.MostEveningRounds && Promising(best) is { Count: > 0 } moves;
            round++
        )
        {
            var tried = With(best, moves);
            var harmless = moves.FindAll(move =>
                !tried.HasMissNear(move.From.StartMinute, move.From.EndMinute, _timeline.PeriodMinutes)
            );
            if (harmless.Count > 0 && harmless.Count < moves.Count)
            {
                tried = With(best, harmless);
            }

            bool isBetter =
                tried.Holds
                && tried.Schedule.Cost <= best.Schedule.Cost + SameCost
                && Unevenness(tried.Tally) < Unevenness(best.Tally);
            _refused.UnionWith((isBetter ? moves.Except(harmless) : moves).Select(move => move.Key));
            best = isBetter ? tried : best;
        }

        return best;
    }

    /// <summary>The squares of the periods' shortfalls from the target, added up.</summary>
    public double Unevenness(ServiceTally tally) =>
        Enumerable.Range(0, _timeline.Count).Sum(period => Unevenness(tally, period));

    private double Unevenness(ServiceTally tally, int period)
    {
        var inTime = tally.Periods[period].InTime;
        return evaluator.Aims.Counted[period] && inTime.Whole >= TellingCustomers
            ? Math.Pow(Math.Max(0, target - inTime.Share()), 2)
            : 0;
    }

    /// <summary>
    /// The best moves that touch no period or shift twice, and together leave each shared goal some slack.
    /// </summary>
    private List<Move> Promising(Evaluation now)
    {
        if (Unevenness(now.Tally) < LeastGain)
        {
            return [];
        }

        var fewer = evaluator.WithEveryPeriodMoved(now, -1);
        var more = evaluator.WithEveryPeriodMoved(now, +1);
        var shared = evaluator.Aims.Shared;
        double[] slack = Array.ConvertAll(shared, goal => evaluator.Aims.Slack(goal, now.Tally));
        List<Move> chosen = [];
        HashSet<int> touched = [];
        var periods = Enumerable.Range(0, _timeline.Count);
        double[] gainOfLeaving = [.. periods.Select(period => CanSpareOne(period) ? GainIn(period, fewer) : Never)];
        double[] gainOfJoining = [.. periods.Select(period => GainIn(period, more))];
        var startsInUse = now.Schedule.Shifts.Select(shift => shift.StartMinute).ToHashSet();
        var gainful = now
            .Schedule.Shifts.SelectMany(shift =>
                MovesOf(shift).Where(IsWorthTrying).Select(move => move with { From = shift })
            )
            .OrderByDescending(Gain);
        foreach (var move in gainful)
        {
            if (
                touched.Overlaps(move.Leaves)
                || touched.Overlaps(move.Joins)
                || chosen.Exists(other => other.From == move.From)
            )
            {
                continue;
            }

            double[] left = [.. shared.Zip(slack, (goal, before) => before + Change(goal, move))];
            if (Array.TrueForAll(left, surplus => surplus >= 0))
            {
                chosen.Add(move);
                touched.UnionWith([.. move.Leaves, .. move.Joins]);
                slack = left;
            }
        }

        return chosen;

        bool IsWorthTrying(Move move) =>
            Gain(move) >= LeastGain
            && !_refused.Contains(move.Key)
            && (evaluator.Problem.MaxStarts is null || startsInUse.Contains(move.To.StartMinute));

        // A period's last person was not taken away in the trial, so nothing is known of that.
        bool CanSpareOne(int period) =>
            evaluator.Spare(now.Schedule, period) > 0
            && (evaluator.Load[period] < 0 || now.Staff[period] > 1)
            && evaluator.Aims.SlackOf(period, fewer) >= 0;

        double GainIn(int period, ServiceTally after) => Unevenness(now.Tally, period) - Unevenness(after, period);

        double Gain(Move move) => SumOver(move.Leaves, gainOfLeaving) + SumOver(move.Joins, gainOfJoining);

        double Change(Goal goal, Move move)
        {
            if (
                goal.To * _timeline.PeriodMinutes <= move.From.StartMinute - FurthestMoveMinutes
                || goal.From * _timeline.PeriodMinutes >= move.From.EndMinute + FurthestMoveMinutes
            )
            {
                return 0;
            }
            double In(int period, ServiceTally after) =>
                period >= goal.From && period < goal.To
                    ? goal.Surplus(after.Periods[period]) - goal.Surplus(now.Tally.Periods[period])
                    : 0;
            return move.Leaves.Sum(period => In(period, fewer)) + move.Joins.Sum(period => In(period, more));
        }
    }

    private static double SumOver(int[] periods, double[] figures)
    {
        double sum = 0;
        foreach (int period in periods)
        {
            sum += figures[period];
        }

        return sum;
    }

    private Move[] MovesOf(ScheduledShift shift)
    {
        var key = (shift.Type, shift.StartMinute, shift.EndMinute, string.Join(' ', shift.Breaks));
        if (!_movesOf.TryGetValue(key, out var moves))
        {
            int[] periods = [.. Headcount.PeriodsOf(shift, _timeline)];
            _movesOf[key] = moves = [
                .. OtherStarts(shift).Concat(OtherBreaks(shift)).Select(other => To(other, periods)),
            ];
        }

        return moves;

        Move To(ScheduledShift other, int[] periods)
        {
            int[] others = [.. Headcount.PeriodsOf(other, _timeline)];
            return new(
                shift,
                other with
                {
                    Count = 1,
                },
                Array.FindAll(periods, period => !others.Contains(period)),
                Array.FindAll(others, period => !periods.Contains(period))
            );
        }
    }

    private IEnumerable<ScheduledShift> OtherStarts(ScheduledShift shift)
    {
        foreach (var (_, start, end) in _candidates[(shift.Type, _timeline.DayAt(shift.StartMinute))])
        {
            int later = start - shift.StartMinute;
            if (later != 0 && Math.Abs(later) <= FurthestMoveMinutes && end - shift.EndMinute == later)
            {
                yield return shift with
                {
                    StartMinute = start,
                    EndMinute = end,
                    Breaks = Array.ConvertAll(shift.Breaks, rest => Later(rest, later)),
                };
            }
        }
    }

    private IEnumerable<ScheduledShift> OtherBreaks(ScheduledShift shift)
    {
        var type = evaluator.Problem.Types.First(type => type.Name == shift.Type);
        int steps = Math.Max(1, FurthestMoveMinutes / _timeline.PeriodMinutes);
        foreach (var (index, rest) in shift.Breaks.Index())
        {
            foreach (int step in Enumerable.Range(-steps, (2 * steps) + 1).Where(step => step != 0))
            {
                var other = shift with { Breaks = [.. shift.Breaks] };
                other.Breaks[index] = Later(rest, step * _timeline.PeriodMinutes);
                if (!ScheduleCheck.BrokenRules(other, type, _timeline).Any())
                {
                    yield return other;
                }
            }
        }
    }

    private static ScheduledBreak Later(ScheduledBreak rest, int minutes) =>
        new(rest.StartMinute + minutes, rest.EndMinute + minutes);

    private Evaluation With(Evaluation from, List<Move> moves)
    {
        var staying = from.Schedule.Shifts.Select(shift =>
            shift with
            {
                Count = shift.Count - moves.Count(move => move.From == shift),
            }
        );
        var alike = staying
            .Concat(moves.Select(move => move.To))
            .Where(shift => shift.Count > 0)
            .GroupBy(shift => (shift.Type, shift.StartMinute, string.Join(' ', shift.Breaks)));
        return evaluator.Try(alike.Select(same => same.First() with { Count = same.Sum(shift => shift.Count) }));
    }

    /// <summary>One person's change of shift, with the periods that lose and that gain them.</summary>
    private sealed record Move(ScheduledShift From, ScheduledShift To, int[] Leaves, int[] Joins)
    {
        public (int, int, int, int) Key =>
            (From.StartMinute, From.EndMinute, To.StartMinute, To.Breaks.Sum(rest => rest.StartMinute));
    }
}
