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

    public const string MethodField = "method";

    private const string TotalCost = "total-cost";
    private const string Productivity = "productivity";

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

    public static readonly FormField ConfidenceField = new(
        "confidence",
        "Chance of meeting the target",
        "on average",
        "Such as 90%, to be on target nine days in ten; it takes more hours"
    );

    /// <summary>What a plan can aim for, by the name of its method; the first leaves that to the settings.</summary>
    public static readonly (string Method, string Label)[] Aims =
    [
        ("", "the target above"),
        (TotalCost, "the least total cost"),
        (Productivity, "our rule of thumb"),
    ];

    /// <summary>The figures that the other aims work from.</summary>
    public static readonly FormField[] MoneyFields =
    [
        new(
            MoneySetting.WaitingCostKey,
            "Cost of waiting an hour",
            "",
            "For one customer; the least total cost needs it"
        ),
        new(MoneySetting.LostCostKey, "Cost of a lost customer", "0", "One who hangs up or is turned away"),
        new(
            MoneySetting.PerStaffHourKey,
            "Customers per staff hour",
            "",
            "Your rule of thumb, to see what it delivers"
        ),
    ];

    public static readonly FormField BudgetField = new(
        BudgetSetting.Key,
        "Budget for all sites",
        "none",
        "Hours to share out, such as 3000h, or an amount"
    );

    /// <summary>Each is named by its days, as in the setting <c>open</c>.</summary>
    public static readonly FormField[] OpeningFields =
    [
        new("mon-fri", "Open Monday to Friday", AsShown, HoursHelp),
        new("sat", "Open Saturday", AsShown, HoursHelp),
        new("sun", "Open Sunday", AsShown, HoursHelp),
    ];

    /// <summary>The request, and the columns that were picked, by role.</summary>
    /// <param name="upload">Takes the form.</param>
    /// <param name="request">The browser's.</param>
    /// <param name="isInspection">Only the history is to be read, while the rest may be half filled in.</param>
    public static async Task<(JobRequest Job, Dictionary<string, string> Picks)> Read(
        Upload upload,
        HttpRequest request,
        bool isInspection = false
    )
    {
        await upload.Receive(request);
        var fields = upload.Fields;
        DropBlanks(fields);
        if (isInspection || upload.ToRequest().Kind != PlanJob.Kind)
        {
            fields.Remove(MethodField);
            fields.Remove(BudgetField.Name);
        }

        // Read once here, so that a mistake is named by the field's label and not by a flag.
        FormField[] siteFields = [.. SettingFields, ConfidenceField, .. MoneyFields, .. OpeningFields];
        foreach (var field in siteFields.Where(field => fields.ContainsKey(field.Name)))
        {
            new SiteSettings().With(
                OpeningFields.Contains(field) ? "open" : field.Name,
                new Scalar(field.Label, fields[field.Name])
            );
        }

        if (fields.TryGetValue(BudgetField.Name, out string? budget))
        {
            BudgetSetting.Read(new Scalar(BudgetField.Label, budget));
        }

        if (OpeningFields.Any(field => fields.ContainsKey(field.Name)))
        {
            var days = OpeningFields.Select(field =>
                $"{field.Name}: {Yaml.Quoted(fields.Remove(field.Name, out string? hours) ? hours : "from-history")}"
            );
            fields["open"] = $"{{{string.Join(", ", days)}}}";
        }

        if (upload.ToRequest().SettingsFile is null && FigureLackingIn(fields) is { } lacking)
        {
            throw new InputException(lacking.Label, "fill this in, or choose to plan for the service target");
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

    /// <summary>The field that the chosen aim works from, if it is blank.</summary>
    private static FormField? FigureLackingIn(Dictionary<string, string> fields)
    {
        string? needed = fields.GetValueOrDefault(MethodField) switch
        {
            TotalCost => MoneySetting.WaitingCostKey,
            Productivity => MoneySetting.PerStaffHourKey,
            _ => null,
        };
        return Array.Find(MoneyFields, field => field.Name == needed && !fields.ContainsKey(field.Name));
    }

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
