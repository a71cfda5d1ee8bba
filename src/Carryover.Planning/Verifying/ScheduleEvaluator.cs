using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Planning.Rosters.Search;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Verifying;

/// <summary>Some periods that miss a goal or break a rule, and by how many customers.</summary>
internal readonly record struct Miss(int From, int To, double Shortfall);

/// <summary>A schedule after its trial.</summary>
/// <param name="Schedule">The shifts.</param>
/// <param name="Staff">On duty for customers in each period.</param>
/// <param name="Tally">What the trial counted.</param>
/// <param name="Missed">The goals and rules that do not hold.</param>
/// <param name="Cost">With overtime.</param>
internal sealed record Evaluation(Schedule Schedule, int[] Staff, ServiceTally Tally, List<Miss> Missed, double Cost)
{
    public bool Holds => Missed.Count == 0;

    /// <summary>Who works the shifts, where there are people.</summary>
    public Team? Team { get; init; }

    /// <summary>Of its service, where the search puts a price on that.</summary>
    public double Worth { get; init; }

    /// <summary>Nearer to the goals, or as near and cheaper for what it is worth.</summary>
    public bool Beats(Evaluation other)
    {
        double shortfall = Shortfall();
        double otherShortfall = other.Shortfall();
        return shortfall == otherShortfall ? Cost - Worth < other.Cost - other.Worth : shortfall < otherShortfall;
    }

    public double Shortfall() => Missed.Sum(miss => miss.Shortfall);

    /// <summary>Whether a change between two minutes could be what a miss is due to.</summary>
    public bool HasMissNear(int fromMinute, int toMinute, int periodMinutes) =>
        Missed.Exists(miss =>
            miss.From * periodMinutes < toMinute + SearchParameters.NearMinutes
            && fromMinute - SearchParameters.NearMinutes < miss.To * periodMinutes
        );
}

/// <summary>Holds schedules against a site's goals and rules.</summary>
internal sealed class ScheduleEvaluator
{
    private readonly Duties _duties;
    private Schedule? _settled;

    public ScheduleEvaluator(
        Forecast forecast,
        Duties duties,
        SiteSettings settings,
        ShiftProblem problem,
        double[] effectiveArrivals,
        Trials trials
    )
    {
        _duties = duties;
        Problem = problem;
        Trials = trials;
        Aims = new Aims(
            forecast,
            settings,
            [.. duties.Worked.Zip(CoverPart.Reachable(problem), (isWorked, isReached) => isWorked && isReached)]
        );
        Load = new double[forecast.Open.Length];
        LeastByRule = new int[forecast.Open.Length];
        var rules = settings.Rules;
        for (int period = 0; period < Load.Length; period++)
        {
            double busy =
                effectiveArrivals[period] * forecast.PacedHandleSeconds(period) / forecast.Timeline.PeriodSeconds;
            double load = busy / (1 - rules.Shrinkage);
            int forOccupancy = rules.MaxOccupancy < 1 ? (int)Math.Ceiling(load / rules.MaxOccupancy) : 0;
            Load[period] = forecast.Open[period] ? load : -1;
            LeastByRule[period] = Math.Max(duties.LeastOnDuty(period) - duties.OnTasks[period], forOccupancy);
        }
    }

    public ShiftProblem Problem { get; private set; }

    public Trials Trials { get; private set; }

    public Aims Aims { get; }

    /// <summary>Null where service counts only as far as the aims ask for it.</summary>
    public ServiceWorth? Worth { get; set; }

    /// <summary>The people that each period's work alone keeps on duty; negative where closed.</summary>
    public double[] Load { get; }

    /// <summary>The people on duty for customers that the minimum staff and the occupancy cap ask for.</summary>
    public int[] LeastByRule { get; }

    /// <summary>For shifts that are added to some that are settled, which have met any rule on a whole day.</summary>
    public ScheduleEvaluator OnTopOf(Schedule settled)
    {
        var onTop = (ScheduleEvaluator)MemberwiseClone();
        onTop._settled = settled;
        onTop.Problem = Problem.WithoutDayRules();
        return onTop;
    }

    public ScheduleEvaluator Rough()
    {
        var rough = (ScheduleEvaluator)MemberwiseClone();
        rough.Trials = Trials.Rough();
        return rough;
    }

    public Evaluation Try(IEnumerable<ScheduledShift> shifts)
    {
        var schedule = ScheduleCheck.Audit(Problem, shifts, possibleSaving: 0);
        if (_settled is not { Shifts.Length: > 0 })
        {
            return Try(schedule);
        }

        return Try(
            schedule with
            {
                Lineup = _settled.Lineup,
                OnDuty = Headcount.OnDuty(
                    [.. _settled.Shifts, .. schedule.Shifts],
                    Problem.Timeline.PeriodMinutes,
                    Problem.Open
                ),
            }
        );
    }

    public Evaluation Try(Schedule schedule)
    {
        int[] staff = _duties.ForCustomers(schedule.OnDuty);
        var tally = Trials.With(staff, schedule.Lineup);
        return Judged(new(schedule, staff, tally, [], schedule.Cost + OvertimeCost(tally)));
    }

    /// <summary>The trial of a staffing with so many people more in every open period.</summary>
    public ServiceTally WithEveryPeriodMoved(Evaluation now, int people) =>
        Trials.With(ResponseCurves.Move(now.Staff, Load, (_, _) => people), now.Schedule.Lineup);

    public double OvertimeCost(ServiceTally tally) => _duties.OvertimeCost(tally, 0, Load.Length);

    /// <summary>What a period's service is worth, less its overtime.</summary>
    public double WorthIn(int period, ServiceTally tally) => WorthOf(tally.Periods[period], period, tally.Replicates);

    /// <summary>What each further person adds to that.</summary>
    public Stretch[] WorthOfStaff(ResponseCurves curves, int period) =>
        curves.Stretches(period, sums => WorthOf(sums, period, curves.Replicates));

    /// <summary>The same trial, by the aims as they are now.</summary>
    public Evaluation Judged(Evaluation tried)
    {
        // A broken rule weighs as one customer in each replicate.
        var broken = BrokenRules(tried.Schedule).Select(period => new Miss(period, period + 1, tried.Tally.Replicates));
        return tried with
        {
            Missed = [.. Aims.Missed(tried.Tally), .. broken],
            Worth = Worth?.Of(tried.Tally.Total) / tried.Tally.Replicates ?? 0,
        };
    }

    /// <summary>The periods with fewer on duty than tasks and rules ask for.</summary>
    public IEnumerable<int> BrokenRules(Schedule schedule) =>
        Enumerable.Range(0, Load.Length).Where(period => Spare(schedule, period) < 0);

    /// <summary>How many could go without breaking a rule.</summary>
    public int Spare(Schedule schedule, int period) =>
        Aims.Counted[period] ? schedule.OnDuty[period] - _duties.OnTasks[period] - LeastByRule[period] : int.MaxValue;

    private double WorthOf(PeriodTally sums, int period, int replicates) =>
        (Worth!.Of(sums) / replicates) - (sums.OvertimeHours(replicates) * _duties.Wages[period]);
}
