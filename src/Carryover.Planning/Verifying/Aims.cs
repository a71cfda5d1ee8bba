using System.Diagnostics.CodeAnalysis;
using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Planning.Judging;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Verifying;

/// <summary>
/// A site's goals as the search sees them: each with a margin for a report's sampling error, and corrected by what a
/// larger simulation showed the trials to get wrong.
/// </summary>
internal sealed class Aims
{
    private readonly int _reportReplicates;
    private readonly ChanceAim _chance;

    private readonly Dictionary<Goal, Correction> _corrections = new(ReferenceEqualityComparer.Instance);
    private Goal[] _all;
    private ILookup<int, Goal> _byPeriod;

    /// <summary>
    /// Periods that are not <paramref name="counted"/> are beyond any shift's help, and are left out.
    /// </summary>
    public Aims(Forecast forecast, SiteSettings settings, bool[] counted)
    {
        Counted = counted;
        _reportReplicates = SamplingRules.FullReplicates(forecast);
        _chance = new(settings.Rules.Target.Share, _reportReplicates);
        HoldTo(Goal.AllOf(forecast.Timeline, forecast.Open, settings));
    }

    public IReadOnlyList<Goal> All => _all;

    public bool[] Counted { get; }

    /// <summary>The goals on a whole day or horizon, within which periods can make up for each other.</summary>
    public Goal[] Shared { get; private set; }

    /// <summary>The margin, in standard errors of a report.</summary>
    public double Margin { get; set; } = SearchParameters.ErrorsAimedAbove;

    [MemberNotNull(nameof(_all), nameof(_byPeriod), nameof(Shared))]
    public void HoldTo(IEnumerable<Goal> goals)
    {
        _all = [.. goals.Where(goal => goal.Scope != TargetScope.Period || Counted[goal.Index])];
        _byPeriod = _all.Where(goal => goal.Scope == TargetScope.Period).ToLookup(goal => goal.Index);
        Shared = Array.FindAll(_all, goal => goal.Scope != TargetScope.Period);
    }

    /// <summary>How many customers of a trial a goal has to spare; negative if it is missed.</summary>
    public double Slack(Goal goal, ServiceTally trial) =>
        Slack(goal, trial, Margin, _corrections.GetValueOrDefault(goal));

    /// <summary>The least of a period's own goals.</summary>
    public double SlackOf(int period, ServiceTally trial)
    {
        double least = double.MaxValue;
        foreach (var goal in _byPeriod[period])
        {
            least = Math.Min(least, Slack(goal, trial));
        }

        return least;
    }

    public List<Miss> Missed(ServiceTally trial) =>
        [.. _all.Select(goal => new Miss(goal.From, goal.To, -Slack(goal, trial))).Where(miss => miss.Shortfall > 0)];

    public bool HoldIn(ServiceTally check) =>
        Array.TrueForAll(_all, goal =>
            Slack(goal, check, Math.Min(Margin, SearchParameters.ErrorsRequiredByACheck)) >= 0
        );

    /// <summary>
    /// From now on, trials of this staffing show what the check did, and those of staffings near it nearly so.
    /// </summary>
    public void Correct(ServiceTally trial, ServiceTally check)
    {
        foreach (var goal in _all)
        {
            if (goal.Confidence is not null)
            {
                _corrections[goal] = new(Headroom(goal, check, Margin) - Headroom(goal, trial, Margin));
                continue;
            }

            double inTrial = Customers(goal, trial);
            double inCheck = Customers(goal, check);
            _corrections[goal] =
                inTrial == 0 || inCheck == 0
                    ? default
                    : new(
                        (Slack(goal, check, Margin) / inCheck) - (Slack(goal, trial, Margin) / inTrial),
                        OverCounted(goal, trial, goal.Used) / inTrial
                    );
        }
    }

    public double Customers(Goal goal, ServiceTally tally) => OverCounted(goal, tally, sums => sums.InTime.Whole);

    /// <summary>
    /// What a small step on a goal is a share of: its customers, or as many as would allow for its late ones.
    /// </summary>
    public double Scale(Goal goal, ServiceTally tally) =>
        goal.Confidence is null ? Customers(goal, tally) : OverCounted(goal, tally, goal.Used) / goal.Allowance;

    private double Slack(Goal goal, ServiceTally tally, double errors, Correction correction = default)
    {
        if (goal.Confidence is null)
        {
            return SlackOnAverage(goal, tally, errors, correction);
        }

        double growth = _chance.Growth(goal, tally, Headroom(goal, tally, errors) + correction.Size);
        return growth * OverCounted(goal, tally, goal.Used);
    }

    /// <summary>A report excuses more on a chance than on a mean, so less of a margin will do.</summary>
    private double Headroom(Goal goal, ServiceTally tally, double errors) => _chance.Headroom(goal, tally, errors / 2);

    private double SlackOnAverage(Goal goal, ServiceTally tally, double errors, Correction correction)
    {
        double reportError = goal.Error(tally) * Math.Sqrt((double)tally.Replicates / _reportReplicates);
        double most =
            goal.Measure == Measure.ServiceLevel
                ? SearchParameters.MostMarginOfService * (1 - goal.Limit)
                : SearchParameters.MostMarginOfOtherLimits;

        // A report excuses several errors in a period, so less of a margin will do there.
        double margin = goal.Scope == TargetScope.Period ? errors / 2 : errors;
        double customers = 0;
        double surplus = 0;
        double used = 0;
        for (int period = goal.From; period < goal.To; period++)
        {
            if (Counted[period])
            {
                ref var sums = ref tally.Periods[period];
                customers += sums.InTime.Whole;
                surplus += goal.Surplus(sums);
                used += goal.Used(sums);
            }
        }

        return surplus - Math.Min(margin * reportError, most * customers) + correction.For(customers, used);
    }

    private double OverCounted(Goal goal, ServiceTally tally, Func<PeriodTally, double> figure)
    {
        double sum = 0;
        for (int period = goal.From; period < goal.To; period++)
        {
            sum += Counted[period] ? figure(tally.Periods[period]) : 0;
        }

        return sum;
    }

    /// <param name="Size">For each customer, or for a goal with a confidence in headroom.</param>
    /// <param name="Used">What each customer took off the surplus in the trial that was corrected.</param>
    private readonly record struct Correction(double Size, double Used = 0)
    {
        /// <summary>It shrinks with the late customers, or a large one could be made up for by no staffing.</summary>
        public double For(double customers, double used) =>
            Size * (Used > 0 ? Math.Min(customers, used / Used) : customers);
    }
}
