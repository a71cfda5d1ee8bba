using System.Diagnostics.CodeAnalysis;
using Carryover.Core.Simulation;
using Carryover.Core.Time;
using Carryover.Planning.Judging;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;
using Carryover.Planning.Solving;

namespace Carryover.Planning.Verifying;

/// <summary>
/// A shared goal, and the surplus that a new schedule has to gain on it; a negative one may be given up.
/// </summary>
internal readonly record struct RequiredGain(Goal Goal, double Gain);

/// <summary>
/// One step of the search: the cheapest shifts that, by the measured curves, keep each period at its least staff and
/// meet the shared goals. Whatever cannot be met is only penalised, so there is always an answer.
/// </summary>
internal sealed class Reshaping : IReshaping
{
    // In shifts: for one person missing from one slot, and for a hundredth of a goal's customers.
    private const double Penalty = 50;

    // Days that share a goal can make up for each other only within a window.
    private const int DaysInAWindowForAHorizon = 14;

    private readonly Duties _duties;
    private readonly Aims _aims;
    private readonly CancellationToken _cancellation;
    private ShiftProblem _problem;
    private List<CoverPart> _parts;

    // Each part's model stays in its solver from step to step.
    private LoadedProgram?[] _kept;

    public Reshaping(ShiftProblem problem, Duties duties, Aims aims, CancellationToken cancellation)
    {
        _duties = duties;
        _aims = aims;
        _cancellation = cancellation;
        Offer(problem);
    }

    public bool IsRoundTheClock =>
        _parts.Exists(part => part.SlotsWithSettled > 0 || part.Minutes > 2 * Timeline.MinutesPerDay);

    public bool MayCutAnywhere => false;

    public bool IsExhausted => false;

    /// <summary>Shifts to stay close to.</summary>
    public Anchor? Anchor { get; set; }

    /// <summary>The only starts to use, once a limited number of them has been settled on.</summary>
    public HashSet<int>? Starts { get; set; }

    /// <summary>From now on every paid hour costs the wage, whatever its time or its shift.</summary>
    public void CountHoursAlone() =>
        Offer(
            _problem with
            {
                Pay = PayRates.Plain,
                Types = [.. _problem.Types.Select(type => type with { Cost = null })],
            }
        );

    /// <summary>Null if the solver finds nothing, as it may under a tight limit on starts.</summary>
    public List<ScheduledShift>? Solve(int[] least, Action<PartModel>? addGoals = null)
    {
        List<ScheduledShift> shifts = [];
        int[] need = _duties.WithTasks(least);
        foreach (var (index, part) in _parts.Index())
        {
            var model = new PartModel(_problem, Offered(part), need, _aims.Counted);
            model.Cover.AddSettled(shifts);
            addGoals?.Invoke(model);
            if (Anchor is not null)
            {
                model.Cover.Prefer(Anchor);
            }

            if (IntegerSolver.Round(model.Cover.Program, ref _kept[index], _cancellation) is not { } values)
            {
                return null;
            }

            shifts.AddRange(model.Cover.Read(values).Where(shift => shift.StartMinute < part.SettlesUntil));
        }

        return shifts;
    }

    public Evaluation Step(
        ScheduleEvaluator evaluator,
        Evaluation now,
        int[] least,
        ResponseCurves curves,
        List<RequiredGain> gains
    )
    {
        var shifts = evaluator.Worth is null ? Solve(least, curves, now.Tally, gains) : Solve(least, AddWorth);
        return shifts is null ? now : evaluator.Try(shifts);

        void AddWorth(PartModel model) =>
            model.Periods.ForEach(period =>
                model.AddExtraStaff(period, evaluator.WorthOfStaff(curves, period), least[period])
            );
    }

    private List<ScheduledShift>? Solve(int[] least, ResponseCurves curves, ServiceTally now, List<RequiredGain> gains)
    {
        return Solve(least, gains.Count > 0 ? AddGoals : null);

        void AddGoals(PartModel model)
        {
            var extra = model.Periods.ToDictionary(
                period => period,
                period => model.AddExtraStaff(period, curves.Stretches(period, _ => 0), least[period])
            );
            foreach (var (goal, gain) in gains)
            {
                var within = model.Periods.FindAll(period => period >= goal.From && period < goal.To);
                double customers = within.Count == 0 ? 0 : _aims.Customers(goal, now);
                if (customers == 0)
                {
                    continue;
                }

                // A goal that spans several parts is shared out by their customers. Its row is in percent of them.
                double percent = 100 / customers;
                double needed = gain * within.Sum(period => now.Periods[period].InTime.Whole) / customers;
                Func<PeriodTally, double> surplus = goal.Surplus;
                List<(int, double)> terms = [];
                foreach (int period in within)
                {
                    var stretches = curves.Stretches(period, surplus);
                    needed -= curves.Change(period, least[period], stretches);
                    for (int index = 0; index < stretches.Length; index++)
                    {
                        terms.Add((extra[period][index], stretches[index].Slope * percent));
                    }
                }

                model.AddGoal(needed * percent, terms);
            }
        }
    }

    [MemberNotNull(nameof(_problem), nameof(_parts), nameof(_kept))]
    private void Offer(ShiftProblem problem)
    {
        _problem = problem;
        var everyShift = problem with { Required = Array.ConvertAll(problem.Open, open => open ? 1 : 0) };
        bool isOneGoal = _aims.Shared.Any(goal => goal.Scope == TargetScope.Horizon);
        int days = isOneGoal ? DaysInAWindowForAHorizon : 1;
        _parts =
        [
            .. CoverPart.Split(everyShift, asOne: isOneGoal).SelectMany(part => part.Windows(problem.Timeline, days)),
        ];
        _kept = new LoadedProgram?[_parts.Count];
    }

    private CoverPart Offered(CoverPart part) =>
        Starts is null
            ? part
            : part with
            {
                Candidates = part.Candidates.FindAll(shift => Starts.Contains(shift.Start)),
            };

    /// <summary>The cover of one part, in which any need or goal may fall short at a penalty.</summary>
    internal sealed class PartModel
    {
        private readonly ILookup<int, int> _slots;
        private readonly double _penalty;

        public PartModel(ShiftProblem problem, CoverPart part, int[] need, bool[] counted)
        {
            int PeriodOf(int slot) => (part.FirstSlot + slot) * part.Grid.Minutes / problem.Timeline.PeriodMinutes;

            int[] slotNeeds = [.. part.Need.Select((_, slot) => counted[PeriodOf(slot)] ? need[PeriodOf(slot)] : 0)];
            Cover = new CoverModel(problem, part with { Need = slotNeeds }, mostOfAShift: double.PositiveInfinity);
            _slots = Enumerable.Range(0, slotNeeds.Length).ToLookup(PeriodOf);
            _penalty = Penalty * Math.Max(1e-3, Cover.Program.Variables.Max(variable => variable.Cost));
            Periods = [.. _slots.Select(slots => slots.Key).Where(period => counted[period])];
            foreach (int period in Periods)
            {
                AddOver(
                    period,
                    Cover.Program.AddVariable(0, need[period], _penalty * _slots[period].Count()),
                    CoverModel.Supplies
                );
            }
        }

        public CoverModel Cover { get; }

        public List<int> Periods { get; }

        /// <summary>
        /// A variable for the staff above the least in each stretch of a period's curve. Each person
        /// takes the stretch's slope off the cost, but never so much that a shortfall would pay.
        /// </summary>
        public int[] AddExtraStaff(int period, Stretch[] stretches, int least) => Array.ConvertAll(stretches, stretch =>
            {
                int room = Math.Max(0, stretch.To - Math.Max(stretch.From, least));
                double worth = Math.Min(stretch.Slope, _penalty / 2);
                return AddOver(period, Cover.Program.AddVariable(0, room, -worth), CoverModel.TakesUp);
            });

        public void AddGoal(double needed, List<(int Variable, double Gain)> terms) =>
            Cover.Program.AddGoal(needed, terms, _penalty);

        private int AddOver(int period, int variable, int sign)
        {
            Cover.AddSpan(variable, _slots[period].First(), _slots[period].Last() + 1, sign);
            return variable;
        }
    }
}
