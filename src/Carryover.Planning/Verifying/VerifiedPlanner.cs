using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Core.Text;
using Carryover.Planning.Judging;
using Carryover.Planning.Rosters;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;
using static Carryover.Planning.Verifying.SearchParameters;

namespace Carryover.Planning.Verifying;

/// <summary>
/// From the effective-rate schedule to the cheapest that can be found to keep its promises in simulation.
/// </summary>
internal sealed class VerifiedPlanner : IOpenSearch
{
    // The schedule to start from need not be proven.
    private const double ShareOfEffortForTheStart = 0.1;

    private readonly Forecast _forecast;
    private readonly Duties _duties;
    private readonly SiteSettings _settings;
    private readonly StaffRequirements _effective;
    private readonly ScheduleEvaluator _evaluator;
    private readonly Reshaping _reshaping;
    private readonly Checks _checking;
    private readonly CancellationToken _cancellation;

    public VerifiedPlanner(
        Forecast forecast,
        Duties duties,
        SiteSettings settings,
        StaffRequirements formula,
        StreamKey key,
        CancellationToken cancellation
    )
    {
        _forecast = forecast;
        _duties = duties;
        _settings = settings;
        _cancellation = cancellation;
        var rules = settings.Rules with { PatienceSeconds = forecast.Customers.PatienceSeconds };
        _effective = formula;
        var problem = duties.ToCover(FormulaOnDuty()) with
        {
            SolverEffort = settings.SolverEffort * ShareOfEffortForTheStart,
            MostDaysAtOnce = WindowedCover.DaysAtOnceBesideASearch,
        };
        if (settings.Shifts.Count == 0)
        {
            // Staff who follow the requirements are shifts of one period each.
            problem = problem with { Types = [new("period", forecast.Timeline.PeriodMinutes)], MaxStarts = null };
        }

        int trialReplicates = SamplingRules.ReplicatesWithin(
            settings.Confidence is null ? TrialCustomers : TrialCustomersForAChance,
            forecast,
            FewestTrialReplicates,
            MostTrialReplicates
        );
        int checkReplicates = SamplingRules.ReplicatesWithin(
            settings.Confidence is null ? CheckCustomers : CheckCustomersForAChance,
            forecast,
            FewestCheckReplicates,
            MostCheckReplicates
        );
        if (forecast.Arrivals.Sum() * 7 / forecast.Timeline.Days > CustomersOfAVeryLargeSite)
        {
            trialReplicates = CustomerBatch.FullWidth;
        }

        bool[]? headroomOver = settings.Confidence is null
            ? null
            : [.. forecast.Open.Zip(CoverPart.Reachable(problem), (isOpen, isReached) => isOpen && isReached)];
        var trials = new Trials(forecast, rules, trialReplicates, keepsCustomers: true, key, cancellation)
        {
            HeadroomOver = headroomOver,
        };
        var checks = new Trials(
            forecast,
            rules,
            checkReplicates,
            keepsCustomers: false,
            key.Then("check"),
            cancellation
        )
        {
            HeadroomOver = headroomOver,
        };
        _evaluator = new ScheduleEvaluator(forecast, duties, settings, problem, _effective.EffectiveArrivals, trials);
        _checking = new Checks(_evaluator, checks, forecast);
        _reshaping = new Reshaping(problem, duties, Aims, cancellation);
    }

    public ScheduleEvaluator Evaluator => _evaluator;

    public IReshaping Reshaping => _reshaping;

    public Checks Checks => _checking;

    /// <summary>Set by <see cref="Search"/> or <see cref="Resume"/>.</summary>
    public Evaluation Found { get; set; } = null!;

    public ScheduledShift[] Unnamed => Found.Schedule.Shifts;

    private Aims Aims => _evaluator.Aims;

    /// <param name="like">Shifts to stay close to, among plans of about equal cost.</param>
    public void Search(ScheduledShift[]? like)
    {
        var rough = _evaluator.Rough();
        var start = rough.Try(ShiftScheduler.Solve(_evaluator.Problem, _cancellation).Shifts);
        var shape = new VerifiedSearch(rough, _reshaping).FindShape(start);
        shape = _checking.Corrected(_evaluator.Try(shape.Schedule));
        SettleStarts(_evaluator.BrokenRules(shape.Schedule).Any() ? start : shape);
        Found = Confirmed(Trimmed(new VerifiedSearch(_evaluator, _reshaping).Settle(shape)));
        if (like is { Length: > 0 } && _settings.Shifts.Count > 0)
        {
            Found = NearestTo(like);
        }
    }

    /// <summary>In place of a search: takes up shifts that an earlier one found.</summary>
    public void Resume(ScheduledShift[] shifts, ScheduledShift[]? like)
    {
        Found = _evaluator.Try(shifts);
        SettleStarts(Found);
        _reshaping.Anchor =
            like is { Length: > 0 } && _settings.Shifts.Count > 0 ? new(like, Likeness.Worths[^1]) : null;
    }

    public Evaluation Restored(Snapshot snapshot) => _evaluator.Try(snapshot.Shifts);

    /// <summary>Goes on from the shifts that were found, to choose shifts and people together.</summary>
    public VerifiedRoster WithPeople(Person[] people, ScheduledShift[]? like, StreamKey key)
    {
        var unnamed = Result();
        var cover = new RosterCover(
            new(_forecast.Timeline, _settings, people),
            _duties,
            unnamed.Schedule,
            like,
            key,
            _cancellation
        );
        return new VerifiedRoster(cover, unnamed, Found, _evaluator, _checking);
    }

    public bool TryRepair(ServiceTally report, Staffing reported)
    {
        if (!_checking.TryLearnFrom(report, reported, Found))
        {
            return false;
        }
        var repaired = new VerifiedSearch(_evaluator, _reshaping).Repair(_evaluator.Judged(Found), stepsThatMayCut: 0);
        Found =
            repaired.Holds && _evaluator.Worth is null
                ? new ShiftDropping(_evaluator, repaired, toKeep: Found.Schedule.Shifts).Run()
                : repaired;
        return true;
    }

    public Staffing Result()
    {
        int[] forCustomers = OnDutyToCover();
        var problem = _duties.ToCover(forCustomers);
        var schedule = CoveredAfresh(problem);
        double shrinkage = _settings.Rules.Shrinkage;
        int[] serving = Array.ConvertAll(forCustomers, staff => Shrinkage.Serving(staff, shrinkage));
        if (serving.Max() > Limits.Staff)
        {
            throw new PlanningException(
                $"meeting the target needs more than the limit of {Limits.Staff:N0} staff in a period"
            );
        }

        return new(
            StaffingMethod.Verified,
            schedule,
            problem.Required,
            _duties.ForCustomers(schedule.OnDuty),
            shrinkage
        )
        {
            Requirements = _effective with { Required = serving, WithShrinkage = forCustomers },
            Warnings = Found.Holds ? [] : [Obstacle()],
        };
    }

    private int[] FormulaOnDuty() =>
        [
            .. _effective.Required.Zip(_duties.MinStaff, (required, least) =>
                Shrinkage.OnDutyFor(Math.Max(required, least), _settings.Rules.Shrinkage)
            ),
        ];

    /// <summary>Choosing among starts is dear, so it is done only while the shape is being found.</summary>
    private void SettleStarts(Evaluation from) =>
        _reshaping.Starts = _evaluator.Problem.MaxStarts is null
            ? null
            : [.. from.Schedule.Shifts.Select(shift => shift.StartMinute)];

    /// <summary>Drops what can go, and evens out the rest unless it is to stay as it was.</summary>
    public Evaluation Trimmed(Evaluation found)
    {
        if (!found.Holds)
        {
            return found;
        }

        if (_evaluator.Worth is not null)
        {
            return _reshaping.Anchor is null ? new ShiftTuning(_evaluator).Improved(found) : found;
        }

        found = new ShiftDropping(_evaluator, found, toKeep: _reshaping.Anchor?.Shifts ?? []).Run();
        return _reshaping.Anchor is null
            ? new ServiceEvening(_evaluator, _settings.Rules.Target.Share).Run(found)
            : found;
    }

    private Evaluation Confirmed(Evaluation found) => _checking.Confirmed(found, _reshaping, Trimmed);

    /// <summary>
    /// First the shifts as they are, repaired where need be; then with less and less weight on keeping them.
    /// </summary>
    private Evaluation NearestTo(ScheduledShift[] like)
    {
        var cheapest = Found;
        int[] staffAsItWas = _duties.ForCustomers(
            Headcount.OnDuty(like, _forecast.Timeline.PeriodMinutes, _duties.Worked)
        );
        Aims.Margin = ErrorsRequiredOfKeptShifts;
        _reshaping.Starts = null;
        _reshaping.Anchor = new(like, Likeness.Worths[0]);
        if (_reshaping.Solve(staffAsItWas) is { } allowed)
        {
            var start = _evaluator.Try(allowed);
            var check = _checking.Of(start);
            foreach (var (attempt, worth) in Likeness.Worths.Index())
            {
                _reshaping.Anchor = new(like, worth);
                var search = new VerifiedSearch(_evaluator, _reshaping);
                var near = _checking.Corrected(start, check);
                near =
                    attempt == 0 ? search.Repair(near, RepairStepsThatMayCut) : search.Settle(search.FindShape(near));
                near = Confirmed(Trimmed(near));
                if (
                    (near.Holds || !cheapest.Holds)
                    && Likeness.CostsAboutAsLittle(near.Cost - near.Worth, cheapest.Cost - cheapest.Worth)
                )
                {
                    return near;
                }
            }
        }

        Aims.Margin = ErrorsAimedAbove;
        _reshaping.Anchor = null;
        return cheapest;
    }

    /// <summary>The staff that was found, and where it was held back, what the formula and the rules ask for.</summary>
    private int[] OnDutyToCover()
    {
        int[] formula = FormulaOnDuty();
        int[] onDuty = [.. Found.Staff];
        bool isHeldBack = !Found.Holds && LimitingRules().Count > 0;
        for (int period = 0; period < onDuty.Length; period++)
        {
            bool isMissed = isHeldBack && Found.Missed.Exists(miss => miss.From <= period && period < miss.To);
            int asked = !Aims.Counted[period] || isMissed ? formula[period] : 0;
            onDuty[period] = Math.Max(Math.Max(onDuty[period], asked), _evaluator.LeastByRule[period]);
        }

        return onDuty;
    }

    /// <summary>
    /// Solving for the staff that was found bounds what its shifts could cost, and may find cheaper ones.
    /// </summary>
    private Schedule CoveredAfresh(ShiftProblem problem)
    {
        if (problem.Types.Count == 0)
        {
            return ShiftScheduler.Solve(problem, _cancellation);
        }

        var found = Found.Schedule;
        var sameStaff = problem with
        {
            Required = [.. problem.Required.Zip(found.OnDuty, Math.Min)],
            SolverEffort = _settings.EffortBesideThePlan(),
            MostDaysAtOnce = WindowedCover.DaysAtOnceBesideASearch,
        };
        var fresh = ShiftScheduler.Solve(sameStaff, _cancellation);
        bool isBetter =
            _reshaping.Anchor is null
            && _evaluator.Worth is null
            && fresh.Uncovered.Length == 0
            && fresh.Cost <= found.Cost + 1e-9;
        return ShiftScheduler.WithGapFrom(
            fresh,
            ScheduleCheck.Audit(problem, (isBetter ? fresh : found).Shifts, possibleSaving: 0)
        );
    }

    private int FirstMissedDay() =>
        _forecast.Timeline.DayAt(Found.Missed.Min(miss => miss.From) * _forecast.Timeline.PeriodMinutes);

    /// <summary>The rules that keep one more person from the periods of the first day with a miss.</summary>
    private List<string> LimitingRules()
    {
        int[] oneMore =
        [
            .. Found.Staff.Select(
                (staff, period) =>
                    _forecast.Open[period] && Found.Missed.Exists(miss => miss.From <= period && period < miss.To)
                        ? staff + 1
                        : staff
            ),
        ];
        return _settings.Shifts.Count == 0
            ? []
            : RuleConflicts.On(FirstMissedDay(), _duties.ToCover(oneMore), _cancellation);
    }

    private string Obstacle()
    {
        var rules = LimitingRules();
        string cause =
            rules.Count > 0
                ? $"it cannot be met with {Words.List(rules)}; ease one of them, or add a shift type"
                : "customers queue behind periods that no shift can staff, "
                    + "or the target is too strict to confirm by simulation";
        return "no schedule was found that meets the target on "
            + $"{_forecast.Timeline.FirstDay.AddDays(FirstMissedDay()):ddd yyyy-MM-dd}: {cause}";
    }
}
