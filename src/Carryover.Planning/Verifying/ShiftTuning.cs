using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Verifying;

/// <summary>
/// Adds and drops single people by what their service is worth, where the solver's rounding has left something to gain.
/// </summary>
internal sealed class ShiftTuning(ScheduleEvaluator evaluator)
{
    private const int MostRounds = 4;

    // The curves err on the safe side, so a change is tried even if they say that it loses this share of its cost.
    private const double LossWorthTrying = 0.15;

    private readonly ShiftProblem _problem = evaluator.Problem;
    private readonly HashSet<(int, int, int)> _refused = [];

    /// <summary>Each round tries every day's most promising change at once, and keeps those that paid.</summary>
    public Evaluation Improved(Evaluation best)
    {
        for (int round = 0; round < MostRounds && Promising(best) is { Count: > 0 } changes; round++)
        {
            var tried = With(best, changes);
            var paying = changes.FindAll(change => Pays(change, best, tried));
            if (paying.Count > 0 && paying.Count < changes.Count)
            {
                tried = With(best, paying);
            }

            bool isBetter = tried.Beats(best);
            _refused.UnionWith((isBetter ? changes.Except(paying) : changes).Select(change => change.Key));
            best = isBetter ? tried : best;
        }

        return best;
    }

    /// <summary>Adds the shifts that are worth most for what they use, for as long as there is room.</summary>
    /// <param name="now">The present staffing.</param>
    /// <param name="room">What may be used.</param>
    /// <param name="useOf">What some labor uses of it.</param>
    /// <param name="paysItsWay">Whether a shift must also be worth its cost.</param>
    public Evaluation Filled(Evaluation now, double room, Func<Labor, double> useOf, bool paysItsWay)
    {
        var worth = WorthByPeriod(now);
        int[] staff = [.. now.Staff];
        var offers = Additions(now.Schedule);
        List<Change> added = [];
        while (true)
        {
            offers.RemoveAll(offer => useOf(offer.Labor) > room);
            var best = offers.MaxBy(offer => Gain(offer) / Math.Max(double.Epsilon, useOf(offer.Labor)));
            if (best is null || Gain(best) <= 0)
            {
                return added.Count == 0 ? now : With(now, added);
            }

            added.Add(best);
            room -= useOf(best.Labor);
            Array.ForEach(best.Periods, period => staff[period]++);
            if (IsAtItsMost(best.Shift, now.Schedule.Shifts.Concat(added.Select(change => change.Shift))))
            {
                offers.RemoveAll(offer => KindOf(offer.Shift) == KindOf(best.Shift));
            }
        }

        double Gain(Change offer) =>
            offer.Periods.Sum(period => Slope(worth[period], staff[period])) - (paysItsWay ? offer.Labor.Cost : 0);
    }

    /// <summary>What the person after so many adds; nothing beyond what was measured.</summary>
    private static double Slope(Stretch[] stretches, int staff) =>
        Array.Find(stretches, stretch => stretch.From <= staff && staff < stretch.To).Slope;

    private Stretch[][] WorthByPeriod(Evaluation now) => WorthByPeriod(new ResponseCurves(evaluator, now, reach: 0));

    private Stretch[][] WorthByPeriod(ResponseCurves curves) =>
        [.. Enumerable.Range(0, _problem.Open.Length).Select(period => evaluator.WorthOfStaff(curves, period))];

    private List<Change> Promising(Evaluation now)
    {
        var curves = new ResponseCurves(evaluator, now, reach: 0);
        var worth = WorthByPeriod(curves);
        var drops = now
            .Schedule.Shifts.Zip(now.Schedule.CostEach, (shift, cost) => ChangeOf(shift, -1, cost))
            .Where(MayGo);
        return
        [
            .. drops
                .Concat(Additions(now.Schedule))
                .Where(change => !_refused.Contains(change.Key))
                .Select(change => (Change: change, Gain: Gain(change)))
                .Where(entry => entry.Gain > -LossWorthTrying * entry.Change.Labor.Cost)
                .GroupBy(entry => DayOf(entry.Change.Shift))
                .Select(day => day.MaxBy(entry => entry.Gain).Change),
        ];

        double Gain(Change change) =>
            change.People
            * (
                change.Periods.Sum(period => Slope(worth[period], now.Staff[period] + Math.Min(0, change.People)))
                - change.Labor.Cost
            );

        bool MayGo(Change drop) =>
            CountOfKind(drop.Shift, now.Schedule.Shifts) > TypeOf(drop.Shift).MinPerDay
            && Array.TrueForAll(drop.Periods, period =>
                evaluator.Spare(now.Schedule, period) > 0
                && (evaluator.Load[period] < 0 || now.Staff[period] > curves.Fewest(period, evaluator.Aims))
            );
    }

    /// <summary>One more on a shift that is worked, or on any that has no break to place.</summary>
    private List<Change> Additions(Schedule schedule)
    {
        var starts = schedule.Shifts.Select(shift => shift.StartMinute).ToHashSet();
        var plain = ShiftCandidates
            .For(_problem)
            .Where(shift =>
                shift.Type.Breaks.Count == 0 && (_problem.MaxStarts is null || starts.Contains(shift.Start))
            )
            .Select(shift => new ScheduledShift(
                shift.Type.Name,
                shift.Start,
                shift.End,
                [],
                1,
                shift.End - shift.Start
            ));
        var full = schedule
            .Shifts.DistinctBy(KindOf)
            .Where(shift => IsAtItsMost(shift, schedule.Shifts))
            .Select(KindOf)
            .ToHashSet();
        return
        [
            .. schedule
                .Shifts.Where(shift => shift.Breaks.Length > 0)
                .Concat(plain)
                .Where(shift => !full.Contains(KindOf(shift)))
                .Select(shift => ChangeOf(shift, +1, CostOf(shift))),
        ];
    }

    private double CostOf(ScheduledShift shift) => _problem.Pay.CostOf(shift, TypeOf(shift), _problem.Wage);

    private Change ChangeOf(ScheduledShift shift, int people, double cost) =>
        new(
            shift with
            {
                Count = people,
            },
            [.. Headcount.PeriodsOf(shift, _problem.Timeline)],
            new(shift.PaidMinutes / 60.0, cost)
        );

    private bool Pays(Change change, Evaluation before, Evaluation after)
    {
        var shift = change.Shift;
        int length = _problem.Timeline.PeriodMinutes;
        int from = Math.Max(0, shift.StartMinute - SearchParameters.NearMinutes) / length;
        int to = Math.Min(before.Staff.Length, (shift.EndMinute + SearchParameters.NearMinutes) / length);
        double gain = Enumerable
            .Range(from, to - from)
            .Sum(period => evaluator.WorthIn(period, after.Tally) - evaluator.WorthIn(period, before.Tally));
        return gain > change.People * change.Labor.Cost
            && !after.HasMissNear(shift.StartMinute, shift.EndMinute, length);
    }

    private Evaluation With(Evaluation from, List<Change> changes) =>
        evaluator.Try(
            from.Schedule.Shifts.Concat(changes.Select(change => change.Shift))
                .GroupBy(shift => shift.Pattern())
                .Select(same => same.First() with { Count = same.Sum(shift => shift.Count) })
                .Where(shift => shift.Count > 0)
        );

    private bool IsAtItsMost(ScheduledShift shift, IEnumerable<ScheduledShift> all) =>
        TypeOf(shift).MaxPerDay is { } most && CountOfKind(shift, all) >= most;

    private int CountOfKind(ScheduledShift shift, IEnumerable<ScheduledShift> all) =>
        all.Where(other => KindOf(other) == KindOf(shift)).Sum(other => other.Count);

    private (string, int) KindOf(ScheduledShift shift) => (shift.Type, DayOf(shift));

    private int DayOf(ScheduledShift shift) => _problem.Timeline.DayAt(shift.StartMinute);

    private ShiftType TypeOf(ScheduledShift shift) => _problem.Types.First(type => type.Name == shift.Type);

    /// <summary>One person more or fewer on a shift, with the periods in which they serve, and their labor.</summary>
    private sealed record Change(ScheduledShift Shift, int[] Periods, Labor Labor)
    {
        public int People => Shift.Count;

        public (int, int, int) Key => (Shift.StartMinute, Shift.EndMinute, People);
    }
}
