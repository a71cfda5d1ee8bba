using Carryover.Core.Text;
using Carryover.Input.Settings;
using Carryover.Jobs;
using Carryover.Planning.Sites;
using Carryover.Server.Api;
using Microsoft.AspNetCore.Http;

namespace Carryover.Server.Pages;

internal sealed record FormField(string Name, string Label, string Usual, string Help);

/// <summary>Turns the page's form into a request. A field left blank leaves its setting alone.</summary>
internal static class PlanForm
{
    public const string SampleField = "sample";

    /// <summary>Before a format's name, in the name of its tick box.</summary>
    public const string ExportPrefix = "export.";

    private const string AsShown = "as the history shows",
        HoursHelp = "Such as 09:00-17:30, 24h or closed";

    /// <summary>Each is named by its setting's key.</summary>
    public static readonly FormField[] SettingFields =
    [
        new("target", "Service target", "80/20", "80% wait at most 20 seconds; or 90/2m"),
        new("shifts", "Shift lengths", "4h, 6h, 8h", "Or none, for staff that follow demand"),
        new("handle_time", "Time per customer", "from the history", "Such as 3m, where the history has none"),
        new("wage", "Cost of an hour", "1", "At 1, cost is hours"),
        new("shrinkage", "Shrinkage", "0%", "The share of their time that people are away"),
        new("period_floor", "Floor for every period", "three-quarters", "Of the target; or a share, such as 70%"),
        new("min_staff", "Minimum staff", "1", "Serving whenever the site is open"),
        new("max_starts", "Start times a day", "any number", "The most different ones"),
    ];

    /// <summary>Each is named by its days, as in the setting <c>open</c>.</summary>
    public static readonly FormField[] OpeningFields =
    [
        new("mon-fri", "Open Monday to Friday", AsShown, HoursHelp),
        new("sat", "Open Saturday", AsShown, HoursHelp),
        new("sun", "Open Sunday", AsShown, HoursHelp),
    ];

    /// <summary>The request, and the columns that were picked, by role.</summary>
    public static async Task<(JobRequest Job, Dictionary<string, string> Picks)> Read(
        Upload upload,
        HttpRequest request
    )
    {
        await upload.Receive(request);
        var fields = upload.Fields;
        DropBlanks(fields);

        // Read once here, so that a mistake is named by the field's label and not by a flag.
        foreach (var field in SettingFields.Concat(OpeningFields).Where(field => fields.ContainsKey(field.Name)))
        {
            new SiteSettings().With(
                OpeningFields.Contains(field) ? "open" : field.Name,
                new Scalar(field.Label, fields[field.Name])
            );
        }

        if (OpeningFields.Any(field => fields.ContainsKey(field.Name)))
        {
            var days = OpeningFields.Select(field =>
                $"{field.Name}: {Yaml.Quoted(fields.Remove(field.Name, out string? hours) ? hours : "from-history")}"
            );
            fields["open"] = $"{{{string.Join(", ", days)}}}";
        }

        if (fields.Remove(SampleField))
        {
            upload.UseSample();
        }

        JoinExports(fields);
        var picks = ColumnPicks.Apply(fields);
        var job = upload.ToRequest();
        if (WhatIsMissing(job) is { } advice)
        {
            throw new InputException(advice);
        }

        return (job, picks);
    }

    public static void DropBlanks(Dictionary<string, string> fields) =>
        fields
            .Where(field => string.IsNullOrWhiteSpace(field.Value))
            .ToList()
            .ForEach(field => fields.Remove(field.Key));

    private static void JoinExports(Dictionary<string, string> fields)
    {
        List<string> ticked = [.. fields.Keys.Where(name => name.StartsWith(ExportPrefix, StringComparison.Ordinal))];
        if (ticked.Count > 0)
        {
            ticked.ForEach(name => fields.Remove(name));
            fields[PeopleSettings.ExportKey] = string.Join(',', ticked.Select(name => name[ExportPrefix.Length..]));
        }
    }

    private static string? WhatIsMissing(JobRequest job)
    {
        if (job.Kind == RosterJob.Kind)
        {
            return Unless(RosterJob.ShiftListField, "Choose the list of shifts to give out first.") ?? UnlessPeople();
        }

        if (job.Kind == CheckJob.Kind)
        {
            return Unless(CheckJob.RosterField, "Choose the roster to check first.") ?? UnlessPeople();
        }

        return Unless(JobRequest.HistoryField, "Choose a history file first, or tick the sample.");

        string? UnlessPeople() => Unless(PeopleSettings.PeopleKey, "Choose the file of your people first, in part 4.");

        string? Unless(string field, string advice) => job.All(field).Count > 0 ? null : advice;
    }
}
