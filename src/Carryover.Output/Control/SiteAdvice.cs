using Carryover.Core.Time;
using Carryover.Output.Plans;
using Carryover.Output.Reports;
using Carryover.Planning.Control;

namespace Carryover.Output.Control;

/// <summary>In the order in which a manager should read of them.</summary>
internal enum Urgency
{
    Act,

    /// <summary>It falls short, and nothing that is allowed helps.</summary>
    Stuck,

    /// <summary>Nothing to do by its figures, but some of them are missing.</summary>
    Unsure,
    OnCourse,
}

/// <summary>What to tell the manager of one site.</summary>
/// <param name="Name">The site.</param>
/// <param name="Urgency">Its place in the report.</param>
/// <param name="Situation">What has come, and who has not.</param>
/// <param name="Actions">The most useful first.</param>
/// <param name="Outlook">What comes of them, or why there are none.</param>
/// <param name="Earlier">The actions that are taken as done.</param>
/// <param name="Warnings">About its actuals.</param>
internal sealed record SiteAdvice(
    string Name,
    Urgency Urgency,
    string Situation,
    string[] Actions,
    string Outlook,
    string[] Earlier,
    string[] Warnings
)
{
    private const int MostAbsencesNamed = 5;
    private const int LongestUsualInterval = 60;

    // Less than this is not worth a figure, or a sentence.
    private const double NoticeableVolume = 0.005;
    private const double NoticeableHandleTime = 0.05;

    public static SiteAdvice Of(AdjustedDay day)
    {
        var timeline = day.Planned.Timeline;
        var known = day.Changes[..^day.Actions.Length].ToLookup(change => change.Kind == ChangeKind.Absent);
        string[] earlier = [.. ChangeWords.Of(known[false], timeline).Select(words => words.What())];
        return new(
            day.Plan.Name,
            UrgencyOf(day),
            string.Join(' ', [.. Demand(day), .. Absences([.. known[true]], timeline)]),
            Array.ConvertAll(ChangeWords.Of(day.Actions, timeline), words => words.WithWorth()),
            OutlookOf(day, hasEarlier: earlier.Length > 0),
            earlier,
            day.Plan.Warnings
        );
    }

    private static Urgency UrgencyOf(AdjustedDay day)
    {
        if (day.Actions.Length > 0)
        {
            return Urgency.Act;
        }

        if (day.State is DayState.Behind or DayState.Lost)
        {
            return Urgency.Stuck;
        }

        return LacksFigures(day) ? Urgency.Unsure : Urgency.OnCourse;
    }

    /// <summary>More than an interval that is still running has no figure.</summary>
    private static bool LacksFigures(AdjustedDay day)
    {
        int length = day.Planned.Timeline.PeriodMinutes;
        int settled = day.Actuals.Now - Math.Max(length, LongestUsualInterval);
        return day
            .Planned.Arrivals.Index()
            .Any(due => due.Index * length <= settled && due.Item > 0 && double.IsNaN(day.Actuals.Arrivals[due.Index]));
    }

    private static IEnumerable<string> Demand(AdjustedDay day)
    {
        var figures = day.Figures;
        if (!day.Actuals.Arrivals.Zip(day.Planned.Arrivals).Any(period => period.First >= 0 && period.Second > 0))
        {
            yield return "No arrivals are known yet, so the forecast stands.";
            yield break;
        }

        string rest = double.IsFinite(figures.RestUnchanged)
            ? $", and the rest of the day is expected {Against(figures.RestVolume)} it"
            : "";
        yield return $"Arrivals are {Against(figures.SoFar)} the forecast{rest}.";
        if (Math.Abs(figures.RestHandleTime - 1) >= NoticeableHandleTime)
        {
            yield return $"Handle times are expected {Against(figures.RestHandleTime)} the forecast.";
        }
    }

    private static string Against(double multiple) =>
        Math.Abs(multiple - 1) < NoticeableVolume
            ? "in line with"
            : $"{100 * Math.Abs(multiple - 1):N0}% {(multiple > 1 ? "over" : "under")}";

    private static IEnumerable<string> Absences(List<Change> absences, Timeline timeline) =>
        absences.Count > MostAbsencesNamed
            ? [$"{absences.Count:N0} people are absent or late."]
            : ChangeWords.Of(absences, timeline).Select(words => $"{words.What()}.");

    private static string OutlookOf(AdjustedDay day, bool hasEarlier)
    {
        var (adjusted, unchanged) = (day.Plan.Outcomes[0], day.Plan.Outcomes[1]);
        var figures = day.Figures;
        string ends = $"{Parts.Percent(adjusted.Service.ServiceLevel.Value)} in time";
        string target = $"the target is {adjusted.Target}";
        string more = hasEarlier ? " more" : "";
        if (!double.IsFinite(figures.RestUnchanged))
        {
            return $"No more customers are expected. The day ends at about {ends}; {target}.";
        }

        if (day.State == DayState.Lost)
        {
            string aim =
                $"The day's target of {adjusted.Target} is out of reach, so the aim is to meet it for the "
                + "customers still to come. ";
            string rest = $"{Parts.Percent(figures.RestAdjusted)} of them should be served in time";
            if (day.Actions.Length > 0)
            {
                return $"{aim}With these actions {rest}, instead of {Parts.Percent(figures.RestUnchanged)}.";
            }

            return figures.RestUnchanged >= adjusted.Target.Share
                ? $"{aim}For that, doing nothing{more} is best: {rest}."
                : $"{aim}Nothing{more} that is allowed helps enough: {rest}.";
        }

        if (day.Actions.Length > 0)
        {
            return $"With these actions the day should end at {ends}, instead of "
                + $"{Parts.Percent(unchanged.Service.ServiceLevel.Value)}; {target}.";
        }

        if (day.State == DayState.Behind)
        {
            return $"It falls short, but nothing{more} that is allowed helps enough. The day should end at {ends}; "
                + $"the promise is {Labels.Promise(adjusted)}.";
        }

        string doubt = LacksFigures(day) ? ", as far as the figures go" : "";
        bool isJustUnder = adjusted.Service.ServiceLevel.Value < adjusted.Target.Share;
        return $"Doing nothing{more} is best{doubt}. The day should end at {ends}"
            + (isJustUnder ? $", too near the target of {adjusted.Target} to act on." : $"; {target}.");
    }
}
