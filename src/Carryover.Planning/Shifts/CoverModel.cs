using Carryover.Core.Time;
using Carryover.Planning.Solving;

namespace Carryover.Planning.Shifts;

/// <summary>Shifts to stay close to, and the share of its cost that keeping one of them is worth.</summary>
internal sealed record Anchor(IReadOnlyList<ScheduledShift> Shifts, double Worth);

/// <summary>
/// The integer program for some overlapping shifts. Staff on duty is a running balance of starts and ends, which takes
/// two entries a shift instead of one a period. Breaks have variables of their own (Aykin, 1996), so that their
/// positions add up instead of multiplying.
/// </summary>
internal sealed class CoverModel
{
    public const int Supplies = +1;
    public const int TakesUp = -1;

    // Keeping a break in its place counts for this much of keeping the shift.
    private const double BreakShareOfWorth = 0.05;

    private readonly ShiftProblem _problem;
    private readonly CoverPart _part;
    private readonly double _mostOfAShift;
    private readonly List<(int Variable, double Factor)>[] _balance;
    private readonly List<ShiftVariables> _shifts = [];

    public CoverModel(ShiftProblem problem, CoverPart part, double? mostOfAShift = null)
    {
        _problem = problem;
        _part = part;
        _mostOfAShift = mostOfAShift
            ?? Math.Max(part.Need.Sum(staff => (double)staff), problem.Types.Max(type => type.MinPerDay));
        _balance = [.. part.Need.Select(_ => new List<(int, double)>())];
        foreach (var (slot, staff) in part.Need.Index())
        {
            AddSpan(Program.AddVariable(staff, double.PositiveInfinity), slot, slot + 1, TakesUp);
        }

        foreach (var shift in part.Candidates)
        {
            AddShift(shift);
        }

        foreach (var terms in _balance)
        {
            Program.AddRow(0, 0, terms);
        }

        AddDailyLimits();
        AddStartLimits();
    }

    public IntegerProgram Program { get; } = new();

    /// <summary>Lets each slot fall short of its need, and returns the variables that say by how much.</summary>
    public int[] AllowShortage()
    {
        var shortage = new int[_part.Need.Length];
        foreach (var (slot, staff) in _part.Need.Index())
        {
            shortage[slot] = Program.AddVariable(0, staff, group: -1);
            AddSpan(shortage[slot], slot, slot + 1, Supplies);
        }

        return shortage;
    }

    /// <summary>Makes a variable supply people, or take them up, from one slot to another.</summary>
    public void AddSpan(int variable, int from, int to, int sign)
    {
        from = Math.Max(from, 0);
        if (from >= Math.Min(to, _balance.Length))
        {
            return;
        }

        _balance[from].Add((variable, sign));
        if (to < _balance.Length)
        {
            _balance[to].Add((variable, -sign));
        }
    }

    /// <summary>Counts on shifts that have been chosen already, as far as they reach into the part.</summary>
    public void AddSettled(IEnumerable<ScheduledShift> shifts)
    {
        var change = new int[_balance.Length + 1];
        foreach (var shift in shifts)
        {
            Add(shift.StartMinute, shift.EndMinute, shift.Count);
            Array.ForEach(shift.Breaks, rest => Add(rest.StartMinute, rest.EndMinute, -shift.Count));
        }

        int present = 0;
        for (int slot = 0; slot < _part.SlotsWithSettled; slot++)
        {
            present += change[slot];
            AddSpan(Program.AddVariable(present, present), slot, slot + 1, Supplies);
        }

        void Add(int fromMinute, int toMinute, int people)
        {
            var (from, to) = _part.Grid.Inside(fromMinute, toMinute);
            change[Math.Clamp(from - _part.FirstSlot, 0, _balance.Length)] += people;
            change[Math.Clamp(Math.Max(from, to) - _part.FirstSlot, 0, _balance.Length)] -= people;
        }
    }

    /// <summary>Takes something off the cost for each of the anchor's shifts and breaks that is kept.</summary>
    public void Prefer(Anchor anchor)
    {
        var byTimes = _shifts.ToLookup(entry => (entry.Shift.Start, entry.Shift.End));
        foreach (var same in anchor.Shifts.GroupBy(shift => (shift.Type, shift.StartMinute, shift.EndMinute)))
        {
            var offered = byTimes[(same.Key.StartMinute, same.Key.EndMinute)];
            if (
                (offered.FirstOrDefault(entry => entry.Shift.Type.Name == same.Key.Type) ?? offered.FirstOrDefault())
                is not { } match
            )
            {
                continue;
            }

            double worth = anchor.Worth * Program.Variables[match.Count].Cost;
            Reward(match.Count, same.Sum(shift => shift.Count), worth);
            foreach (var (index, options) in match.Breaks.Index())
            {
                foreach (var option in options)
                {
                    int people = same.Where(shift =>
                            index < shift.Breaks.Length && shift.Breaks[index].StartMinute == option.Start
                        )
                        .Sum(shift => shift.Count);
                    Reward(option.Variable, people, worth * BreakShareOfWorth);
                }
            }
        }
    }

    public IEnumerable<ScheduledShift> Read(int[] values) =>
        _shifts.Where(entry => values[entry.Count] > 0).SelectMany(entry => PeopleOf(entry, values));

    /// <summary>
    /// The n-th person takes the n-th earliest start of each break. Those with the same breaks are one row.
    /// </summary>
    private static IEnumerable<ScheduledShift> PeopleOf(ShiftVariables entry, int[] values)
    {
        var (type, start, end) = entry.Shift;
        int people = values[entry.Count];
        int[][] breakStarts = Array.ConvertAll(entry.Breaks, options =>
            options.SelectMany(option => Enumerable.Repeat(option.Start, values[option.Variable])).ToArray()
        );
        int first = 0;
        for (int next = 1; next <= people; next++)
        {
            if (next < people && Array.TrueForAll(breakStarts, starts => starts[next] == starts[first]))
            {
                continue;
            }

            ScheduledBreak[] breaks =
            [
                .. breakStarts.Zip(type.Breaks, (starts, rule) =>
                    new ScheduledBreak(starts[first], starts[first] + rule.LengthMinutes)
                ),
            ];
            yield return new(type.Name, start, end, breaks, next - first, end - start - type.UnpaidMinutes);
            first = next;
        }
    }

    private static int GroupOf(Candidate shift) => Math.Max(0, shift.Start) / Timeline.MinutesPerDay;

    private void Reward(int variable, int upTo, double each)
    {
        if (upTo > 0)
        {
            Program.AddRow(0, double.PositiveInfinity, [(variable, 1), (Program.AddVariable(0, upTo, -each), -1)]);
        }
    }

    /// <summary>A shift is priced with its cheapest breaks. A break elsewhere pays the difference.</summary>
    private void AddShift(Candidate shift)
    {
        var (type, start, end) = shift;
        var bare = new ScheduledShift(type.Name, start, end, [], Count: 1, end - start - type.UnpaidMinutes);
        var cheapest = _problem.Pay.WithCheapestBreaks(bare, type.Breaks, _part.Grid.Minutes);
        double cost = _problem.Pay.CostOf(cheapest, type, _problem.Wage);
        double share = _part.ShareOf(shift);
        int count = Program.AddVariable(0, _mostOfAShift, cost * share, countsAsOne: true, GroupOf(shift));
        AddMinutes(count, shift.Start, shift.End, Supplies);
        var rules = type.Breaks;
        var breaks = new BreakOption[rules.Count][];
        for (int index = 0; index < rules.Count; index++)
        {
            breaks[index] = AddBreak(shift, count, rules[index], rest => (CostWith(index, rest) - cost) * share);
            if (index > 0)
            {
                KeepApart(
                    breaks[index - 1],
                    breaks[index],
                    rules[index - 1].LengthMinutes + shift.Type.BetweenBreaksMinutes
                );
            }
        }

        _shifts.Add(new(shift, count, breaks));

        double CostWith(int index, ScheduledBreak rest)
        {
            if (_problem.Pay.IsPlain)
            {
                return cost;
            }

            var moved = cheapest with { Breaks = [.. cheapest.Breaks] };
            moved.Breaks[index] = rest;
            return _problem.Pay.CostOf(moved, type, _problem.Wage);
        }
    }

    private BreakOption[] AddBreak(Candidate shift, int count, BreakRule rule, Func<ScheduledBreak, double> costOf)
    {
        int step = _part.Grid.Minutes;
        var options = new BreakOption[((rule.LatestAfterMinutes - rule.EarliestAfterMinutes) / step) + 1];
        for (int index = 0; index < options.Length; index++)
        {
            int start = shift.Start + rule.EarliestAfterMinutes + (index * step);
            double cost = costOf(new(start, start + rule.LengthMinutes));

            // A break with one possible start needs no variable of its own.
            int variable =
                options.Length == 1 ? count : Program.AddVariable(0, _mostOfAShift, cost, group: GroupOf(shift));
            AddMinutes(variable, start, start + rule.LengthMinutes, TakesUp);
            options[index] = new(start, variable);
        }

        if (options.Length > 1)
        {
            Program.AddRow(0, 0, [(count, -1), .. options.Select(option => (option.Variable, 1.0))]);
        }

        return options;
    }

    /// <summary>
    /// By any moment, no more have begun the later break than began the earlier one long enough before.
    /// </summary>
    private void KeepApart(BreakOption[] earlier, BreakOption[] later, int minutesApart)
    {
        foreach (var (moment, _) in later.Where(option => option.Start < earlier[^1].Start + minutesApart))
        {
            var free = earlier
                .Where(option => option.Start + minutesApart <= moment)
                .Select(option => (option.Variable, 1.0));
            var begun = later.Where(option => option.Start <= moment).Select(option => (option.Variable, -1.0));
            Program.AddRow(0, double.PositiveInfinity, [.. free, .. begun]);
        }
    }

    private void AddDailyLimits()
    {
        var limited = _shifts.Where(entry => entry.Shift.Type is { MaxPerDay: not null } or { MinPerDay: > 0 });
        foreach (var day in limited.GroupBy(entry => (entry.Shift.Type, _problem.Timeline.DayAt(entry.Shift.Start))))
        {
            var type = day.Key.Type;
            int least = day.Any(entry => ShiftCandidates.CountsTowardsMinimum(entry.Shift, _problem))
                ? type.MinPerDay
                : 0;
            Program.AddRow(
                least,
                type.MaxPerDay ?? double.PositiveInfinity,
                [.. day.Select(entry => (entry.Count, 1.0))]
            );
        }
    }

    private void AddStartLimits()
    {
        if (_problem.MaxStarts is not { } most)
        {
            return;
        }

        foreach (var day in _shifts.GroupBy(entry => _problem.Timeline.DayAt(entry.Shift.Start)))
        {
            int[][] starts =
            [
                .. day.GroupBy(entry => entry.Shift.Start, entry => entry.Count).Select(start => start.ToArray()),
            ];
            if (starts.Length > most)
            {
                Program.Choices.Add(new(starts, most));
            }
        }
    }

    private void AddMinutes(int variable, int fromMinute, int toMinute, int sign)
    {
        var (from, to) = _part.Grid.Inside(fromMinute, toMinute);
        AddSpan(variable, from - _part.FirstSlot, to - _part.FirstSlot, sign);
    }

    /// <summary>The variable for how many begin a break at one moment.</summary>
    private readonly record struct BreakOption(int Start, int Variable);

    /// <summary>A candidate, the variable for how many work it, and the options of each of its breaks.</summary>
    private sealed record ShiftVariables(Candidate Shift, int Count, BreakOption[][] Breaks);
}
