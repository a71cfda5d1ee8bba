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
    ];

    /// <summary>Counts staff, hours and cost; throws if a rule is broken, which is a fault of ours.</summary>
    public static Schedule Audit(ShiftProblem problem, IEnumerable<ScheduledShift> unordered, double possibleSaving)
    {
        ScheduledShift[] shifts = [.. unordered.OrderBy(shift => shift.StartMinute).ThenBy(shift => shift.EndMinute)];
        if (BrokenRules(problem, shifts).FirstOrDefault() is { } broken)
        {
            throw new InvalidOperationException($"The schedule breaks the rule {broken}.");
        }

        int[] onDuty = OnDuty(problem, shifts);
        double cost = shifts.Sum(shift =>
            shift.Count * (TypeOf(shift, problem).Cost ?? (shift.PaidMinutes * problem.Wage / 60))
        );
        return new(
            shifts,
            onDuty,
            [.. Enumerable.Range(0, onDuty.Length).Where(period => onDuty[period] < problem.Required[period])],
            shifts.Sum(shift => (double)shift.Count * shift.PaidMinutes) / 60,
            cost,
            cost > 0 ? possibleSaving / cost : 0
        );
    }

    public static IEnumerable<string> BrokenRules(ShiftProblem problem, ScheduledShift[] shifts) =>
        shifts
            .SelectMany(shift =>
                ShiftRules
                    .Where(rule => !rule.Holds(shift, TypeOf(shift, problem), problem.Timeline))
                    .Select(rule => rule.Name)
            )
            .Concat(KeepsToDailyLimits(problem, shifts) ? [] : [nameof(KeepsToDailyLimits)]);

    private static bool HasItsLength(ScheduledShift shift, ShiftType type, Timeline timeline)
    {
        double clockChange =
            (timeline.LocalAt(shift.EndMinute + 120) - timeline.LocalAt(shift.StartMinute - 120)).TotalMinutes
            - (shift.EndMinute - shift.StartMinute + 240);
        return Math.Abs(shift.EndMinute - shift.StartMinute - type.LengthMinutes)
            <= (type.Start is null ? 0 : Math.Abs(clockChange));
    }

    private static bool StartsInItsWindow(ScheduledShift shift, ShiftType type, Timeline timeline)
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
        shift.Breaks.Zip(shift.Breaks.Skip(1)).All(pair => pair.First.EndMinute <= pair.Second.StartMinute);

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

    private static ShiftType TypeOf(ScheduledShift shift, ShiftProblem problem) =>
        problem.Types.First(type => type.Name == shift.Type);

    /// <summary>The fewest people present in any minute of each open period.</summary>
    private static int[] OnDuty(ShiftProblem problem, ScheduledShift[] shifts)
    {
        int length = problem.Timeline.PeriodMinutes,
            minutes = problem.Open.Length * length;
        var change = new int[minutes + 1];
        foreach (var shift in shifts)
        {
            Add(shift.StartMinute, shift.EndMinute, shift.Count);
            Array.ForEach(shift.Breaks, rest => Add(rest.StartMinute, rest.EndMinute, -shift.Count));
        }

        var onDuty = new int[problem.Open.Length];
        for (int period = 0, present = 0; period < onDuty.Length; period++)
        {
            int fewest = int.MaxValue;
            foreach (int step in change.AsSpan(period * length, length))
            {
                fewest = Math.Min(fewest, present += step);
            }

            onDuty[period] = problem.Open[period] ? fewest : 0;
        }

        return onDuty;

        void Add(int from, int to, int people)
        {
            change[Math.Clamp(from, 0, minutes)] += people;
            change[Math.Clamp(to, 0, minutes)] -= people;
        }
    }
}
