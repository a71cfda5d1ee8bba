namespace Carryover.Planning.Shifts;

/// <summary>Shifts that share neither a slot nor a day with any others, so that they can be solved alone.</summary>
internal sealed record CoverPart(SlotGrid Grid, List<Candidate> Candidates, int FirstSlot, int[] Need)
{
    /// <summary>Whether any shift could be on duty, and off break, throughout each period.</summary>
    public static bool[] Reachable(ShiftProblem problem)
    {
        int length = problem.Timeline.PeriodMinutes;
        var reached = new bool[problem.Open.Length * length];
        foreach (var (type, start, end) in ShiftCandidates.For(problem))
        {
            // A break takes for certain only the minutes that its earliest and its latest placing share.
            int from = start;
            foreach (
                var rule in type.Breaks.Where(rule =>
                    rule.LatestAfterMinutes < rule.EarliestAfterMinutes + rule.LengthMinutes
                )
            )
            {
                Mark(from, start + rule.LatestAfterMinutes);
                from = start + rule.EarliestAfterMinutes + rule.LengthMinutes;
            }

            Mark(from, end);
        }

        return [.. reached.Chunk(length).Select(minutes => !minutes.Contains(false))];

        void Mark(int from, int to) =>
            reached
                .AsSpan(Math.Clamp(from, 0, reached.Length)..Math.Clamp(Math.Max(from, to), 0, reached.Length))
                .Fill(true);
    }

    /// <summary>Parts that are all of one day stay together, and with <paramref name="asOne"/> all do.</summary>
    public static IEnumerable<CoverPart> Split(ShiftProblem problem, bool asOne = false)
    {
        var candidates = ShiftCandidates.For(problem);
        var grid = SlotGrid.For(problem, candidates);
        int slotsPerPeriod = problem.Timeline.PeriodMinutes / grid.Minutes,
            slots = problem.Required.Length * slotsPerPeriod;
        List<Candidate> group = [];
        int first = 0,
            reach = 0;
        foreach (var shift in candidates.OrderBy(shift => shift.Start))
        {
            var (from, to) = Clipped(shift.Start, shift.End);
            if (from >= to || !(IsNeeded(from, to) || ShiftCandidates.CountsTowardsMinimum(shift, problem)))
            {
                continue;
            }

            if (
                group.Count > 0
                && from >= reach
                && !asOne
                && problem.Timeline.DayAt(shift.Start) != problem.Timeline.DayAt(group[^1].Start)
            )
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

        bool IsNeeded(int fromSlot, int toSlot)
        {
            var periods = (fromSlot / slotsPerPeriod)..((toSlot + slotsPerPeriod - 1) / slotsPerPeriod);
            return problem.Required.AsSpan(periods).ContainsAnyExcept(0);
        }

        CoverPart Finish() =>
            new(
                grid,
                group,
                first,
                [.. Enumerable.Range(first, reach - first).Select(slot => problem.Required[slot / slotsPerPeriod])]
            );

        (int From, int To) Clipped(int fromMinute, int toMinute)
        {
            var (from, to) = grid.Inside(fromMinute, toMinute);
            return (Math.Max(from, 0), Math.Min(to, slots));
        }
    }
}
