using Carryover.Planning.Rosters.Lines;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Control;

/// <summary>
/// An action before its person's rules have been asked. A call-in has several people that it could go to.
/// </summary>
internal sealed record Draft(ChangeKind Kind, ScheduledShift? Before, ScheduledShift? After, string?[] People);

/// <summary>Lists what a manager could still do with a day's shifts, and prices it.</summary>
internal sealed class PossibleActions
{
    // Shifts grow and shrink in steps of at least this, and nobody is sent home for less than an hour.
    private const int StepMinutes = 30;
    private const int LeastCutMinutes = 60;
    private const int BreakStepMinutes = 15;

    // Where staff follow the requirements, somebody can be called in for so many hours.
    private static readonly int[] HoursWithoutShifts = [1, 2, 4, 8];

    private readonly AdjustTask _task;
    private readonly ControlOptions _options;
    private readonly Duties _duties;
    private readonly PeopleRules? _rules;
    private readonly List<Candidate> _callIns;
    private readonly int _step;

    public PossibleActions(AdjustTask task, Duties duties, PeopleRules? rules)
    {
        _task = task;
        _options = task.Settings.Control;
        _duties = duties;
        _rules = rules;
        int length = duties.Timeline.PeriodMinutes;
        _step = (StepMinutes + length - 1) / length * length;
        Earliest = task.Actuals.Now + _options.NoticeMinutes;
        var problem = duties.ToCover(new int[duties.Open.Length]);
        if (problem.Types.Count == 0)
        {
            problem = problem with
            {
                Types =
                [
                    .. HoursWithoutShifts
                        .Where(hours => hours * 60 >= length)
                        .Select(hours => new ShiftType($"{hours}h", hours * 60)),
                ],
            };
        }

        _callIns = _options.CallIn
            ? ShiftCandidates
                .For(problem)
                .FindAll(shift => shift.Start >= Earliest && duties.Timeline.DayAt(shift.Start) == 0)
            : [];
    }

    /// <summary>The first minute at which anything may differ.</summary>
    public int Earliest { get; }

    /// <param name="day">The shifts as they stand.</param>
    /// <param name="made">All of the day's changes so far.</param>
    public IEnumerable<Draft> ToAdd(DayShifts day, IReadOnlyList<Change> made) =>
        [
            .. Changeable(day, made, _ => false).SelectMany(worked => BreakMoves(day, worked)),
            .. Changeable(day, made, ChangesLength).SelectMany(worked => Extensions(day, worked)),
            .. CallIns(day, made),
        ];

    public IEnumerable<Draft> ToCut(DayShifts day, IReadOnlyList<Change> made) =>
        _options.SendHome ? Changeable(day, made, ChangesLength).SelectMany(worked => Cuts(day, worked)) : [];

    /// <summary>For the first of its people whose rules allow it; null if there is none.</summary>
    public Change? Allowed(Draft draft, DayShifts day)
    {
        foreach (string? name in draft.People)
        {
            var person = day.PersonNamed(name);
            if (person is null || _rules!.Allow(person, draft.Before, draft.After))
            {
                double byContract = person is null
                    ? double.NegativeInfinity
                    : _rules!.PayAdded(person, draft.Before, draft.After);
                double cost = Math.Max(CostOf(draft, day, name), byContract);
                return new(draft.Kind, name, draft.Before, draft.After, Math.Round(cost, 4))
                {
                    DecidedAt = _task.Actuals.Now,
                };
            }
        }

        return null;
    }

    /// <summary>With its premium, but before overtime and guaranteed hours.</summary>
    public double CostOf(Draft draft, DayShifts day, string? person)
    {
        double plain = day.PlainCost(person, draft.After) - day.PlainCost(person, draft.Before);
        if (draft.Kind == ChangeKind.MoveBreak)
        {
            // No time is added or given up, though an unpaid break may move to an hour with another rate.
            return plain;
        }

        return plain * (plain > 0 ? _options.ExtraPay : 1 - _options.UnworkedPay);
    }

    private static bool ChangesLength(Change change) =>
        change.Kind is ChangeKind.Extend or ChangeKind.SendHome or ChangeKind.CallIn;

    private static string TimesOf(string? person, ScheduledShift shift) =>
        $"{person}/{shift.StartMinute}/{shift.EndMinute}/{string.Join(' ', shift.Breaks)}";

    /// <summary>
    /// One of each set of like shifts. A shift changes once at one moment, and in length once a day. That of the night
    /// before is that day's business.
    /// </summary>
    private IEnumerable<WorkedShift> Changeable(
        DayShifts day,
        IReadOnlyList<Change> made,
        Func<Change, bool> barsAllDay
    )
    {
        var barred = made.Where(change =>
                change.After is not null
                && change.IsAction()
                && (change.DecidedAt == _task.Actuals.Now || barsAllDay(change))
            )
            .ToLookup(change => (change.Person, change.After!.StartMinute, change.After.EndMinute));
        return day
            .Shifts.Where(worked => worked.Shift.StartMinute >= 0 && worked.Shift.EndMinute >= Earliest)
            .GroupBy(worked => (worked.Person, worked.Shift.StartMinute, worked.Shift.EndMinute))
            .SelectMany(alike =>
                alike
                    .OrderBy(worked =>
                        barred[alike.Key].Any(change => change.After!.Breaks.SequenceEqual(worked.Shift.Breaks))
                    )
                    .ThenBy(worked => TimesOf(null, worked.Shift), StringComparer.Ordinal)
                    .SkipLast(barred[alike.Key].Count())
            )
            .DistinctBy(worked => TimesOf(worked.Person, worked.Shift))
            .OrderBy(worked => TimesOf(worked.Person, worked.Shift), StringComparer.Ordinal);
    }

    private IEnumerable<Draft> BreakMoves(DayShifts day, WorkedShift worked)
    {
        var shift = worked.Shift;
        if (!_options.MoveBreaks || day.TypeOf(shift) is not { } type || type.Breaks.Count != shift.Breaks.Length)
        {
            yield break;
        }

        foreach (var (index, rest) in shift.Breaks.Index().Where(rest => rest.Item.StartMinute >= Earliest))
        {
            var rule = type.Breaks[index];
            int length = rest.EndMinute - rest.StartMinute;
            int free = Math.Max(
                Earliest,
                index == 0 ? shift.StartMinute : shift.Breaks[index - 1].EndMinute + type.BetweenBreaksMinutes
            );
            int until =
                index == shift.Breaks.Length - 1
                    ? shift.EndMinute
                    : shift.Breaks[index + 1].StartMinute - type.BetweenBreaksMinutes;
            int step = Math.Min(BreakStepMinutes, _duties.Timeline.PeriodMinutes);
            for (
                int start = shift.StartMinute + rule.EarliestAfterMinutes;
                start <= shift.StartMinute + rule.LatestAfterMinutes;
                start += step
            )
            {
                if (start != rest.StartMinute && start >= free && start + length <= until)
                {
                    ScheduledBreak[] breaks = [.. shift.Breaks];
                    breaks[index] = new(start, start + length);
                    yield return new(ChangeKind.MoveBreak, shift, shift with { Breaks = breaks }, [worked.Person]);
                }
            }
        }
    }

    private IEnumerable<Draft> Extensions(DayShifts day, WorkedShift worked)
    {
        var shift = worked.Shift;
        for (int added = _step; added <= _options.ExtendMinutes; added += _step)
        {
            if (IsWorked(shift.EndMinute + added - 1))
            {
                yield return new(
                    ChangeKind.Extend,
                    shift,
                    day.Resized(shift, shift.StartMinute, shift.EndMinute + added),
                    [worked.Person]
                );
            }

            if (shift.StartMinute - added >= Earliest && IsWorked(shift.StartMinute - added))
            {
                yield return new(
                    ChangeKind.Extend,
                    shift,
                    day.Resized(shift, shift.StartMinute - added, shift.EndMinute),
                    [worked.Person]
                );
            }
        }
    }

    private bool IsWorked(int minute) => _duties.Worked.ElementAtOrDefault(minute / _duties.Timeline.PeriodMinutes);

    /// <summary>
    /// People with the same skills are one draft, the cheapest first. Their breaks are in the middle of their windows.
    /// </summary>
    private IEnumerable<Draft> CallIns(DayShifts day, IReadOnlyList<Change> made)
    {
        var taken = day
            .Shifts.Where(worked => worked.Shift.StartMinute >= 0)
            .Select(worked => worked.Person)
            .Concat(made.Select(change => change.Person))
            .ToHashSet();
        var needed = _task.Settings.Needs.Select(need => need.Skill).ToList();
        string?[][] groups = _task.Roster is null
            ?
            [
                [null],
            ]
            :
            [
                .. _task
                    .Roster.People.Where(person => !taken.Contains(person.Name))
                    .OrderBy(person => day.WageOf(person.Name))
                    .GroupBy(person => string.Join('\n', needed.Intersect(person.Skills)), person => person.Name)
                    .Select(names => names.ToArray()),
            ];
        var today = day.Shifts.Select(worked => worked.Shift).Where(shift => shift.StartMinute >= 0).ToList();
        var starts = today.Select(shift => shift.StartMinute).ToHashSet();
        var used = today.ToLookup(shift => shift.Type);
        return _callIns
            .Where(shift =>
                !(used[shift.Type.Name].Count() >= shift.Type.MaxPerDay)
                && (starts.Contains(shift.Start) || !(starts.Count >= _task.Settings.MaxStarts))
            )
            .Select(WithBreaks)
            .SelectMany(shift => groups.Select(people => new Draft(ChangeKind.CallIn, Before: null, shift, people)));
    }

    private ScheduledShift WithBreaks(Candidate candidate)
    {
        var option = ShiftOption.Of(candidate);
        int[] earliest = option.EarliestBreaks();
        int room = earliest
            .Zip(option.Breaks, (start, rule) => option.Start + rule.LatestAfterMinutes - start)
            .DefaultIfEmpty()
            .Min();
        return option.Worked(Array.ConvertAll(earliest, start => start + (room / 2 / _step * _step)));
    }

    private IEnumerable<Draft> Cuts(DayShifts day, WorkedShift worked)
    {
        var shift = worked.Shift;
        int ofItsType = day.Shifts.Count(other => other.Shift.Type == shift.Type && other.Shift.StartMinute >= 0);
        if (shift.StartMinute >= Earliest && !(ofItsType <= day.TypeOf(shift)?.MinPerDay))
        {
            yield return new(ChangeKind.SendHome, shift, After: null, [worked.Person]);
        }

        // Nobody comes in for less than an hour, or goes home straight from a break.
        for (
            int end = shift.EndMinute - Math.Max(_step, LeastCutMinutes);
            end >= Math.Max(Earliest, shift.StartMinute + LeastCutMinutes);
            end -= _step
        )
        {
            if (!Array.Exists(shift.Breaks, rest => rest.StartMinute < end && end <= rest.EndMinute))
            {
                yield return new(
                    ChangeKind.SendHome,
                    shift,
                    day.Resized(shift, shift.StartMinute, end),
                    [worked.Person]
                );
            }
        }
    }
}
