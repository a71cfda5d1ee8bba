using System.Text.RegularExpressions;
using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Jobs;
using Carryover.Server.Pages.Forms;

namespace Carryover.Server.Pages;

/// <summary>What the pages call a job, its state and its files.</summary>
internal static partial class JobWords
{
    private static readonly Dictionary<string, string> Kinds = new()
    {
        [AdjustJob.Kind.Name] = "Adjusted day",
        [CheckJob.Kind.Name] = "Roster check",
        [ScheduleJob.Kind.Name] = "Shifts",
    };

    /// <summary>The files that a planner reads, the most wanted first.</summary>
    public static OrderedDictionary<string, string> Files { get; } =
        new()
        {
            ["actions.csv"] = "What to change now",
            ["breaches.csv"] = "Every broken rule",
            ["plan.xlsx"] = "The whole plan, for Excel",
            ["roster.xlsx"] = "The roster, for Excel",
            ["roster.csv"] = "Who works when",
            ["shifts.csv"] = "Each shift, with its breaks",
            ["hours.csv"] = "Each person's hours",
            ["calendars.zip"] = "A calendar for each person",
            ["deputy.csv"] = "To import into Deputy",
            ["summary.csv"] = "The totals of each site",
            ["days.csv"] = "Hours and service, day by day",
            ["forecast.csv"] = "The customers expected",
            ["requirements.csv"] = "The staff needed through the day",
            ["frontier.csv"] = "What more or fewer hours would give",
            ["special-days.csv"] = "What holidays and events do",
            ["backtest.csv"] = "Promised and delivered, by week",
            ["backtest-days.csv"] = "Promised and delivered, by day",
        };

    public static string Title(Job job) =>
        $"{Kinds.GetValueOrDefault(job.Kind) ?? char.ToUpperInvariant(job.Kind[0]) + job.Kind[1..]} from {job.Label}";

    /// <summary>With the class that colours it.</summary>
    public static (string Words, string Class) State(Job job) =>
        job switch
        {
            { Stalled: not null } => ("Waiting", "bad"),
            { State: JobState.Running } => ($"Working, {PercentDone(job)}% done", ""),
            { State: JobState.Cancelled } => ($"Cancelled at {PercentDone(job)}%", ""),
            { Failed: > 0 } => ("Done, with failures", "bad"),
            _ => ("Done", "good"),
        };

    public static List<string> Headline(Summary summary) => PlannerWords.Of(Told(summary).Select(WithPlainDates));

    /// <summary>The lines of a summary that its headline is made of.</summary>
    public static List<string> Told(Summary summary) =>
        summary.Headline.Count > 0 ? summary.Headline : [.. summary.Notes.Concat(summary.Failures).Take(1)];

    public static bool CanBeRunAgain(Job job) => job.Kind == PlanJob.Kind.Name || job.Kind == BacktestJob.Kind.Name;

    private static long PercentDone(Job job) => 100L * job.Finished / Math.Max(1, job.Units);

    private static string WithPlainDates(string line) =>
        Days()
            .Replace(line, days =>
                string.Join(" to ", days.Groups["date"].Captures.Select(date => Plain(date.Value)).Distinct())
            );

    private static string Plain(string date) => DateOnly.TryParse(date, out var day) ? $"{day:ddd d MMM yyyy}" : date;

    /// <summary>As in Mon 2027-01-04, perhaps to another such day.</summary>
    [GeneratedRegex(@"\b[A-Z][a-z]{2} (?<date>\d{4}-\d\d-\d\d)( to [A-Z][a-z]{2} (?<date>\d{4}-\d\d-\d\d))?")]
    private static partial Regex Days();
}
