using Carryover.Core;
using Carryover.Planning.Solving;

namespace Carryover.Planning.Shifts;

/// <summary>Builds least-cost shifts with OR-Tools.</summary>
public static class ShiftScheduler
{
    /// <summary>
    /// Covers the requirements at least cost. Where they cannot all be covered, it leaves as little staff time short as
    /// it can and lists those periods. The same problem always gives the same schedule.
    /// </summary>
    /// <param name="problem">The requirements and the shifts on offer.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="PlanningException">No schedule was found within the effort allowed.</exception>
    public static Schedule Solve(ShiftProblem problem, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        problem.Validate();
        if (problem.Types.Count == 0)
        {
            double hours = problem.Required.Sum(staff => staff * problem.Timeline.PeriodHours);
            double hoursAtTheWage = problem
                .Required.Zip(problem.Pay.ByPeriod(problem.Timeline))
                .Sum(period => period.First * problem.Timeline.PeriodHours * period.Second);
            return new([], problem.Required, [], hours, hoursAtTheWage * problem.Wage, 0);
        }

        List<ScheduledShift> shifts = [];
        double possibleSaving = 0;
        bool coversAll = true;
        foreach (var part in CoverPart.Split(problem))
        {
            cancellation.ThrowIfCancellationRequested();
            if (FixedShiftCover.TrySolve(problem, part) is { } cheapest)
            {
                shifts.AddRange(cheapest);
                continue;
            }

            if (WindowedCover.TrySolve(problem, part, cancellation) is var (inWindows, saving))
            {
                shifts.AddRange(inWindows);
                possibleSaving += saving;
                continue;
            }

            var model = new CoverModel(problem, part);
            var solution = IntegerSolver.Solve(
                model.Program,
                problem.SolverEffort,
                problem.EffortForAProofOn(part.Minutes),
                cancellation
            );
            coversAll &= solution is not null;
            solution ??= SolveWithShortage(model, problem, cancellation);
            shifts.AddRange(model.Read(solution.Values));
            possibleSaving += solution.PossibleSaving;
        }

        var schedule = ScheduleCheck.Audit(problem, shifts, possibleSaving);
        return coversAll && Array.Exists(schedule.Uncovered, period => IsWithinAShift(period, problem, shifts))
            ? throw new InvalidOperationException("The solver's schedule does not cover the requirements.")
            : schedule;
    }

    /// <summary>The schedule nearest to some shifts, among those that cost about as little as the cheapest.</summary>
    internal static Schedule Nearest(
        ShiftProblem problem,
        Schedule cheapest,
        ScheduledShift[] like,
        CancellationToken cancellation
    )
    {
        // Periods that cannot be covered stay as short as they are.
        var reachable = problem with { Required = [.. problem.Required.Zip(cheapest.OnDuty, Math.Min)] };
        foreach (double worth in Likeness.Worths)
        {
            List<ScheduledShift> shifts = [];
            foreach (var part in CoverPart.Split(reachable))
            {
                var model = new CoverModel(reachable, part);
                model.Prefer(new(like, worth));
                if (IntegerSolver.Round(model.Program, cancellation) is not { } values)
                {
                    return cheapest;
                }

                shifts.AddRange(model.Read(values));
            }

            var near = ScheduleCheck.Audit(problem, shifts, possibleSaving: 0);
            if (Likeness.CostsAboutAsLittle(near.Cost, cheapest.Cost))
            {
                return WithGapFrom(cheapest, near);
            }
        }

        return cheapest;
    }

    /// <summary>A schedule, with the gap that the solver's own for the same requirements shows it to have.</summary>
    internal static Schedule WithGapFrom(Schedule solved, Schedule schedule)
    {
        double possibleSaving = Math.Max(0, Math.Round(schedule.Cost - (solved.Cost * (1 - solved.Gap)), 6));
        return schedule with { Gap = schedule.Cost > 0 ? possibleSaving / schedule.Cost : 0 };
    }

    /// <summary>Loads the native solver, which takes a noticeable moment, by giving it a trifle to solve.</summary>
    internal static void WarmUp() =>
        Solve(
            new(
                new(DateOnly.FromDateTime(DateTime.UnixEpoch), 1, 240),
                [.. Enumerable.Repeat(true, 6)],
                [.. Enumerable.Repeat(1, 6)],
                ShiftType.Defaults
            )
        );

    private static bool IsWithinAShift(int period, ShiftProblem problem, List<ScheduledShift> shifts) =>
        shifts.Exists(shift =>
            shift.StartMinute <= period * problem.Timeline.PeriodMinutes
            && (period + 1) * problem.Timeline.PeriodMinutes <= shift.EndMinute
        );

    /// <summary>First the least shortage, then the least cost at that shortage.</summary>
    private static Solution SolveWithShortage(CoverModel model, ShiftProblem problem, CancellationToken cancellation)
    {
        double effort = problem.SolverEffort;
        int[] shortage = model.AllowShortage();
        var least = IntegerSolver.Solve(model.Program.Minimising(shortage), effort, cancellation)
            ?? throw new PlanningException(RuleConflicts.WhyNoSchedule(problem));
        model.Program.AddRow(
            0,
            shortage.Sum(variable => least.Values[variable]),
            [.. shortage.Select(variable => (variable, 1.0))]
        );
        return IntegerSolver.Solve(model.Program, effort, cancellation)
            ?? least with
            {
                PossibleSaving = model.Program.CostOf(least.Values),
            };
    }
}
