using Carryover.Core.Time;
using Carryover.Planning.Solving;

namespace Carryover.Planning.Shifts;

/// <summary>Covers a long stretch a few days at a time, and bounds what solving it whole could save.</summary>
internal static class WindowedCover
{
    /// <summary>For covers that are no more than a search's start, its bound, or a comparison.</summary>
    public const int DaysAtOnceBesideASearch = 7;

    private const int MostDaysInAWindow = 3;

    /// <summary>Null if the stretch is to be solved whole, or a window cannot be covered.</summary>
    public static (List<ScheduledShift> Shifts, double PossibleSaving)? TrySolve(
        ShiftProblem problem,
        CoverPart part,
        CancellationToken cancellation
    )
    {
        // A day more allows for a night that runs past the end, and for the clocks going back.
        if (problem.MostDaysAtOnce is not { } most || part.Minutes <= (most + 1) * Timeline.MinutesPerDay)
        {
            return null;
        }

        // Shifts without breaks or limits are a flow, which is quick to solve exactly.
        if (!problem.HasDayRules && problem.Types.All(type => type.Breaks.Count == 0))
        {
            return null;
        }

        int days = Math.Min(most, MostDaysInAWindow);
        List<ScheduledShift> shifts = [];
        double bound = 0;
        foreach (var window in part.Windows(problem.Timeline, days))
        {
            var model = new CoverModel(problem, window);
            model.AddSettled(shifts);
            double forAProof = problem.EffortForAProofOn(part.Minutes) * days / most;
            if (IntegerSolver.Solve(model.Program, problem.SolverEffort, forAProof, cancellation) is not { } solution)
            {
                return null;
            }

            shifts.AddRange(model.Read(solution.Values).Where(shift => shift.StartMinute < window.SettlesUntil));
        }

        // A shift that crosses from one piece to the next is in both, each at its share of the cost.
        var unlimited = problem.WithoutDayRules();
        foreach (var piece in part.Pieces(most * Timeline.MinutesPerDay / part.Grid.Minutes))
        {
            bound += IntegerSolver.LowerBound(new CoverModel(unlimited, piece).Program, cancellation);
        }

        double cost = shifts.Sum(shift =>
            shift.Count * problem.Pay.CostOf(shift, problem.Types.First(type => type.Name == shift.Type), problem.Wage)
        );
        return (shifts, Math.Max(0, Math.Round(cost - bound, 6)));
    }
}
