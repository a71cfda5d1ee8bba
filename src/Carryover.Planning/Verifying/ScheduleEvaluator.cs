using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Verifying;

/// <summary>A schedule with its simulation, the goals that it misses, and its cost with overtime.</summary>
internal sealed record Evaluation(
    Schedule Schedule,
    ServiceTally Tally,
    List<(int From, int To, double Shortfall)> Missed,
    double Cost
)
{
    /// <summary>Nearer to the goals, or as near and cheaper.</summary>
    public bool Beats(Evaluation other) =>
        (Missed.Sum(goal => goal.Shortfall), Cost).CompareTo((other.Missed.Sum(goal => goal.Shortfall), other.Cost))
        < 0;
}

/// <summary>Holds a schedule against a site's goals and rules.</summary>
internal sealed class ScheduleEvaluator
{
    private readonly ShiftProblem _problem;

    public ScheduleEvaluator(
        Forecast forecast,
        SiteSettings settings,
        ShiftProblem problem,
        double[] effectiveArrivals,
        Trials trials
    )
    {
        var rules = settings.Rules;
        (_problem, Trials) = (problem, trials);
        Goals = new Goals(
            forecast,
            settings,
            [.. forecast.Open.Zip(CoverPart.Reachable(problem), (open, reached) => open && reached)]
        );
        (Load, LeastByRule) = (new double[forecast.Open.Length], new int[forecast.Open.Length]);
        for (int period = 0; period < Load.Length; period++)
        {
            double busy = effectiveArrivals[period] * forecast.HandleSeconds[period] / forecast.Timeline.PeriodSeconds;
            int forOccupancy = rules.MaxOccupancy < 1 ? (int)Math.Ceiling(busy / rules.MaxOccupancy) : 0;
            Load[period] = forecast.Open[period] ? busy / (1 - rules.Shrinkage) : -1;
            LeastByRule[period] = forecast.Open[period]
                ? Shrinkage.Scheduled(Math.Max(rules.MinStaff, forOccupancy), rules.Shrinkage)
                : 0;
        }
    }

    public Trials Trials { get; }

    public Goals Goals { get; }

    /// <summary>The people that each period's work alone keeps on duty; negative where closed.</summary>
    public double[] Load { get; }

    /// <summary>The people on duty that the minimum staff and the occupancy cap ask for.</summary>
    public int[] LeastByRule { get; }

    public Evaluation Try(IEnumerable<ScheduledShift> shifts)
    {
        var schedule = ScheduleCheck.Audit(_problem, shifts, possibleSaving: 0);
        var tally = Trials.With(schedule.OnDuty);
        var missed = Goals.Missed(tally);
        for (int period = 0; period < Load.Length; period++)
        {
            if (Goals.Counted[period] && schedule.OnDuty[period] < LeastByRule[period])
            {
                // A broken rule weighs as one customer in each replicate.
                missed.Add((period, period + 1, tally.Replicates));
            }
        }

        return new(
            schedule,
            tally,
            missed,
            schedule.Cost + (tally.Total.Overtime / 3_600_000 / tally.Replicates * _problem.Wage)
        );
    }
}
