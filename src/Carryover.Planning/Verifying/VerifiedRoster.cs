using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Planning.Rosters;
using Carryover.Planning.Rosters.Search;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Verifying;

/// <summary>
/// The verified search with people. It starts from the curves around the best shifts without names, and each step
/// chooses shifts, breaks and people together, so the staffing takes whatever shape these people give most cheaply.
/// </summary>
internal sealed class VerifiedRoster : IOpenSearch, IReshaping
{
    // Beyond the staff that was measured, each person is taken to add this much of what the one before did.
    private const double FadingOfGains = 0.6;
    private const int PeopleBeyondTheMeasured = 8;

    private readonly RosterCover _cover;
    private readonly Staffing _unnamed;
    private readonly ScheduleEvaluator _evaluator;
    private readonly Checks _checks;
    private readonly Evaluation _ofUnnamed;

    private int _stepsThatFellShort;

    public VerifiedRoster(
        RosterCover cover,
        Staffing unnamed,
        Evaluation ofUnnamed,
        ScheduleEvaluator evaluator,
        Checks checks
    )
    {
        _cover = cover;
        _unnamed = unnamed;
        _evaluator = evaluator;
        _checks = checks;
        _ofUnnamed = ofUnnamed;
    }

    public ScheduleEvaluator Evaluator => _evaluator;

    public IReshaping Reshaping => this;

    public Checks Checks => _checks;

    /// <summary>Set by <see cref="Search"/>, or by whoever takes the search further.</summary>
    public Evaluation Found { get; set; } = null!;

    public ScheduledShift[] Unnamed => _ofUnnamed.Schedule.Shifts;

    public bool IsRoundTheClock => false;

    /// <summary>People have only so many hours, so a day may have to be mended with another's.</summary>
    public bool MayCutAnywhere => true;

    public bool IsExhausted => _stepsThatFellShort >= SearchParameters.MostRosterStepsThatFallShort;

    public void Search()
    {
        var search = new VerifiedSearch(_evaluator, this);
        Found = search.Settle(_checks.Corrected(search.FirstStep(_ofUnnamed)));
        Found = _checks.Confirmed(Found, this, Trimmed);
    }

    public Evaluation Restored(Snapshot snapshot) => Tried(_cover.TeamOf(snapshot.Lines));

    public Evaluation Trimmed(Evaluation found) => found;

    public Evaluation Step(
        ScheduleEvaluator evaluator,
        Evaluation now,
        int[] least,
        ResponseCurves curves,
        List<RequiredGain> gains
    )
    {
        int[] counted = [.. least.Zip(evaluator.Aims.Counted, (staff, isCounted) => isCounted ? staff : 0)];
        var demands = _cover.Demands(counted, evaluator.Load);
        demands = demands with
        {
            Goals = [.. gains.Select(gain => GoalOf(gain, now, curves, demands)).OfType<ServiceGoal>()],
        };
        if (evaluator.Worth is not null)
        {
            demands = demands with
            {
                SpareWorth = [.. Enumerable.Range(0, least.Length).Select(period => WorthIn(period, curves))],
            };
        }

        var team = _cover.Reshape(demands, now.Team);
        var tried = Tried(team);
        _stepsThatFellShort += !tried.Holds && team.CostOfFaults() >= _cover.ShortfallCost ? 1 : 0;
        return tried;
    }

    public bool TryRepair(ServiceTally report, Staffing reported)
    {
        if (!_checks.TryLearnFrom(report, reported, Found))
        {
            return false;
        }

        Found = new VerifiedSearch(_evaluator, this).Repair(_evaluator.Judged(Found), stepsThatMayCut: 0);
        return true;
    }

    public Staffing Result()
    {
        var duties = _cover.Duties;
        var open = Found.Holds ? [] : OpenShifts();
        int[] withOpen = duties.ForCustomers(
            Headcount.OnDuty([.. Found.Schedule.Shifts, .. open], duties.Timeline.PeriodMinutes, duties.Worked)
        );
        var needs = _unnamed.Requirements!;
        var forCustomers = new int[withOpen.Length];
        for (int period = 0; period < forCustomers.Length; period++)
        {
            // What the target takes, as far as the roster and its open shifts give it; where no shift reaches, all of
            // it.
            int asked = needs.WithShrinkage[period];
            forCustomers[period] = Math.Max(
                _evaluator.Aims.Counted[period] ? Math.Min(asked, withOpen[period]) : asked,
                _evaluator.LeastByRule[period]
            );
        }

        double shrinkage = _unnamed.Shrinkage;
        return _cover.Finish(Found.Team!, forCustomers, open) with
        {
            Method = StaffingMethod.Verified,
            Requirements = needs with
            {
                Required = Array.ConvertAll(forCustomers, staff => Shrinkage.Serving(staff, shrinkage)),
                WithShrinkage = forCustomers,
            },
            Warnings = _unnamed.Warnings,
        };
    }

    /// <summary>
    /// The shifts that would make up for the roster's misses, less those that turn out not to be needed.
    /// </summary>
    private ScheduledShift[] OpenShifts()
    {
        int length = _cover.Duties.Timeline.PeriodMinutes;
        int[] wanted =
        [
            .. _unnamed.ToCover.Select(
                (staff, period) => Found.HasMissNear(period * length, (period + 1) * length, length) ? staff : 0
            ),
        ];
        var onTop = _evaluator.OnTopOf(Found.Schedule);
        var enough = onTop.Try(_cover.OpenShiftsFor(Found.Schedule, wanted));
        return new ShiftDropping(onTop, enough, toKeep: []).Run().Schedule.Shifts;
    }

    private Evaluation Tried(Team team)
    {
        var tried = _evaluator.Try(_cover.ScheduleOf(team));
        return tried with { Team = team, Cost = tried.Cost - tried.Schedule.Cost + team.Lines.Sum(line => line.Cost) };
    }

    private Curve WorthIn(int period, ResponseCurves curves)
    {
        bool isServed = _evaluator.Aims.Counted[period] && _cover.Duties.Open[period];
        return Curve.OfSteps(
            isServed ? StepsOf(_evaluator.WorthOfStaff(curves, period), _cover.Duties.OnTasks[period]) : []
        );
    }

    /// <summary>Null where staff makes no difference to the goal.</summary>
    private ServiceGoal? GoalOf(RequiredGain required, Evaluation now, ResponseCurves curves, Demands demands)
    {
        var goal = required.Goal;
        var duties = _cover.Duties;
        List<int> periods = [.. Enumerable.Range(goal.From, goal.To - goal.From)];
        var steps = periods.ConvertAll(period =>
            _evaluator.Aims.Counted[period] && duties.Open[period]
                ? StepsOf(curves.Stretches(period, goal.Surplus), duties.OnTasks[period])
                : []
        );
        var atTheMargin = periods
            .Zip(steps, (period, each) => each.ElementAtOrDefault(now.Schedule.OnDuty[period] - 1))
            .Where(step => step > 0)
            .ToList();
        if (atTheMargin.Count == 0)
        {
            return null;
        }

        double unit = atTheMargin.Average() / demands.SlotsPerPeriod;
        Curve[] gains = [.. steps.Select(each => Curve.OfSteps(each.Select(step => step / unit)))];
        double present = periods.Zip(gains, (period, curve) => curve.At(now.Schedule.OnDuty[period])).Sum();
        return new(
            goal.From,
            gains,
            present + (required.Gain / unit),
            _cover.ShortfallCost / SearchParameters.GoalUnitsInAShortfall
        );
    }

    /// <summary>What each person on duty adds, from the first on.</summary>
    private static List<double> StepsOf(Stretch[] stretches, int onTasks)
    {
        List<double> steps = [];
        foreach (var (_, to, slope) in stretches.Where(stretch => stretch.To > stretch.From))
        {
            steps.AddRange(
                Enumerable.Repeat(Math.Min(slope, steps.LastOrDefault(slope)), Math.Max(0, to + onTasks - steps.Count))
            );
        }

        for (int beyond = 0; beyond < PeopleBeyondTheMeasured; beyond++)
        {
            steps.Add(steps.LastOrDefault() * FadingOfGains);
        }

        return steps;
    }
}
