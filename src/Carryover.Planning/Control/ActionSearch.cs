using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Planning.Judging;
using Carryover.Planning.Sites;
using Carryover.Planning.Verifying;
using static Carryover.Planning.Control.ControlParameters;

namespace Carryover.Planning.Control;

/// <summary>
/// Chooses a day's actions one at a time, each by simulating the most promising on the same customers.
/// </summary>
internal sealed class ActionSearch
{
    private readonly AdjustTask _task;
    private readonly DayOutlook _outlook;
    private readonly Duties _duties;
    private readonly PossibleActions _possible;
    private readonly Lazy<Trials> _busyDays;
    private readonly Trials _trials;
    private readonly IReadOnlyList<Change> _made;
    private readonly DayAims _wholeDay;
    private readonly DayAims _restOfDay;
    private readonly int _firstToCome;
    private readonly int _changesLeft;

    /// <param name="task">The day.</param>
    /// <param name="outlook">Its updated forecast.</param>
    /// <param name="duties">Its minimum staff and tasks.</param>
    /// <param name="possible">What may be done.</param>
    /// <param name="trials">Days drawn from the outlook.</param>
    /// <param name="busyDays">The same, with a rest of the day that turns out busy.</param>
    /// <param name="made">The day's changes so far, absences included.</param>
    public ActionSearch(
        AdjustTask task,
        DayOutlook outlook,
        Duties duties,
        PossibleActions possible,
        Trials trials,
        Lazy<Trials> busyDays,
        IReadOnlyList<Change> made
    )
    {
        _task = task;
        _outlook = outlook;
        _duties = duties;
        _possible = possible;
        _trials = trials;
        _busyDays = busyDays;
        _made = made;
        int length = duties.Timeline.PeriodMinutes;
        int firstReached = (possible.Earliest + length - 1) / length;
        _wholeDay = new(task, duties, firstCounted: 0, firstReached);
        _firstToCome = Math.Clamp(task.Actuals.Now / length, 0, duties.Open.Length);
        _restOfDay = new(task, duties, _firstToCome, firstReached);
        _changesLeft =
            task.Settings.Control.MaxChanges
            - made.Count(change => change.IsAction() && change.DecidedAt == task.Actuals.Now);
    }

    private double Customers => _outlook.Forecast.Arrivals.Sum();

    public (DayState State, List<Change> Actions) Run(DayShifts day)
    {
        var now = Try(day);
        if (!CallsForAction(_wholeDay, now))
        {
            var cuts = IsQuiet() ? SentHome(day) : [];
            return (cuts.Count > 0 ? DayState.Quiet : DayState.OnCourse, cuts);
        }

        if (!IsBeyondMakingUp(now))
        {
            var (actions, after) = Best(_wholeDay, now);
            if (_wholeDay.OfTargets(after, NearEnough) == 0)
            {
                return (DayState.Behind, actions);
            }
        }

        return (DayState.Lost, CallsForAction(_restOfDay, now) ? Best(_restOfDay, now).Actions : []);
    }

    private static double Waiting(TriedDay tried) => DayAims.OfWaiting(tried.Tally.Total, tried.Tally);

    private static bool CallsForAction(DayAims aims, TriedDay now) =>
        aims.OfTargets(now, ShortfallLeftAlone) + aims.OfFloors(now, ShortfallOfAPeriodLeftAlone) + aims.OfRules(now)
        > 0;

    /// <summary>
    /// A plan has room for a busy day. That this one is merely usual is no reason to take that room away.
    /// </summary>
    private bool IsQuiet() => _outlook.RestVolume * _outlook.RestHandleTime <= QuietShareOfWork;

    /// <summary>Making up for a bad morning with all but perfect service costs far more than it is worth.</summary>
    private bool IsBeyondMakingUp(TriedDay now)
    {
        double target = _task.Settings.Rules.Target.Share;
        double atBest = double.Lerp(target, 1, MostOfTheWayToPerfect);
        double served = now
            .Tally.Periods.Select(
                (period, index) => index < _firstToCome ? period.InTime.Part : atBest * period.InTime.Whole
            )
            .Sum();
        return _task.Settings.Scope != TargetScope.Period
            && served < (target - NearEnough) * now.Tally.Total.InTime.Whole;
    }

    private TriedDay Try(DayShifts day) => Try(day, _trials);

    private TriedDay Try(DayShifts day, Trials trials)
    {
        int[][] onDuty = _wholeDay.OnDuty(day);
        return new(day, onDuty, trials.With(_duties.ForCustomers(onDuty[0])));
    }

    private Func<Draft, (double Gain, double LessWaiting)> Estimator(DayAims aims, TriedDay now, Trials trials)
    {
        int length = _duties.Timeline.PeriodMinutes;
        return aims.Estimator(now, Moved(+1), Moved(-1));

        ServiceTally Moved(int step) =>
            trials.With(
                _duties.ForCustomers([
                    .. now.OnDuty[0]
                        .Select((people, period) => period * length < _possible.Earliest ? people : people + step),
                ])
            );
    }

    private (List<Change> Actions, TriedDay After) Best(DayAims aims, TriedDay now)
    {
        var thrifty = Added(aims, now, HoursOfAChange[0]);
        if (thrifty.Actions.Count < _changesLeft || aims.InAll(thrifty.After) == 0)
        {
            return thrifty;
        }

        var bold = Added(aims, now, HoursOfAChange[1]);

        double better =
            aims.InAll(thrifty.After) + Waiting(thrifty.After) - aims.InAll(bold.After) - Waiting(bold.After);
        return better > ShortfallLeftAlone * Customers ? bold : thrifty;
    }

    private (List<Change> Actions, TriedDay After) Added(DayAims aims, TriedDay now, double hoursOfAChange)
    {
        int changed = _made.Sum(change => change.MinutesAdded());
        double plannedHours = Math.Max(1, (now.Day.Shifts.Sum(worked => worked.Shift.PaidMinutes) - changed) / 60.0);
        double wage = now
            .Day.Shifts.Select(worked => now.Day.WageOf(worked.Person))
            .DefaultIfEmpty(_task.Settings.Wage)
            .Average();
        double customersForTheMoney = _task.Planned.Arrivals.Sum() / plannedHours / wage;
        List<Change> actions = [];
        while (actions.Count < _changesLeft && aims.InAll(now) is > 0 and var shortfall)
        {
            double depth = Math.Min(1, shortfall / (DeepShortfall * Customers));
            double leastForItsCost = customersForTheMoney * double.Lerp(LeastYield, LeastYieldWhenDeep, depth);
            var best = Promising(aims, now, actions, hoursOfAChange * wage)
                .Select(change => (Change: change, After: Try(now.Day.After(change))))
                .Select(tried =>
                    (
                        tried.Change,
                        tried.After,
                        Gain: shortfall - aims.InAll(tried.After) + Waiting(now) - Waiting(tried.After)
                    )
                )
                .Where(tried =>
                    tried.Gain >= Math.Max(LeastGain * Customers, leastForItsCost * tried.Change.Cost)
                    && tried.Gain > 0
                    && aims.OfRules(tried.After) <= aims.OfRules(now)
                )
                .OrderByDescending(tried => tried.Gain / (Math.Max(0, tried.Change.Cost) + (hoursOfAChange * wage)))
                .FirstOrDefault();
            if (best.Change is null)
            {
                break;
            }

            actions.Add(best.Change);
            now = best.After;
        }

        return (actions, now);
    }

    /// <summary>
    /// A backlog is felt long after its cause, which the guesses miss, so the earliest of each kind is tried too.
    /// </summary>
    private List<Change> Promising(DayAims aims, TriedDay now, List<Change> actions, double costOfAChange)
    {
        var estimate = Estimator(aims, now, _trials);
        var drafts = _possible
            .ToAdd(now.Day, [.. _made, .. actions])
            .Select(draft =>
                (
                    Draft: draft,
                    Yield: Worth(estimate(draft))
                        / (Math.Max(0, _possible.CostOf(draft, now.Day, draft.People[0])) + costOfAChange)
                )
            )
            .OrderByDescending(entry => entry.Yield)
            .ToList();
        List<Change> promising = [];
        foreach (var kind in drafts.GroupBy(entry => entry.Draft.Kind))
        {
            var likely = Allowed(kind.Where(entry => entry.Yield > 0).Select(entry => entry.Draft)).Take(TriedOfAKind);
            var earliest = Allowed(kind.Select(entry => entry.Draft).OrderBy(FirstMinuteAdded))
                .Take(kind.Key == ChangeKind.MoveBreak ? 0 : 1);
            promising.AddRange(likely.Concat(earliest).DistinctBy(change => change.Span()));
        }

        return promising;

        IEnumerable<Change> Allowed(IEnumerable<Draft> some) =>
            some.Select(draft => _possible.Allowed(draft, now.Day))
                .OfType<Change>()
                .DistinctBy(change => change.Span());

        static double Worth((double Gain, double LessWaiting) guess) => guess.Gain + guess.LessWaiting;

        static int FirstMinuteAdded(Draft draft) =>
            draft.Before?.StartMinute == draft.After!.StartMinute ? draft.Before.EndMinute : draft.After.StartMinute;
    }

    /// <summary>
    /// The largest savings that keep every aim even if the rest of the day turns out busy. Going home saves a little,
    /// and cannot be taken back.
    /// </summary>
    private List<Change> SentHome(DayShifts shifts)
    {
        var busyDays = _busyDays.Value;
        var now = Try(shifts, busyDays);
        double allowed = _wholeDay.OfFloors(now) + _wholeDay.OfRules(now);
        List<Change> actions = [];
        while (actions.Count < _changesLeft && Holds(now))
        {
            var estimate = Estimator(_restOfDay, now, busyDays);
            var day = now.Day;
            var best = _possible
                .ToCut(day, [.. _made, .. actions])
                .OrderBy(draft => _possible.CostOf(draft, day, draft.People[0]))
                .Where(draft => estimate(draft).Gain >= 0)
                .Select(draft => _possible.Allowed(draft, day))
                .OfType<Change>()
                .Where(change => change.Cost < 0)
                .DistinctBy(change => change.Span())
                .Take(2 * TriedOfAKind)
                .Select(change => (Change: change, After: Try(day.After(change), busyDays)))
                .FirstOrDefault(tried => Holds(tried.After));
            if (best.Change is null)
            {
                break;
            }

            actions.Add(best.Change);
            now = best.After;
        }

        return actions;

        bool Holds(TriedDay tried) =>
            _wholeDay.OfTargets(tried) + _restOfDay.OfTargets(tried) == 0
            && _wholeDay.OfFloors(tried) + _wholeDay.OfRules(tried) <= allowed;
    }
}
