using Carryover.Core.Simulation;
using Carryover.Planning.Judging;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Control;

/// <summary>A day's shifts after their trial.</summary>
/// <param name="Day">The shifts.</param>
/// <param name="OnDuty">In each period: everybody, and then those with each needed skill.</param>
/// <param name="Tally">What the trial counted.</param>
internal sealed record TriedDay(DayShifts Day, int[][] OnDuty, ServiceTally Tally);

/// <summary>
/// What is still to be achieved on a day: its targets from one period on, and the floor and the people that must be
/// there in the periods that an action can still reach. Shortfalls are in customers.
/// </summary>
internal sealed class DayAims
{
    private readonly AdjustTask _task;
    private readonly Duties _duties;
    private readonly int _firstReached;
    private readonly Goal[] _targets;
    private readonly ILookup<int, Goal> _floors;
    private readonly string[] _skills;
    private readonly int[][] _least;
    private readonly double _worthOfARule;

    /// <param name="task">Has the settings and the people.</param>
    /// <param name="duties">The day's.</param>
    /// <param name="firstCounted">The targets count the customers from this period on.</param>
    /// <param name="firstReached">The first period that an action can change.</param>
    public DayAims(AdjustTask task, Duties duties, int firstCounted, int firstReached)
    {
        _task = task;
        _duties = duties;
        _firstReached = firstReached;
        var goals = Goal.AllOf(duties.Timeline, duties.Open, task.Settings.OnAverage());
        _targets =
        [
            .. goals.Where(goal => goal.Scope != TargetScope.Period).Select(goal => goal with { From = firstCounted }),
        ];
        _floors = goals
            .Where(goal => goal.Scope == TargetScope.Period && goal.Index >= firstReached)
            .ToLookup(goal => goal.Index);
        var needs = task.Roster is null ? [] : task.Settings.Needs;
        _skills = [.. needs.Select(need => need.Skill)];
        _least =
        [
            [.. Enumerable.Range(0, duties.Open.Length).Select(duties.LeastOnDuty)],
            .. needs.Select(need =>
                Array.ConvertAll(need.When?.On(duties.Timeline, task.Settings.Forecast) ?? duties.Open, applies =>
                    applies ? need.Staff : 0
                )
            ),
        ];

        // Somebody who must be there and is not weighs as all the customers of the busiest period.
        _worthOfARule = 1 + task.Planned.Arrivals.Max();
    }

    public int[][] OnDuty(DayShifts day) =>
        [
            .. _skills
                .Select(skill =>
                    day.Shifts.Where(worked => day.PersonNamed(worked.Person)?.Skills.Contains(skill) == true)
                )
                .Prepend(day.Shifts)
                .Select(shifts =>
                    Headcount.OnDuty(
                        shifts.Select(worked => worked.Shift),
                        _duties.Timeline.PeriodMinutes,
                        _duties.Worked
                    )
                ),
        ];

    /// <summary>
    /// On the targets, less a share of the customers that is excused.
    /// </summary>
    public double OfTargets(TriedDay tried, double excused = 0) =>
        _targets.Sum(goal => Shortfall(goal, tried.Tally, excused));

    public double OfFloors(TriedDay tried, double excused = 0) =>
        _floors.SelectMany(period => period).Sum(goal => Shortfall(goal, tried.Tally, excused));

    public double OfRules(TriedDay tried) =>
        _worthOfARule
        * _least
            .Zip(tried.OnDuty, (least, onDuty) =>
                least.Zip(onDuty, (needed, there) => Math.Max(0, needed - there)).Skip(_firstReached).Sum()
            )
            .Sum();

    public double InAll(TriedDay tried) => OfTargets(tried) + OfFloors(tried) + OfRules(tried);

    /// <summary>
    /// In a queue of hours, one more person serves nobody in time, and only the waiting shows that they help. An hour
    /// of it counts as one customer who is late.
    /// </summary>
    public static double OfWaiting(PeriodTally sums, ServiceTally tally) =>
        sums.Wait / TimeSpan.MillisecondsPerHour / tally.Replicates;

    /// <summary>
    /// Guesses what each of many drafts would take off the shortfall, from one more and one fewer in each period.
    /// </summary>
    public Func<Draft, (double Gain, double LessWaiting)> Estimator(
        TriedDay now,
        ServiceTally oneMore,
        ServiceTally oneFewer
    )
    {
        var tally = now.Tally;
        double spare = _targets.Select(goal => Surplus(goal, tally, 0)).DefaultIfEmpty(double.MaxValue).Min();
        double[] spareOfFloors =
        [
            .. tally.Periods.Select(
                (_, period) =>
                    _floors[period].Select(goal => Surplus(goal, tally, 0)).DefaultIfEmpty(double.MaxValue).Min()
            ),
        ];
        return draft =>
        {
            var skills = now.Day.PersonNamed(draft.People[0])?.Skills ?? [];
            double served = 0;
            double gain = 0;
            double lessWaiting = 0;
            foreach (var (period, step) in Steps(draft))
            {
                double change =
                    ((step > 0 ? oneMore : oneFewer).Periods[period].InTime.Part - tally.Periods[period].InTime.Part)
                    / tally.Replicates;
                served += change;
                lessWaiting +=
                    OfWaiting(tally.Periods[period], tally)
                    - OfWaiting((step > 0 ? oneMore : oneFewer).Periods[period], tally);
                gain += Mended(spareOfFloors[period], change);
                for (int layer = 0; layer < _least.Length; layer++)
                {
                    bool counts = layer == 0 || skills.Contains(_skills[layer - 1]);
                    gain += counts
                        ? _worthOfARule * Mended(now.OnDuty[layer][period] - _least[layer][period], step)
                        : 0;
                }
            }

            return (gain + Mended(spare, served), lessWaiting);
        };

        static double Mended(double spare, double change) => Math.Min(0, spare + change) - Math.Min(0, spare);
    }

    private static double Shortfall(Goal goal, ServiceTally tally, double excused) =>
        Math.Max(0, -Surplus(goal, tally, excused));

    private static double Surplus(Goal goal, ServiceTally tally, double excused)
    {
        double surplus = 0;
        foreach (var period in tally.Periods.AsSpan(goal.From..goal.To))
        {
            surplus += goal.Surplus(period) + (excused * period.InTime.Whole);
        }

        return surplus / tally.Replicates;
    }

    private IEnumerable<(int Period, int Step)> Steps(Draft draft)
    {
        var before = PeriodsOf(draft.Before);
        var after = PeriodsOf(draft.After);
        return after
            .Except(before)
            .Select(period => (period, +1))
            .Concat(before.Except(after).Select(period => (period, -1)));

        List<int> PeriodsOf(ScheduledShift? shift) =>
            shift is null ? [] : [.. Headcount.PeriodsOf(shift, _task.Planned.Timeline)];
    }
}
