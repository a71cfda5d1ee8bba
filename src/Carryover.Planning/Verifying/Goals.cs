using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Verifying;

/// <summary>Over what a target has to be met.</summary>
internal enum TargetScope
{
    Day,
    Period,
    Horizon,
}

/// <summary>
/// A condition on some periods together: their surpluses must add up to at least zero. A surplus is in customers,
/// such as those served in time beyond the target's share.
/// </summary>
internal sealed record Goal(int From, int To, Func<PeriodTally, double> Surplus, Func<ServiceTally, double> Margin)
{
    public double Slack(ServiceTally tally, bool[] counted)
    {
        double sum = 0;
        for (int period = From; period < To; period++)
        {
            sum += counted[period] ? Surplus(tally.Periods[period]) : 0;
        }

        return sum - Margin(tally);
    }
}

/// <summary>
/// What a verified plan has to meet. Each goal keeps a margin for the search's own sampling error, so that it also
/// holds on fresh days.
/// </summary>
internal sealed class Goals
{
    // A limit on mean wait or on abandonment is aimed at with this share to spare.
    private const double Spare = 0.95;

    private readonly Func<PeriodTally, double>[] _ofEachPeriod;

    /// <summary>
    /// Periods that are not <paramref name="counted"/> are beyond any shift's help, and left out so that the rest can
    /// be planned.
    /// </summary>
    public Goals(Forecast forecast, SiteSettings settings, bool[] counted)
    {
        var (target, timeline) = (settings.Rules.Target, forecast.Timeline);
        Counted = counted;
        List<Func<PeriodTally, double>> others = [];
        others.AddRange(
            target.MaxMeanWaitSeconds is { } seconds
                ? [sums => (Spare * sums.InTime.Whole) - (sums.Wait / 1000 / seconds)]
                : []
        );
        others.AddRange(
            target.MaxAbandoned is { } share ? [sums => (Spare * sums.InTime.Whole) - (sums.Abandoned / share)] : []
        );

        double floor =
            settings.Scope == TargetScope.Period
                ? target.Share
                : Math.Min(target.Share, settings.PeriodFloor ?? (target.Share / 2));
        _ofEachPeriod =
        [
            sums => floor == 0 ? 0 : sums.InTime.Part - (floor * sums.InTime.Whole) - Error(sums.InTime, floor),
            .. settings.Scope == TargetScope.Period ? others : [],
        ];

        // A week's margin is its days' together; a horizon on its own needs more of one.
        (int From, int To, Func<ServiceTally, double> Margin)[] spans = settings.Scope switch
        {
            TargetScope.Day =>
            [
                .. Enumerable
                    .Range(0, timeline.Days)
                    .Select(day =>
                        (
                            timeline.PeriodsOf(day).From,
                            timeline.PeriodsOf(day).To,
                            (Func<ServiceTally, double>)(
                                tally => Error(tally.Days[day].InTime, target.Share) * (timeline.Days < 4 ? 2 : 1)
                            )
                        )
                    ),
            ],
            TargetScope.Horizon => [(0, timeline.Count, tally => 2.5 * Error(tally.Total.InTime, target.Share))],
            _ => [],
        };
        Shared =
        [
            .. spans.SelectMany(span =>
                others
                    .Select(surplus => new Goal(span.From, span.To, surplus, _ => 0))
                    .Prepend(
                        new Goal(
                            span.From,
                            span.To,
                            sums => sums.InTime.Part - (target.Share * sums.InTime.Whole),
                            span.Margin
                        )
                    )
            ),
        ];
    }

    public bool[] Counted { get; }

    /// <summary>The goals on a whole day or horizon, within which periods can make up for each other.</summary>
    public Goal[] Shared { get; }

    /// <summary>The least of a period's own surpluses.</summary>
    public double SlackOf(ServiceTally tally, int period)
    {
        double least = double.PositiveInfinity;
        foreach (var surplus in Counted[period] ? _ofEachPeriod : [])
        {
            least = Math.Min(least, surplus(tally.Periods[period]));
        }

        return least;
    }

    /// <summary>The spans of the goals that are missed, each with by how many customers.</summary>
    public List<(int From, int To, double Shortfall)> Missed(ServiceTally tally) =>
        [
            .. Enumerable
                .Range(0, Counted.Length)
                .Select(period => (period, period + 1, Shortfall: -SlackOf(tally, period)))
                .Concat(Shared.Select(goal => (goal.From, goal.To, Shortfall: -goal.Slack(tally, Counted))))
                .Where(goal => goal.Shortfall > 0),
        ];

    /// <summary>
    /// One standard error of the number served in time, but never so much that only a perfect score would do.
    /// </summary>
    private static double Error(ShareSums sums, double share) =>
        Math.Min(sums.PartError(), sums.Whole * (1 - share) / 4);
}
