using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Jobs;
using Carryover.Output.Samples;
using Carryover.Server.Api;
using Carryover.Server.Jobs;

namespace Carryover.Server.Pages.Forms;

/// <summary>A stored job's settings and files, to run it again or to take them away.</summary>
internal sealed class EarlierJob
{
    /// <summary>The hidden field that holds the job's id.</summary>
    public const string IdField = "again";

    /// <summary>Before a file's field, in the name of the box that keeps the earlier file.</summary>
    public const string KeepPrefix = "keep.";

    public const string SettingsName = "The settings carried over";

    public const string YamlName = "plan.yaml";

    public const string NotKept =
        "An earlier version of Carryover made this job and did not keep its settings, so it cannot be run again. "
        + "Fill in the form once more; the new job will keep them.";

    private const int Week = 7;
    private const string Incomplete =
        "# An earlier release stored this job without the names of its history, current schedule or events.\n"
        + "# Add those that it had, as history, current, like and events.\n";

    private readonly Node _settings;

    public EarlierJob(Job job, JobOrigin origin)
    {
        Job = job;
        Origin = origin;
        _settings = Yaml.Parse(SettingsName, origin.Settings);
        OtherSettings = FormSettings.Show(_settings, new());
        var read = new PlanSettings(_settings);
        FirstDay = read.Start;
        NextFirstDay = FirstDay?.AddDays((read.Days + Week - 1) / Week * Week);
    }

    public Job Job { get; }

    public JobOrigin Origin { get; }

    /// <summary>Those that the form has no fields for.</summary>
    public MapNode OtherSettings { get; }

    public bool IsBacktest => Job.Kind == BacktestJob.Kind.Name;

    /// <summary>Whether its release kept only the settings and the people.</summary>
    public bool IsIncomplete => Origin.History.Length == 0;

    /// <summary>Null if it followed the history.</summary>
    public DateOnly? FirstDay { get; }

    /// <summary>Later by whole weeks, so that the next plan starts on the same weekday.</summary>
    public DateOnly? NextFirstDay { get; }

    /// <summary>Null if its kind or its release kept no settings.</summary>
    public static async Task<EarlierJob?> Find(Job job, StoredJobs jobs, CancellationToken cancellation)
    {
        try
        {
            return (await jobs.AsRepeatable(job, cancellation))?.MadeFrom() is { } origin ? new(job, origin) : null;
        }
        catch (InputException)
        {
            // Settings that this release cannot read must not keep anybody from the job's results.
            return null;
        }
    }

    /// <exception cref="JobException">It kept none; the message says why.</exception>
    public static async Task<EarlierJob> Get(string id, StoredJobs jobs, CancellationToken cancellation)
    {
        var job = await jobs.Get(id, cancellation);
        string why = JobWords.CanBeRunAgain(job) ? NotKept : "Only plans and backtests can be run again.";
        return await Find(job, jobs, cancellation) ?? throw new JobException(why, isMissing: false);
    }

    public SideFile? FileOf(string field) => Array.Find(Origin.Files, file => file.Field == field);

    /// <summary>The form as it was, for the days that come next.</summary>
    public FormState NextForm()
    {
        var form = new FormState(new(Origin.Options));
        FormSettings.Show(_settings, form);
        if (NextFirstDay is { } first)
        {
            form.Values[PlanFields.Start.Name] = $"{first:yyyy-MM-dd}";
        }

        foreach (string field in Origin.Files.Select(file => file.Field).Append(JobRequest.SettingsField))
        {
            form.Values[KeepPrefix + field] = FormField.Ticked;
        }

        return form;
    }

    /// <summary>The text of a plan.yaml that makes the same job from the same files.</summary>
    public string AsYaml()
    {
        var files = SettingsTree.Empty;
        if (!IsIncomplete)
        {
            string[] names = Origin.History is [Upload.SampleLabel] ? [SampleChain.HistoryName] : Origin.History;
            files = files.With(
                JobRequest.HistoryField,
                new ListNode("", [.. names.Select(name => new Scalar("", name))])
            );
        }

        files = Origin.Files.Aggregate(files, (named, file) => named.With(file.Field, file.Name));
        var flags = Origin.Options.Select(option =>
            $" {PlanSettings.Flag(option.Key, "").Place} {Squeezed(option.Value)}"
        );
        return "# Put this beside the files that it names, and run: "
            + $"carryover {Job.Kind} --config plan.yaml{string.Concat(flags)}\n"
            + (IsIncomplete ? Incomplete : "")
            + YamlText.Of(SettingsTree.Over(files, _settings));
    }

    private static string Squeezed(string value) => string.Concat(value.Where(letter => !char.IsWhiteSpace(letter)));
}
