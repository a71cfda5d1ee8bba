using Carryover.Core.Time;
using Carryover.Planning.Solving;
using Google.OrTools.LinearSolver;

namespace Carryover.Planning.Shifts;

/// <summary>
/// A day's cover by shifts whose breaks have one place each, as a row for each slot. Day after day only the needs
/// change, so a thread keeps its latest model, and solves it from scratch so that no earlier day can bear on a tie.
/// </summary>
internal sealed class FixedShiftCover : IDisposable
{
    // The preference for fewer shifts is too slight to outweigh a cost step among so many.
    private const int MostShifts = 10_000;

    [ThreadStatic]
    private static FixedShiftCover? t_latest;

    private readonly ShiftProblem _problem;
    private readonly CoverPart _part;
    private readonly ScheduledShift[] _shifts;
    private readonly LoadedProgram _loaded;

    private FixedShiftCover(ShiftProblem problem, CoverPart part)
    {
        _problem = problem;
        _part = part;
        _shifts = [.. part.Candidates.Select(WithItsBreaks)];
        var program = new IntegerProgram();
        var supplies = Array.ConvertAll(part.Need, _ => new List<(int, double)>());
        foreach (var (shift, candidate) in _shifts.Zip(part.Candidates))
        {
            double cost = problem.Pay.CostOf(shift, candidate.Type, problem.Wage);
            int count = program.AddVariable(0, MostShifts, cost, countsAsOne: true);
            foreach (int slot in SlotsOf(shift))
            {
                supplies[slot].Add((count, 1));
            }
        }

        Array.ForEach(supplies, terms => program.AddRow(0, double.PositiveInfinity, terms));
        _loaded = IntegerSolver.Relaxation(program);
    }

    /// <summary>The cheapest shifts; null if the part is not of this kind, or its relaxation is not whole.</summary>
    public static IEnumerable<ScheduledShift>? TrySolve(
        ShiftProblem problem,
        CoverPart part,
        CancellationToken cancellation
    )
    {
        if (!Suits(problem, part))
        {
            return null;
        }

        if (t_latest is null || !t_latest.IsFor(problem, part))
        {
            t_latest?.Dispose();
            t_latest = null;
            t_latest = new(problem, part);
        }

        return t_latest.Solve(part.Need, cancellation);
    }

    public void Dispose() => _loaded.Dispose();

    private static bool Suits(ShiftProblem problem, CoverPart part) =>
        part.Minutes <= Timeline.MinutesPerDay
        && !problem.HasDayRules
        && problem.Types.Any(type => type.Breaks.Count > 0)
        && problem.Types.All(type => type.Breaks.All(rule => rule.EarliestAfterMinutes == rule.LatestAfterMinutes));

    private static ScheduledShift WithItsBreaks(Candidate shift)
    {
        var (type, start, end) = shift;
        var breaks = type.Breaks.Select(rule => new ScheduledBreak(
            start + rule.EarliestAfterMinutes,
            start + rule.EarliestAfterMinutes + rule.LengthMinutes
        ));
        return new(type.Name, start, end, [.. breaks], Count: 1, end - start - type.UnpaidMinutes);
    }

    private IEnumerable<int> SlotsOf(ScheduledShift shift)
    {
        var (from, to) = _part.Grid.Inside(shift.StartMinute, shift.EndMinute);
        var rests = Array.ConvertAll(shift.Breaks, rest => _part.Grid.Inside(rest.StartMinute, rest.EndMinute));
        return Enumerable
            .Range(_part.FirstSlot, _part.Need.Length)
            .Where(slot =>
                from <= slot && slot < to && !Array.Exists(rests, rest => rest.From <= slot && slot < rest.To)
            )
            .Select(slot => slot - _part.FirstSlot);
    }

    private bool IsFor(ShiftProblem problem, CoverPart part) =>
        (problem.Wage, problem.Pay) == (_problem.Wage, _problem.Pay)
        && (part.Grid, part.FirstSlot, part.Need.Length) == (_part.Grid, _part.FirstSlot, _part.Need.Length)
        && part.Candidates.SequenceEqual(_part.Candidates);

    private IEnumerable<ScheduledShift>? Solve(int[] need, CancellationToken cancellation)
    {
        for (int slot = 0; slot < need.Length; slot++)
        {
            _loaded.SetLow(slot, need[slot]);
        }

        _loaded.Solver.Reset();
        if (_loaded.Solve(cancellation) != Solver.ResultStatus.OPTIMAL)
        {
            return null;
        }

        if (IntegerSolver.AsWhole(_loaded.Values()) is not { } counts || counts.Sum() >= MostShifts)
        {
            return null;
        }

        return _shifts
            .Index()
            .Where(entry => counts[entry.Index] > 0)
            .Select(entry => entry.Item with { Count = counts[entry.Index], Breaks = [.. entry.Item.Breaks] });
    }
}
