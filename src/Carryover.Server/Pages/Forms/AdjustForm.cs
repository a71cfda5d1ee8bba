using Carryover.Input.Settings;
using Carryover.Jobs;

namespace Carryover.Server.Pages.Forms;

/// <summary>The fields that adjust today, and how they become a request.</summary>
internal static class AdjustForm
{
    public const string Path = "/adjust";

    private const string ControlPrefix = "control.";
    private const string AsPlanned = "as in the plan";

    public static readonly FormField Plan = new FormField(
        AdjustJob.PlanField,
        "The plan",
        "All the files in its folder, or in that of today's last adjustment"
    ).As(FieldType.Files);

    public static readonly FormField[] Today =
    [
        new FormField(
            AdjustJob.ActualsField,
            "Arrivals so far",
            "Today's part of the same export as the history, for all sites or some"
        ).As(FieldType.Files),
        new(
            AdjustJob.NowKey,
            "The time now",
            "Such as 11:00. With no arrivals yet, the date too: 2027-01-04 07:30",
            "where the arrivals end"
        ),
        new FormField(
            AdjustJob.AbsentKey,
            "Who is off or late",
            "A name on each line, or a shift's times such as 09:00-17:30. Late: Ana Silva@10:30. "
                + "At one of several sites: Leeds/Ana Silva"
        ).As(FieldType.Lines),
    ];

    public static readonly FieldGroup Control = new(
        "changes",
        "What may change",
        "Notice, overtime, calling people in",
        new(ControlPrefix + "notice", "Notice", "Nothing changes sooner; usually 30m", AsPlanned),
        new(ControlPrefix + "extend", "Longest stay after a shift", "Usually 2h; 0 for none", AsPlanned),
        new(ControlPrefix + "max_changes", "Most changes at a site", "Usually 6", AsPlanned),
        YesOrNo("move_breaks", "Move breaks"),
        YesOrNo("call_in", "Call people in"),
        YesOrNo("send_home", "Offer to go home")
    );

    public static FormField[] All { get; } = [.. Today, Plan, .. Control.Fields];

    /// <summary>A job brings its own plan.</summary>
    public static FormField[] FieldsFor(string? jobId) => jobId is null ? All : [.. All.Except([Plan])];

    public static string PathFor(string? jobId) => jobId is null ? Path : $"/jobs/{jobId}{Path}";

    /// <summary>Null if the form has mistakes, which are then noted in it.</summary>
    public static JobRequest? ToJob(JobRequest posted, FormState form)
    {
        if (posted.All(Plan.Name).Count == 0)
        {
            form.Refuse(Plan, $"{Plan.Label}: choose its files first");
        }

        var settings = posted.SettingsFile is { } file ? Yaml.Read(file) : SettingsTree.Empty;
        foreach (var field in Control.Fields.Where(field => form.Has(field.Name)))
        {
            var limit = SettingsTree.Empty.With(field.Name[ControlPrefix.Length..], form.Read(field));
            var site = SettingsTree.Empty.With(ControlSetting.Key, limit);
            settings = SettingsTree.Over(
                settings,
                form.Checked(() => SettingsTree.Empty.With(SettingsTree.DefaultsKey, site), All)
            );
        }

        var flags = posted.Flags.Where(flag =>
            form.Has(flag.Key) && !Control.Fields.Any(field => field.Name == flag.Key)
        );
        return form.Errors.Count > 0 ? null : posted with { SettingsGiven = settings, Flags = flags.ToDictionary() };
    }

    private static FormField YesOrNo(string key, string label) =>
        new FormField(ControlPrefix + key, label, Usual: AsPlanned).Among(("true", "yes"), ("false", "no"));
}
