using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Planning.Judging;
using Carryover.Planning.Rosters;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;
using Carryover.Planning.Verifying;
using MathNet.Numerics.Distributions;

namespace Carryover.Planning.Control;

/// <summary>
/// Updates one site's day from what has come, chooses actions, and judges the day with and without them.
/// </summary>
internal sealed class DayAdjuster
{
    private readonly AdjustTask _task;
    private readonly SitePipeline _pipeline;
    private readonly DayOutlook _outlook;
    private readonly Duties _duties;
    private readonly PeopleRules? _rules;
    private readonly List<Change> _known;
    private readonly DayShifts _unchanged;

    public DayAdjuster(AdjustTask task, CancellationToken cancellation)
    {
        // A shift that several people have has to be an object for each, since changes name shifts by reference.
        _task = task with
        {
            Shifts = Array.ConvertAll(task.Shifts, worked => worked with { Shift = worked.Shift with { Count = 1 } }),
        };
        var pipeline = SitePipeline.For(task.Name, task.Settings, task.Seed, cancellation);
        _pipeline = pipeline with { Customers = pipeline.Customers.Then("adjust") };
        _outlook = DayOutlook.Of(task.Planned, task.Actuals);
        _duties = pipeline.DutiesOn(task.Planned);
        _rules = task.Roster is null ? null : new(task.Roster, task.Settings, task.Planned.Timeline.FirstDay);
        var scheduled = new DayShifts(_task, _task.Shifts);
        var absences = Array.ConvertAll(task.Absences, scheduled.ChangeFor);
        _known = [.. task.Earlier, .. absences];
        _unchanged = absences.Aggregate(scheduled, (day, absence) => day.After(absence));
    }

    /// <summary>With the absences in them.</summary>
    public WorkedShift[] Unchanged => _unchanged.Shifts;

    /// <summary>The earlier changes and the absences.</summary>
    public IReadOnlyList<Change> Known => _known;

    public static AdjustedDay Adjust(AdjustTask task, CancellationToken cancellation)
    {
        // Today's handle times have the pace in them, and the forecast's do not.
        var planned = task.Planned.Under(task.Settings, task.Roster?.People ?? []);
        var atUsualPace = task.Actuals with
        {
            HandleSeconds =
            [
                .. task.Actuals.HandleSeconds.Select((seconds, period) => seconds * planned.PaceIn(period)),
            ],
        };
        var adjuster = new DayAdjuster(task with { Planned = planned, Actuals = atUsualPace }, cancellation);
        return adjuster.Judged() with { Actuals = task.Actuals };
    }

    public (DayState State, List<Change> Actions, WorkedShift[] Shifts) Decide()
    {
        using var span = Telemetry.Child("solve");
        var possible = new PossibleActions(_task, _duties, _rules);
        // With a confidence, the targets have to hold on a day that is as busy as it allows for.
        double deviations = _task.Settings.Confidence is { } share ? Normal.InvCDF(0, 1, share) : 0;
        double whenSendingHome = Math.Max(deviations, ControlParameters.DeviationsAllowedForWhenSendingHome);
        var usual = Days(deviations > 0 ? _outlook.Busier(deviations) : _outlook.Forecast, "search", 1);
        var busy = new Lazy<Trials>(() => Days(_outlook.Busier(whenSendingHome), "search", 1));
        List<Change> actions = [];
        DayState? state = null;

        // The search is asked again until it adds nothing, so that a later run with nothing new adds nothing either.
        while (true)
        {
            var (found, more) = new ActionSearch(
                _task,
                _outlook,
                _duties,
                possible,
                usual,
                busy,
                [.. _known, .. actions]
            ).Run(After(actions));
            if (more.Count == 0)
            {
                return (state ?? found, actions, After(actions).Shifts);
            }

            state = found;
            actions.AddRange(more);
        }
    }

    public int[] ForCustomers(WorkedShift[] shifts) => _duties.ForCustomers(OnDuty(shifts));

    private static double ServiceIn(IEnumerable<PeriodTally> periods) =>
        periods.Sum(period => period.InTime.Part) / periods.Sum(period => period.InTime.Whole);

    private int[] OnDuty(WorkedShift[] shifts) =>
        Headcount.OnDuty(shifts.Select(worked => worked.Shift), _duties.Timeline.PeriodMinutes, _duties.Worked);

    private DayShifts After(IEnumerable<Change> actions) =>
        actions.Aggregate(_unchanged, (day, action) => day.After(action));

    private Trials Days(Forecast forecast, string purpose, int times)
    {
        const int Width = CustomerBatch.FullWidth;
        double worthwhile = Math.Min(
            ControlParameters.TrialCustomers / Math.Max(1, _outlook.Forecast.Arrivals.Sum()),
            ControlParameters.MostTrialReplicates
        );
        int replicates = times * Width * Math.Max(1, (int)(_task.Effort * worthwhile / Width));
        return new(
            forecast,
            _task.Settings.Rules,
            replicates,
            keepsCustomers: true,
            _pipeline.Customers.Then(purpose),
            _pipeline.Cancellation
        );
    }

    /// <summary>
    /// The most useful first. Each gain is measured on top of the actions before it, so that those of a list that is
    /// followed part of the way still add up.
    /// </summary>
    private Change[] WithGains(List<Change> actions)
    {
        if (actions.Count == 0)
        {
            return [];
        }

        var unseen = Days(_outlook.Forecast, "gains", ControlParameters.UnseenDaysForATrialDay);
        List<Change> ordered = [];
        List<Change> left = [.. actions];
        var day = _unchanged;
        double service = ServiceOf(day);
        while (left.Count > 0)
        {
            var (next, reached) = left.Select(action => (Action: action, Service: ServiceOf(day.After(action))))
                .MaxBy(tried => tried.Action.Kind == ChangeKind.SendHome ? -tried.Action.Cost : tried.Service);
            ordered.Add(next with { ServiceGain = reached - service });
            left.RemoveAt(left.FindIndex(action => ReferenceEquals(action, next)));
            (day, service) = (day.After(next), reached);
        }

        return [.. ordered];

        double ServiceOf(DayShifts shifts) => unseen.With(ForCustomers(shifts.Shifts)).Total.InTime.Share();
    }

    private AdjustedDay Judged()
    {
        var (state, chosen, _) = Decide();
        var actions = WithGains(chosen);
        var adjusted = After(actions);
        Change[] changes = [.. _known, .. actions];
        var forecast = _outlook.Forecast;
        Staffing[] staffings = [StaffingOf(adjusted, changes), StaffingOf(_unchanged, [.. _known])];
        var tallies = _pipeline
            .Simulate(forecast, staffings, new ThisThread(_pipeline.Cancellation))
            .GetAwaiter()
            .GetResult();
        var judgements = staffings
            .Zip(tallies, (staffing, tally) => _pipeline.Judge(staffing, tally, _duties))
            .ToList();
        Outcome[] outcomes =
        [
            .. judgements.Zip(["adjusted", "unchanged"], (judgement, label) =>
                judgement.Outcome(forecast.Customers.Describe()) with
                {
                    Label = label,
                }
            ),
        ];
        var own = staffings[0];
        var plan = new SitePlan(
            _task.Name,
            forecast,
            _pipeline.Requirements(forecast, StaffingMethod.Effective, _duties),
            own.Schedule,
            own.Serving(),
            judgements[0].Report,
            outcomes,
            _task.Actuals.Warnings
        )
        {
            Labor = own.ByPeriod(_duties),
            ToCover = own.ToCover,
            Roster = RosterOf(adjusted, changes),
        };

        int now = Math.Clamp(_task.Actuals.Now / forecast.Timeline.PeriodMinutes, 0, forecast.Open.Length);
        var figures = new DayFigures(
            _outlook.SoFar,
            _outlook.RestVolume,
            _outlook.RestHandleTime,
            ServiceIn(tallies[1].Periods[..now]),
            ServiceIn(tallies[1].Periods[now..]),
            ServiceIn(tallies[0].Periods[now..])
        );
        return new(
            plan,
            _task.Planned,
            _task.Actuals,
            state,
            actions,
            [.. adjusted.Shifts.OrderBy(worked => worked.Shift.StartMinute)],
            changes,
            figures
        );
    }

    /// <summary>
    /// A shift of the night before is that day's cost. Premiums are spread over the shifts, so that periods add up.
    /// </summary>
    private Staffing StaffingOf(DayShifts day, Change[] changes)
    {
        var priced = day
            .Shifts.Select(worked =>
                worked.Shift.StartMinute < 0
                    ? new PricedShift(worked.Shift with { PaidMinutes = 0 }, 0)
                    : new PricedShift(worked.Shift, day.PlainCost(worked.Person, worked.Shift))
            )
            .GroupBy(entry => entry.Shift.Pattern())
            .OrderBy(same => (same.Key.StartMinute, same.Key.EndMinute))
            .ThenBy(same => same.Key.Breaks, StringComparer.Ordinal)
            .Select(same => new PricedShift(
                same.First().Shift with
                {
                    Count = same.Count(),
                },
                same.Average(entry => entry.CostEach)
            ))
            .ToList();
        double minutes = priced.Sum(entry => (double)entry.Shift.Count * entry.Shift.PaidMinutes);
        double premiums = changes.Where(change => change.IsAction()).Sum(day.Premium);
        int[] onDuty = OnDuty(day.Shifts);
        int[] least = [.. Enumerable.Range(0, onDuty.Length).Select(_duties.LeastOnDuty)];
        int[] uncovered = [.. Enumerable.Range(0, onDuty.Length).Where(period => onDuty[period] < least[period])];
        double cost = premiums + priced.Sum(entry => entry.Shift.Count * entry.CostEach);
        var schedule = new Schedule(
            [.. priced.Select(entry => entry.Shift)],
            onDuty,
            uncovered,
            minutes / 60,
            cost,
            Gap: 0
        )
        {
            CostEach =
            [
                .. priced.Select(entry => entry.CostEach + (premiums * entry.Shift.PaidMinutes / Math.Max(1, minutes))),
            ],
        };
        return new(Method: null, schedule, least, _duties.ForCustomers(onDuty), _task.Settings.Rules.Shrinkage);
    }

    /// <summary>The day's shifts, beside each person's hours in the week that it belongs to.</summary>
    private Roster? RosterOf(DayShifts day, Change[] changes)
    {
        if (_rules is null)
        {
            return null;
        }

        var date = _duties.Timeline.FirstDay;
        var people = Array.ConvertAll(_rules.Whole(day.Shifts).People, person =>
            person with
            {
                Weeks = [person.Weeks.Last(week => week.FirstDay <= date)],
                DaysOfTimeOff = Array.FindAll(person.DaysOfTimeOff, off => off == date),
            }
        );
        var places = people.Index().ToDictionary(person => person.Item.Name, person => person.Index);
        var premiums = changes.Where(change => change.IsAction()).ToLookup(change => change.Person, day.Premium);
        var shifts = day
            .Shifts.Where(worked => worked.Person is not null && worked.Shift.StartMinute >= 0)
            .Select(worked => new RosteredShift(
                places[worked.Person!],
                worked.Shift,
                day.PlainCost(worked.Person, worked.Shift) + premiums[worked.Person].Sum()
            ))
            .OrderBy(shift => (shift.Shift.StartMinute, shift.Person));
        double ofCancelled = premiums
            .Where(person =>
                !Array.Exists(day.Shifts, worked => worked.Person == person.Key && worked.Shift.StartMinute >= 0)
            )
            .Sum(person => person.Sum());
        return new(_duties.Timeline, people, [.. shifts], ofCancelled);
    }
}
