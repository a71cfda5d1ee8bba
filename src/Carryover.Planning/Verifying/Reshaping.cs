using Carryover.Planning.Shifts;
using Carryover.Planning.Solving;

namespace Carryover.Planning.Verifying;

/// <summary>
/// A shared goal, and how much surplus a new schedule has to gain on it; a negative amount may be given up.
/// </summary>
internal readonly record struct RequiredGain(Goal Goal, double Gain, double Customers);

/// <summary>
/// One step of the search: the cheapest shifts that, by the measured curves, keep each period at its least staff and
/// meet the shared goals. Whatever cannot be met is only penalised, so there is always an answer.
/// </summary>
internal sealed class Reshaping(ShiftProblem problem, bool[] counted, bool asOnePart, CancellationToken cancellation)
{
    // In shifts: for one person missing from one slot, and for a hundredth of a goal's customers.
    private const double Penalty = 50;

    private readonly List<CoverPart> _parts =
    [
        .. CoverPart.Split(problem with { Required = Array.ConvertAll(problem.Open, open => open ? 1 : 0) }, asOnePart),
    ];

    public int LongestPartMinutes => _parts.Select(part => part.Need.Length * part.Grid.Minutes).DefaultIfEmpty().Max();

    public List<ScheduledShift> Solve(
        ResponseCurves curves,
        int[] least,
        List<RequiredGain> wanted,
        Func<int, double> customersIn
    )
    {
        List<ScheduledShift> shifts = [];
        foreach (var part in _parts)
        {
            int PeriodOf(int slot) => (part.FirstSlot + slot) * part.Grid.Minutes / problem.Timeline.PeriodMinutes;
            var model = new CoverModel(
                problem,
                part with
                {
                    Need = [.. part.Need.Select((_, slot) => counted[PeriodOf(slot)] ? least[PeriodOf(slot)] : 0)],
                },
                mostOfAShift: double.PositiveInfinity
            );
            var program = model.Program;
            double penalty = Penalty * Math.Max(1e-3, program.Variables.Max(variable => variable.Cost));
            var periods = Enumerable.Range(0, part.Need.Length).ToLookup(PeriodOf);
            var extra = periods
                .Where(slots => counted[slots.Key])
                .ToDictionary(
                    slots => slots.Key,
                    slots => AddPeriod(model, slots, curves, least[slots.Key], wanted.Count > 0, penalty)
                );
            foreach (var (goal, gain, customers) in wanted.Where(entry => entry.Customers > 0))
            {
                // A goal that spans several parts is shared out by their customers.
                var within = extra.Where(entry => entry.Key >= goal.From && entry.Key < goal.To).ToList();
                double needed =
                    (gain * within.Sum(entry => customersIn(entry.Key)) / customers)
                    - within.Sum(entry => curves.Change(entry.Key, least[entry.Key], goal.Surplus));
                double percent = 100 / customers;
                program.AddRow(
                    needed * percent,
                    double.PositiveInfinity,
                    [
                        (program.AddVariable(0, double.PositiveInfinity, penalty), 1),
                        .. within
                            .SelectMany(entry =>
                                entry.Value.Zip(curves.Stretches(entry.Key, goal.Surplus), (variable, stretch) =>
                                    (variable, stretch.Slope * percent)
                                )
                            )
                            .Where(term => term.variable >= 0),
                    ]
                );
            }

            shifts.AddRange(model.Read(IntegerSolver.Round(program, cancellation) ?? new int[program.Variables.Count]));
        }

        return shifts;
    }

    /// <summary>
    /// Returns the variables for staff above the least: one for each stretch of the period's curve, or -1 if it has no
    /// room.
    /// </summary>
    private static int[] AddPeriod(
        CoverModel model,
        IGrouping<int, int> slots,
        ResponseCurves curves,
        int least,
        bool hasSharedGoals,
        double penalty
    )
    {
        var (from, to) = (slots.First(), slots.Last() + 1);
        model.AddSpan(model.Program.AddVariable(0, least, penalty * (to - from)), from, to, +1);
        return !hasSharedGoals
            ? []
            :
            [
                .. curves
                    .Stretches(slots.Key, _ => 0)
                    .Select(stretch =>
                        stretch.To - Math.Max(stretch.From, least) is > 0 and var room
                            ? model.AddSpan(model.Program.AddVariable(0, room), from, to, -1)
                            : -1
                    ),
            ];
    }
}
