using Carryover.Core.Time;

namespace Carryover.Planning.Shifts;

/// <summary>Shifts that share neither a slot nor a day with any others, so that they can be solved alone.</summary>
internal sealed record CoverPart(SlotGrid Grid, List<Candidate> Candidates, int FirstSlot, int[] Need)
{
    /// <summary>Of a window: how many of its first slots the shifts of earlier windows may reach.</summary>
    public int SlotsWithSettled { get; private init; }

    /// <summary>Of a window: shifts from this minute on only look ahead, and are left to the next.</summary>
    public int SettlesUntil { get; private init; } = int.MaxValue;

    /// <summary>Of a piece: the slots of the part that it was cut from.</summary>
    private (int From, int To)? Whole { get; init; }

    public int Minutes => Need.Length * Grid.Minutes;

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

    /// <summary>
    /// Overlapping windows, to be solved in turn: each settles the shifts of so many days, and looks a day further.
    /// </summary>
    public IEnumerable<CoverPart> Windows(Timeline timeline, int days)
    {
        int endSlot = FirstSlot + Need.Length;
        int firstDay = timeline.DayAt(FirstSlot * Grid.Minutes);
        int from = FirstSlot;
        int first = 0;
        int reached = 0;
        for (int day = firstDay + days; ; day += days)
        {
            int settlesUntil = timeline.MinuteOf(day, 0);
            int end = timeline.MinuteOf(day + 1, 0);
            bool isLast = end / Grid.Minutes >= endSlot;
            int to = isLast ? endSlot : end / Grid.Minutes;
            var offered = Candidates[first..FirstFrom(isLast ? int.MaxValue : end, first)];
            yield return new(Grid, offered, from, Need[(from - FirstSlot)..(to - FirstSlot)])
            {
                SlotsWithSettled = Math.Clamp(reached - from, 0, to - from),
                SettlesUntil = isLast ? int.MaxValue : settlesUntil,
            };
            if (isLast)
            {
                yield break;
            }

            int next = FirstFrom(settlesUntil, first);
            reached = Candidates[first..next].Select(shift => shift.End / Grid.Minutes).Append(reached).Max();
            first = next;
            from = settlesUntil / Grid.Minutes;
        }

        int FirstFrom(int minute, int start) =>
            Candidates.FindIndex(start, shift => shift.Start >= minute) is >= 0 and var found
                ? found
                : Candidates.Count;
    }

    /// <summary>Stretches of so many slots, whose least costs add up to no more than that of the whole.</summary>
    public IEnumerable<CoverPart> Pieces(int slots)
    {
        foreach (var (index, need) in Need.Chunk(slots).Index())
        {
            var piece = new CoverPart(Grid, [], FirstSlot + (index * slots), need)
            {
                Whole = (FirstSlot, FirstSlot + Need.Length),
            };
            var reaching = Candidates.Where(shift => piece.ShareOf(shift) > 0);
            yield return piece with
            {
                Candidates =
                [
                    .. reaching.Select(shift =>
                        shift with
                        {
                            Type = shift.Type with { MinPerDay = 0, MaxPerDay = null },
                        }
                    ),
                ],
            };
        }
    }

    /// <summary>The share of a shift's cost that falls to this part: all, unless it is a piece.</summary>
    public double ShareOf(Candidate shift)
    {
        if (Whole is not { } whole)
        {
            return 1;
        }

        var (from, to) = Grid.Inside(shift.Start, shift.End);
        int here = Math.Min(to, FirstSlot + Need.Length) - Math.Max(from, FirstSlot);
        return Math.Max(0, here) / (double)(Math.Min(to, whole.To) - Math.Max(from, whole.From));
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
