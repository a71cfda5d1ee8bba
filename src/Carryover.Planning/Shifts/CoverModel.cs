using Carryover.Core.Time;
using Carryover.Planning.Solving;

namespace Carryover.Planning.Shifts;

/// <summary>
/// The integer program for some overlapping shifts. Staff on duty is a running balance of starts and ends, which takes
/// two entries a shift instead of one a period. Breaks have variables of their own (Aykin, 1996), so that their
/// positions add up instead of multiplying.
/// </summary>
internal sealed class CoverModel
{
    private readonly ShiftProblem _problem;
    private readonly SlotGrid _grid;
    private readonly int _firstSlot;
    private readonly int[] _need;
    private readonly List<(int Variable, double Factor)>[] _balance;
    private readonly List<(Candidate Shift, int Variable, (int Start, int Variable)[][] Breaks)> _shifts = [];

    public CoverModel(ShiftProblem problem, CoverPart part, double? mostOfAShift = null)
    {
        var (grid, candidates, firstSlot, need) = part;
        (_problem, _grid, _firstSlot, _need) = (problem, grid, firstSlot, need);
        _balance = [.. need.Select(_ => new List<(int, double)>())];
        double most = mostOfAShift ?? need.Sum(staff => (double)staff);
        foreach (var (slot, staff) in need.Index())
        {
            AddSpan(Program.AddVariable(staff, double.PositiveInfinity), slot, slot + 1, -1);
        }

        foreach (var shift in candidates)
        {
            int count = Program.AddVariable(
                0,
                most,
                shift.Type.CostOf(shift.End - shift.Start, problem.Wage),
                countsAsOne: true,
                GroupOf(shift)
            );
            AddMinutes(count, shift.Start, shift.End, +1);
            _shifts.Add((shift, count, AddBreaks(shift, count, most)));
        }

        Array.ForEach(_balance, terms => Program.AddRow(0, 0, terms));
        AddDailyLimits();
    }

    public IntegerProgram Program { get; } = new();

    /// <summary>Lets each slot fall short of its need, and returns the variables that say by how much.</summary>
    public int[] AllowShortage() =>
        [.. _need.Select((staff, slot) => AddSpan(Program.AddVariable(0, staff, group: -1), slot, slot + 1, +1))];

    /// <summary>
    /// Makes a variable supply people (+1) or take them up (-1) from one slot to another, and returns it.
    /// </summary>
    public int AddSpan(int variable, int from, int to, int sign)
    {
        from = Math.Max(from, 0);
        if (from < Math.Min(to, _balance.Length))
        {
            _balance[from].Add((variable, sign));
            if (to < _balance.Length)
            {
                _balance[to].Add((variable, -sign));
            }
        }

        return variable;
    }

    /// <summary>The n-th person of a shift takes the n-th earliest start of each break.</summary>
    public IEnumerable<ScheduledShift> Read(int[] values)
    {
        foreach (var ((type, start, end), count, breaks) in _shifts.Where(shift => values[shift.Variable] > 0))
        {
            int[][] starts = Array.ConvertAll(breaks, options =>
                options.SelectMany(option => Enumerable.Repeat(option.Start, values[option.Variable])).ToArray()
            );
            for (int person = 0, next = 1; person < values[count]; person = next++)
            {
                while (next < values[count] && Array.TrueForAll(starts, times => times[next] == times[person]))
                {
                    next++;
                }

                ScheduledBreak[] taken =
                [
                    .. starts.Zip(type.Breaks, (times, rule) =>
                        new ScheduledBreak(times[person], times[person] + rule.LengthMinutes)
                    ),
                ];
                yield return new(type.Name, start, end, taken, next - person, end - start - type.UnpaidMinutes);
            }
        }
    }

    private static int GroupOf(Candidate shift) => Math.Max(0, shift.Start) / Timeline.MinutesPerDay;

    private (int Start, int Variable)[][] AddBreaks(Candidate shift, int count, double most)
    {
        var rules = shift.Type.Breaks;
        var breaks = new (int Start, int Variable)[rules.Count][];
        for (int index = 0; index < rules.Count; index++)
        {
            var rule = rules[index];
            int options = ((rule.LatestAfterMinutes - rule.EarliestAfterMinutes) / _grid.Minutes) + 1;
            breaks[index] =
            [
                .. Enumerable
                    .Range(0, options)
                    .Select(option =>
                    {
                        // A break with one possible start needs no variable of its own.
                        int start = shift.Start + rule.EarliestAfterMinutes + (option * _grid.Minutes);
                        return (
                            start,
                            AddMinutes(
                                options == 1 ? count : Program.AddVariable(0, most, group: GroupOf(shift)),
                                start,
                                start + rule.LengthMinutes,
                                -1
                            )
                        );
                    }),
            ];
            if (options > 1)
            {
                Program.AddRow(0, 0, [(count, -1), .. breaks[index].Select(option => (option.Variable, 1.0))]);
            }

            if (index > 0)
            {
                KeepInOrder(breaks[index - 1], rules[index - 1].LengthMinutes, breaks[index]);
            }
        }

        return breaks;
    }

    /// <summary>
    /// Where two windows overlap: by any moment, no more have begun the later break than have ended the earlier.
    /// </summary>
    private void KeepInOrder((int Start, int Variable)[] earlier, int earlierLength, (int Start, int Variable)[] later)
    {
        foreach (var (moment, _) in later.Where(option => option.Start < earlier[^1].Start + earlierLength))
        {
            Program.AddRow(
                0,
                double.PositiveInfinity,
                [
                    .. earlier
                        .Where(option => option.Start + earlierLength <= moment)
                        .Select(option => (option.Variable, 1.0)),
                    .. later.Where(option => option.Start <= moment).Select(option => (option.Variable, -1.0)),
                ]
            );
        }
    }

    private void AddDailyLimits()
    {
        foreach (
            var day in _shifts
                .Where(entry => entry.Shift.Type.MaxPerDay is not null)
                .GroupBy(entry => (entry.Shift.Type, _problem.Timeline.DayAt(entry.Shift.Start)))
        )
        {
            Program.AddRow(0, day.Key.Type.MaxPerDay!.Value, [.. day.Select(entry => (entry.Variable, 1.0))]);
        }
    }

    private int AddMinutes(int variable, int fromMinute, int toMinute, int sign)
    {
        var (from, to) = _grid.Inside(fromMinute, toMinute);
        return AddSpan(variable, from - _firstSlot, to - _firstSlot, sign);
    }
}
