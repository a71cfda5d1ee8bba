using Carryover.Planning.Solving;

namespace Carryover.Planning.Shifts;

/// <summary>
/// A day's cover by shifts whose breaks have one place each, whose relaxation is nearly always whole.
/// </summary>
internal static class FixedShiftCover
{
    // The preference for fewer shifts is too slight to outweigh a cost step among so many.
    private const int MostShifts = 10_000;

    // In cost steps, and slighter still. Work carries over, so spare people serve more after a peak than before it.
    private const double PreferenceForLaterStarts = 5e-7;

    /// <summary>The cheapest shifts; null if the part is not of this kind, or its relaxation is not whole.</summary>
    public static IEnumerable<ScheduledShift>? TrySolve(ShiftProblem problem, CoverPart part)
    {
        if (!Suits(problem, part))
        {
            return null;
        }

        var shifts = part.Candidates.ConvertAll(WithItsBreaks);
        double[] costs =
        [
            .. shifts.Zip(part.Candidates, (shift, offer) => problem.Pay.CostOf(shift, offer.Type, problem.Wage)),
        ];
        double[] preferring =
        [
            .. IntegerSolver
                .PreferringFewer(costs, MostShifts)
                .Select((cost, index) => cost - (PreferenceForLaterStarts * index / costs.Length)),
        ];
        using var cover = new SmallCover(preferring, part.Need);
        foreach (var (index, shift) in shifts.Index())
        {
            Mark(index, shift.StartMinute, shift.EndMinute, isOnDuty: true);
            foreach (var rest in shift.Breaks)
            {
                Mark(index, rest.StartMinute, rest.EndMinute, isOnDuty: false);
            }
        }

        if (
            cover.Solve() is not { } amounts
            || IntegerSolver.AsWhole(amounts) is not { } counts
            || counts.Sum() > MostShifts
        )
        {
            return null;
        }

        return shifts
            .Index()
            .Where(entry => counts[entry.Index] > 0)
            .Select(entry => entry.Item with { Count = counts[entry.Index] });

        void Mark(int shift, int fromMinute, int toMinute, bool isOnDuty)
        {
            var (from, to) = part.Grid.Inside(fromMinute, toMinute);
            cover.Mark(shift, from - part.FirstSlot, to - part.FirstSlot, isOnDuty);
        }
    }

    private static bool Suits(ShiftProblem problem, CoverPart part) =>
        (long)part.Candidates.Count * part.Need.Length <= SmallCover.MostCells
        && !problem.HasDayRules
        && problem.Types.Any(type => type.Breaks.Count > 0)
        && problem.Types.All(type => type.Breaks.All(rule => rule.EarliestAfterMinutes == rule.LatestAfterMinutes));

    private static ScheduledShift WithItsBreaks(Candidate shift)
    {
        var (type, start, end) = shift;
        var breaks = new ScheduledBreak[type.Breaks.Count];
        for (int index = 0; index < breaks.Length; index++)
        {
            int from = start + type.Breaks[index].EarliestAfterMinutes;
            breaks[index] = new(from, from + type.Breaks[index].LengthMinutes);
        }

        return new(type.Name, start, end, breaks, Count: 1, end - start - type.UnpaidMinutes);
    }
}
