using Carryover.Core.Requirements;
using Carryover.Core.Time;
using Carryover.Output.Reports;
using Carryover.Planning.Judging;
using Carryover.Planning.Shifts;

namespace Carryover.Output.Plans;

/// <summary>What tables and reports call a plan's parts.</summary>
internal static class Labels
{
    public static string Method(Outcome outcome)
    {
        if (outcome.Label is { } label)
        {
            return label;
        }

        if (outcome.Method is { } method)
        {
            return MethodNames.Of(method);
        }

        return outcome.IsCurrent ? "current" : "given";
    }

    /// <summary>As the CSV files have it.</summary>
    public static string Code(Status status) =>
        status switch
        {
            Status.Ok => "ok",
            Status.BelowTarget => "below-target",
            _ => "uncovered",
        };

    public static string InWords(Status status) =>
        status switch
        {
            Status.Ok => "Target met",
            Status.BelowTarget => "Target missed",
            _ => "Periods uncovered",
        };

    public static string WorstDay(IEnumerable<Outcome> outcomes)
    {
        var worst = outcomes
            .Select(outcome => outcome.Verdict?.WorstDay())
            .OfType<DayVerdict>()
            .MinBy(day => day.Service.ServiceLevel.Value);
        return worst is null ? "-" : $"{Parts.Percent(worst.Service.ServiceLevel.Value)} {worst.Date:ddd}";
    }

    public static string WorstPeriod(IEnumerable<Outcome> outcomes)
    {
        var worst = outcomes
            .Select(outcome => outcome.Verdict?.WorstPeriod())
            .OfType<PeriodService>()
            .MinBy(period => period.ServiceLevel);
        return worst is null ? "-" : $"{worst.ServiceLevel * 100:0}% {worst.Start:ddd HH:mm}";
    }

    /// <summary>Such as "80/20s on each day, and at least 60% in every period".</summary>
    public static string Promise(Outcome outcome)
    {
        if (outcome.Verdict is not { } verdict)
        {
            return $"{outcome.Target} over the whole plan";
        }

        string floor = verdict.Floor > 0 ? $", and at least {verdict.Floor * 100:0.#}% in every period" : "";
        string onEachDay = verdict.Confidence is { } share
            ? $"on each day with a chance of {share * 100:0.#}%"
            : "on each day";
        string onTop = verdict.Confidence is null ? "" : $", and {onEachDay}";
        return verdict.Scope switch
        {
            TargetScope.Period => $"{outcome.Target} in every period{onTop}",
            TargetScope.Day => $"{outcome.Target} {onEachDay}{floor}",
            _ => $"{outcome.Target} over the whole plan{onTop}{floor}",
        };
    }

    public static string Gap(double gap) => $"{Math.Ceiling(gap * 10_000) / 100:0.00}%";

    public static string Breaks(ScheduledShift shift, Timeline timeline) =>
        string.Join(' ', shift.Breaks.Select(rest => Break(rest, timeline)));

    /// <summary>In the hour that the clocks repeat, a time needs its offset.</summary>
    private static string Break(ScheduledBreak rest, Timeline timeline)
    {
        var start = timeline.LocalAt(rest.StartMinute);
        var end = timeline.LocalAt(rest.EndMinute);
        if (timeline.Clock.Occurrences(start) + timeline.Clock.Occurrences(end) <= 2)
        {
            return $"{start:HH:mm}-{end:HH:mm}";
        }

        return $"{WithOffset(rest.StartMinute)}/{WithOffset(rest.EndMinute)}";

        string WithOffset(int minute) => CsvFile.Format(timeline, minute).Split('T')[1];
    }
}
