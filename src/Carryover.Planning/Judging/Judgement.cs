using Carryover.Core.Queueing;
using Carryover.Core.Simulation;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Planning.Sites;

namespace Carryover.Planning.Judging;

/// <summary>Holds one simulated staffing against a site's goals.</summary>
internal sealed class Judgement(Staffing staffing, ServiceTally tally, Duties duties, SiteSettings settings)
{
    // With fewer simulated customers than this, a period's share is too rough to be called the worst.
    private const int TellingCustomers = 20;
    private const int MostDaysNamed = 3;

    private readonly Timeline _timeline = duties.Timeline;
    private readonly List<Goal> _missed = Goal.AllOf(duties.Timeline, duties.Open, settings)
        .FindAll(goal => IsJudged(goal) && SamplingRules.IsMissed(goal, tally));

    public ServiceReport Report { get; } =
        ServiceReport.Of(tally, duties.Timeline, staffing.ForCustomers, staffing.Shrinkage);

    /// <param name="model">What the simulation assumed, in words.</param>
    public Outcome Outcome(string model)
    {
        var schedule = staffing.Schedule;
        double cost = schedule.Cost + duties.OvertimeCost(tally, 0, _timeline.Count);
        bool hasBound = staffing.Roster is null ? settings.Shifts.Count > 0 : staffing.Roster.LowerBound is not null;
        double? gap = staffing.Method is not null && hasBound ? schedule.Gap : null;
        return new(
            staffing.Method,
            settings.Rules.Target,
            schedule.PaidHours,
            cost,
            gap,
            schedule.Uncovered.Length,
            Report.Total,
            model
        )
        {
            ShiftCost = schedule.Cost,
            Verdict = new(settings.Scope, settings.Floor(), [.. Days()], [.. Misses(_missed)])
            {
                Confidence = settings.Confidence,
            },
            CustomerCost = settings.CustomerCosts()?.Of(Report.Total),
        };
    }

    public IEnumerable<string> MissesOfTheFloor() =>
        Misses(Goal.FloorsOf(duties.Open, settings).FindAll(goal => SamplingRules.IsMissed(goal, tally)));

    /// <summary>A day has one chance, of meeting all its limits.</summary>
    private static bool IsJudged(Goal goal) => goal.Confidence is null || goal.Measure == Measure.ServiceLevel;

    private double ChanceOn(int day) => (double)tally.Days[day].OnTarget / tally.Replicates;

    private IEnumerable<DayVerdict> Days()
    {
        var labor = staffing.LaborByDay(duties);
        var failed = _missed.Where(goal => goal.Scope != TargetScope.Horizon).ToLookup(goal => DayOf(goal.From));
        var uncovered = staffing.Schedule.Uncovered.Select(DayOf).ToHashSet();
        for (int day = 0; day < _timeline.Days; day++)
        {
            var (from, to) = _timeline.PeriodsOf(day);
            if (labor[day].PaidHours == 0 && !duties.Worked.AsSpan(from..to).Contains(true))
            {
                continue;
            }

            var service = Report.Days[day];
            var status = failed.Contains(day) ? Status.BelowTarget : Status.Ok;
            var telling = Enumerable
                .Range(from, to - from)
                .Where(IsTelling)
                .Union(failed[day].Where(goal => goal.Scope == TargetScope.Period).Select(goal => goal.Index));
            yield return new(
                _timeline.FirstDay.AddDays(day),
                labor[day].PaidHours,
                labor[day].Cost + duties.OvertimeCost(tally, from, to),
                service,
                telling.Select(ServiceIn).MinBy(period => period.ServiceLevel),
                tally.Replicates > 1 ? ChanceOn(day) : null,
                uncovered.Contains(day) ? Status.Uncovered : status
            );
        }
    }

    private IEnumerable<string> Misses(List<Goal> missed)
    {
        foreach (var alike in missed.GroupBy(goal => (goal.Scope, goal.Measure)))
        {
            var worstFirst = alike.OrderBy(HowGood).ToList();
            yield return $"misses {Promise(worstFirst[0])}{Where(worstFirst)}";
        }

        double HowGood(Goal goal) =>
            goal.Confidence is null ? goal.Spare(tally) / goal.SumsIn(tally).InTime.Whole : ChanceOn(goal.Index);
    }

    private string Promise(Goal goal) =>
        goal.Measure switch
        {
            _ when goal.Confidence is { } share =>
                $"its {share * 100:0.#}% confidence of meeting {settings.Rules.Target}{FurtherLimits()}",
            Measure.MeanWait => $"its limit of {goal.Limit:0.#} s on the mean wait",
            Measure.Abandoned => $"its limit of {goal.Limit * 100:0.#}% on abandonment",
            _ when goal.Scope != settings.Scope || goal.Limit < settings.Rules.Target.Share =>
                $"its floor of {goal.Limit * 100:0.#}%",
            _ => $"its target of {settings.Rules.Target}",
        };

    private string FurtherLimits() =>
        settings.Rules.Target is { MaxMeanWaitSeconds: null, MaxAbandoned: null } ? "" : " and its further limits";

    private string Where(List<Goal> worstFirst)
    {
        var worst = worstFirst[0];
        if (worst.Scope == TargetScope.Horizon)
        {
            return $": {Figure(worst, Report.Total)}";
        }

        if (worst.Scope == TargetScope.Period)
        {
            var measures = Report.Periods[worst.Index];
            string count = worstFirst.Count == 1 ? "one period," : $"{worstFirst.Count:N0} periods, the worst";
            string wait =
                worst.Measure == Measure.ServiceLevel
                    ? $", with a mean wait of {Words.Duration(measures.MeanWaitSeconds)}"
                    : "";
            return $" in {count} on {_timeline.StartOf(worst.Index):ddd d MMM HH:mm}: {Figure(worst, measures)}{wait}";
        }

        var named = worstFirst
            .Take(MostDaysNamed)
            .OrderBy(goal => goal.Index)
            .Select(goal =>
                $"{_timeline.FirstDay.AddDays(goal.Index):ddd d MMM} ({Figure(goal, Report.Days[goal.Index])})"
            );
        string more =
            worstFirst.Count > MostDaysNamed ? $" and {Words.Count(worstFirst.Count - MostDaysNamed, "more day")}" : "";
        return $" on {string.Join(", ", named)}{more}";
    }

    /// <summary>A share in time is rounded down, so that a miss never reads as the target itself.</summary>
    private string Figure(Goal goal, ServiceMeasures measures) =>
        goal.Measure switch
        {
            _ when goal.Confidence is not null => $"a chance of {Math.Floor(ChanceOn(goal.Index) * 100):0}%",
            Measure.MeanWait when measures.TurnedAway > 0 =>
                $"{ServiceTarget.WaitOfThoseLetIn(measures.MeanWaitSeconds, measures.TurnedAway):0.0} "
                    + "s for those let in",
            Measure.MeanWait => $"{measures.MeanWaitSeconds:0.0} s",
            Measure.Abandoned when measures.TurnedAway > 0 =>
                $"{measures.Abandoned * 100:0.0}% hang up and {measures.TurnedAway * 100:0.0}% are turned away",
            Measure.Abandoned => $"{measures.Abandoned * 100:0.0}% hang up",
            _ => $"{Math.Floor(measures.ServiceLevel.Value * 1000) / 10:0.0}% in time",
        };

    private int DayOf(int period) => _timeline.DayAt(period * _timeline.PeriodMinutes);

    private bool IsTelling(int period) =>
        tally.Periods[period].InTime.Whole >= Math.Min(TellingCustomers, tally.Replicates);

    private PeriodService ServiceIn(int period) =>
        new(_timeline.StartOf(period), Report.Periods[period].ServiceLevel.Value);
}
