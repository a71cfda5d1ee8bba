using Carryover.Core.Time;

namespace Carryover.Planning.Shifts;

/// <summary>
/// Checks and counts a schedule from its shifts alone, minute by minute, with nothing from the solver's model.
/// </summary>
internal static class ScheduleCheck
{
    private static readonly (string Name, Func<ScheduledShift, ShiftType, Timeline, bool> Holds)[] ShiftRules =
    [
        (nameof(HasItsLength), HasItsLength),
        (nameof(StartsInItsWindow), StartsInItsWindow),
        (nameof(TakesEachBreakInItsWindow), TakesEachBreakInItsWindow),
        (nameof(TakesBreaksOneAtATime), TakesBreaksOneAtATime),
        (nameof(IsPaidForItsRealLength), IsPaidForItsRealLength),
        (nameof(StartsOnOneOfItsDays), StartsOnOneOfItsDays),
    ];

    private static readonly (string Name, Func<ShiftProblem, ScheduledShift[], bool> Holds)[] DayRules =
    [
        (nameof(KeepsToDailyLimits), KeepsToDailyLimits),
        (nameof(ReachesDailyMinimums), ReachesDailyMinimums),
        (nameof(KeepsToMaxStarts), KeepsToMaxStarts),
    ];

    /// <summary>Counts staff, hours and cost; throws if a rule is broken, which is a fault of ours.</summary>
    public static Schedule Audit(ShiftProblem problem, IEnumerable<ScheduledShift> unordered, double possibleSaving)
    {
        ScheduledShift[] shifts = [.. unordered.OrderBy(shift => shift.StartMinute).ThenBy(shift => shift.EndMinute)];
        if (BrokenRules(problem, shifts).FirstOrDefault() is { } broken)
        {
            throw new InvalidOperationException($"The schedule breaks the rule {broken}.");
        }

        int[] onDuty = Headcount.OnDuty(shifts, problem.Timeline.PeriodMinutes, problem.Open);
        int[] uncovered =
        [
            .. Enumerable.Range(0, onDuty.Length).Where(period => onDuty[period] < problem.Required[period]),
        ];
        double[] costEach = Array.ConvertAll(shifts, shift =>
            problem.Pay.CostOf(shift, TypeOf(shift, problem), problem.Wage)
        );
        double cost = shifts.Zip(costEach, (shift, each) => shift.Count * each).Sum();
        double paidHours = shifts.Sum(shift => (double)shift.Count * shift.PaidMinutes) / 60;
        return new(shifts, onDuty, uncovered, paidHours, cost, cost > 0 ? possibleSaving / cost : 0)
        {
            CostEach = costEach,
        };
    }

    public static IEnumerable<string> BrokenRules(ShiftProblem problem, ScheduledShift[] shifts)
    {
        var ofShifts = shifts.SelectMany(shift => BrokenRules(shift, TypeOf(shift, problem), problem.Timeline));
        return ofShifts.Concat(DayRules.Where(rule => !rule.Holds(problem, shifts)).Select(rule => rule.Name));
    }

    public static IEnumerable<string> BrokenRules(ScheduledShift shift, ShiftType type, Timeline timeline) =>
        ShiftRules.Where(rule => !rule.Holds(shift, type, timeline)).Select(rule => rule.Name);

    public static bool HasItsLength(ScheduledShift shift, ShiftType type, Timeline timeline)
    {
        double clockChange =
            (timeline.LocalAt(shift.EndMinute + 120) - timeline.LocalAt(shift.StartMinute - 120)).TotalMinutes
            - (shift.EndMinute - shift.StartMinute + 240);
        return Math.Abs(shift.EndMinute - shift.StartMinute - type.LengthMinutes)
            <= (type.Start is null ? 0 : Math.Abs(clockChange));
    }

    public static bool StartsInItsWindow(ScheduledShift shift, ShiftType type, Timeline timeline)
    {
        if (type.Start is not var (from, to))
        {
            return true;
        }

        // A start that the clocks skip is also allowed at the moment when it would have been.
        return IsAllowed(timeline.LocalAt(shift.StartMinute))
            || IsAllowed(timeline.LocalAt(shift.StartMinute - 120).AddMinutes(120));

        bool IsAllowed(DateTime local)
        {
            int sinceFirst =
                ((int)local.TimeOfDay.TotalMinutes - from + Timeline.MinutesPerDay) % Timeline.MinutesPerDay;
            return sinceFirst <= to - from && sinceFirst % (type.EveryMinutes ?? timeline.PeriodMinutes) == 0;
        }
    }

    private static bool TakesEachBreakInItsWindow(ScheduledShift shift, ShiftType type, Timeline timeline) =>
        shift.Breaks.Length == type.Breaks.Count
        && shift
            .Breaks.Zip(type.Breaks)
            .All(pair =>
                pair.First.EndMinute - pair.First.StartMinute == pair.Second.LengthMinutes
                && pair.First.StartMinute - shift.StartMinute >= pair.Second.EarliestAfterMinutes
                && pair.First.StartMinute - shift.StartMinute <= pair.Second.LatestAfterMinutes
                && pair.First.EndMinute <= shift.EndMinute
            );

    private static bool TakesBreaksOneAtATime(ScheduledShift shift, ShiftType type, Timeline timeline) =>
        shift
            .Breaks.Zip(shift.Breaks.Skip(1))
            .All(pair => pair.First.EndMinute + type.BetweenBreaksMinutes <= pair.Second.StartMinute);

    private static bool StartsOnOneOfItsDays(ScheduledShift shift, ShiftType type, Timeline timeline) =>
        type.Days is null || type.Days.Contains(timeline.LocalAt(shift.StartMinute).DayOfWeek);

    private static bool IsPaidForItsRealLength(ScheduledShift shift, ShiftType type, Timeline timeline) =>
        shift.PaidMinutes == shift.EndMinute - shift.StartMinute - type.UnpaidMinutes;

    private static bool KeepsToDailyLimits(ShiftProblem problem, ScheduledShift[] shifts) =>
        problem
            .Types.Where(type => type.MaxPerDay is not null)
            .All(type =>
                shifts
                    .Where(shift => shift.Type == type.Name)
                    .GroupBy(shift => problem.Timeline.DayAt(shift.StartMinute))
                    .All(day => day.Sum(shift => shift.Count) <= type.MaxPerDay)
            );

    private static bool ReachesDailyMinimums(ShiftProblem problem, ScheduledShift[] shifts)
    {
        if (problem.Types.All(type => type.MinPerDay == 0))
        {
            return true;
        }

        var timeline = problem.Timeline;
        var started = shifts.ToLookup(shift => (shift.Type, timeline.DayAt(shift.StartMinute)), shift => shift.Count);
        return ShiftCandidates
            .For(problem)
            .Where(shift => ShiftCandidates.CountsTowardsMinimum(shift, problem))
            .All(shift => started[(shift.Type.Name, timeline.DayAt(shift.Start))].Sum() >= shift.Type.MinPerDay);
    }

    private static bool KeepsToMaxStarts(ShiftProblem problem, ScheduledShift[] shifts) =>
        problem.MaxStarts is not { } most
        || shifts
            .Select(shift => shift.StartMinute)
            .Distinct()
            .CountBy(problem.Timeline.DayAt)
            .All(day => day.Value <= most);

    private static ShiftType TypeOf(ScheduledShift shift, ShiftProblem problem) =>
        problem.Types.First(type => type.Name == shift.Type);
}
