using Carryover.Core.Simulation;
using Carryover.Core.Time;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Judging;

/// <summary>Over what a target has to be met.</summary>
internal enum TargetScope
{
    Day,
    Period,
    Horizon,
}

internal enum Measure
{
    ServiceLevel,
    MeanWait,
    Abandoned,
}

/// <summary>One promise: a limit on one measure, over one period, one day or the horizon.</summary>
/// <param name="Scope">What it spans.</param>
/// <param name="Index">Which period or day.</param>
/// <param name="From">Its first period.</param>
/// <param name="To">One past its last.</param>
/// <param name="Measure">What it limits.</param>
/// <param name="Limit">
/// The least share in time, the longest mean wait of those let in in seconds, or the largest share who hang up or are
/// turned away.
/// </param>
internal sealed record Goal(TargetScope Scope, int Index, int From, int To, Measure Measure, double Limit)
{
    /// <summary>
    /// If set, the goal is not on the mean: this share of simulated days has to meet all of the target's limits.
    /// </summary>
    public double? Confidence { get; init; }

    /// <summary>What each customer adds to the surplus before anything is <see cref="Used"/>.</summary>
    public double Allowance => Measure == Measure.ServiceLevel ? 1 - Limit : 1;

    /// <summary>The targets over their scope, each day's confidence, and the floor in each open period.</summary>
    public static List<Goal> AllOf(Timeline timeline, bool[] open, SiteSettings settings)
    {
        var target = settings.Rules.Target;
        var periods = InEachPeriod(open, settings.Floor());
        List<Goal> days = [.. Enumerable.Range(0, timeline.Days).Select(OnDay)];
        List<Goal> onTarget = settings.Scope switch
        {
            TargetScope.Period => periods,
            TargetScope.Day => settings.Confidence is null ? days : [],
            _ => [new(TargetScope.Horizon, 0, 0, timeline.Count, Measure.ServiceLevel, target.Share)],
        };
        if (settings.Confidence is not null)
        {
            onTarget = [.. onTarget, .. days.Select(day => day with { Confidence = settings.Confidence })];
        }

        List<Goal> goals = [.. onTarget];
        if (target.MaxMeanWaitSeconds is { } seconds)
        {
            goals.AddRange(onTarget.Select(goal => goal with { Measure = Measure.MeanWait, Limit = seconds }));
        }

        if (target.MaxAbandoned is { } share)
        {
            goals.AddRange(onTarget.Select(goal => goal with { Measure = Measure.Abandoned, Limit = share }));
        }

        if (settings.Scope != TargetScope.Period && settings.Floor() > 0)
        {
            goals.AddRange(periods);
        }

        return goals;

        Goal OnDay(int day)
        {
            var (from, to) = timeline.PeriodsOf(day);
            return new(TargetScope.Day, day, from, to, Measure.ServiceLevel, target.Share);
        }
    }

    /// <summary>All that a plan by money is held to.</summary>
    public static List<Goal> FloorsOf(bool[] open, SiteSettings settings) =>
        settings.FloorBesideTheTarget() is > 0 and var floor ? InEachPeriod(open, floor) : [];

    public PeriodTally SumsIn(ServiceTally tally) =>
        Scope switch
        {
            TargetScope.Period => tally.Periods[Index],
            TargetScope.Day => tally.Days[Index],
            _ => tally.Total,
        };

    /// <summary>
    /// How far some sums are on the good side of the limit, in customers: those served in time beyond the share, say.
    /// The surpluses of periods add up to that of their day.
    /// </summary>
    public double Surplus(PeriodTally sums) =>
        Measure switch
        {
            Measure.ServiceLevel => sums.InTime.Part - (Limit * sums.InTime.Whole),
            Measure.MeanWait => sums.InTime.Whole - sums.TurnedAway - (sums.Wait / 1000 / Limit),
            _ => sums.InTime.Whole - ((sums.Abandoned + sums.TurnedAway) / Limit),
        };

    /// <summary>What late customers, waiting or lost customers take off the surplus.</summary>
    public double Used(PeriodTally sums) =>
        Measure switch
        {
            Measure.ServiceLevel => sums.InTime.Whole - sums.InTime.Part,
            Measure.MeanWait => sums.Wait / 1000 / Limit,
            _ => (sums.Abandoned + sums.TurnedAway) / Limit,
        };

    /// <summary>What a verdict goes by: the surplus, or with a confidence the days on target beyond it.</summary>
    public double Spare(ServiceTally tally) =>
        Confidence is { } share ? SumsIn(tally).OnTarget - (share * tally.Replicates) : Surplus(SumsIn(tally));

    /// <summary>The standard error of that, were the replicates independent.</summary>
    public double Error(ServiceTally tally)
    {
        if (Confidence is { } share)
        {
            return Math.Sqrt(share * (1 - share) * tally.Replicates);
        }

        return Scope == TargetScope.Horizon ? ErrorOverTheDays(tally) : Error(SumsIn(tally), tally.Replicates);
    }

    private static List<Goal> InEachPeriod(bool[] open, double share) =>
        [
            .. Enumerable
                .Range(0, open.Length)
                .Where(period => open[period])
                .Select(period => new Goal(
                    TargetScope.Period,
                    period,
                    period,
                    period + 1,
                    Measure.ServiceLevel,
                    share
                )),
        ];

    /// <summary>
    /// A trial's total will not do, since its replicates have no runs of busy days. The days' errors are taken to
    /// be as correlated as their volumes, which errs on the high side.
    /// </summary>
    private double ErrorOverTheDays(ServiceTally tally)
    {
        double variance = 0;
        double fromEarlierDays = 0;
        foreach (var day in tally.Days)
        {
            double error = Error(day, tally.Replicates);
            variance += error * (error + (2 * fromEarlierDays));
            fromEarlierDays = tally.DayCorrelation * (fromEarlierDays + error);
        }

        return Math.Sqrt(variance);
    }

    private double Error(PeriodTally sums, int replicates)
    {
        return Measure switch
        {
            Measure.ServiceLevel => sums.InTime.PartError(),
            Measure.MeanWait => OfSum(sums.Wait, sums.WaitSquares) / 1000 / Limit,
            _ => OfSum(sums.Abandoned + sums.TurnedAway, sums.AbandonedSquares) / Limit,
        };

        double OfSum(double sum, double squares) => Math.Sqrt(Math.Max(0, squares - (sum * sum / replicates)));
    }
}
