namespace Carryover.Planning.Shifts;

/// <summary>Shifts that share neither a slot nor a daily limit with any others, so that they can be solved alone.</summary>
internal sealed record CoverPart(SlotGrid Grid, List<Candidate> Candidates, int FirstSlot, int[] Need)
{
    public static IEnumerable<CoverPart> Split(ShiftProblem problem)
    {
        var candidates = ShiftCandidates.For(problem);
        var grid = SlotGrid.For(problem, candidates);
        int slotsPerPeriod = problem.Timeline.PeriodMinutes / grid.Minutes, slots = problem.Required.Length * slotsPerPeriod;
        bool hasLimits = problem.Types.Any(type => type.MaxPerDay is not null);
        List<Candidate> group = [];
        int first = 0, reach = 0;
        foreach (var shift in candidates.OrderBy(shift => shift.Start))
        {
            var (from, to) = Clipped(shift.Start, shift.End);
            if (from >= to || !problem.Required.AsSpan((from / slotsPerPeriod)..((to + slotsPerPeriod - 1) / slotsPerPeriod)).ContainsAnyExcept(0))
            {
                continue;
            }

            if (group.Count > 0 && from >= reach && !(hasLimits && problem.Timeline.DayAt(shift.Start) == problem.Timeline.DayAt(group[^1].Start)))
            {
                yield return Finish();
                group = [];
            }

            (first, reach) = (group.Count == 0 ? from : first, Math.Max(reach, to));
            group.Add(shift);
        }

        if (group.Count > 0)
        {
            yield return Finish();
        }

        CoverPart Finish() => new(grid, group, first, [.. Enumerable.Range(first, reach - first).Select(slot => problem.Required[slot / slotsPerPeriod])]);

        (int From, int To) Clipped(int fromMinute, int toMinute)
        {
            var (from, to) = grid.Inside(fromMinute, toMinute);
            return (Math.Max(from, 0), Math.Min(to, slots));
        }
    }
}
