using Carryover.Core.Text;
using Carryover.Input;
using Carryover.Input.Calendars;
using Carryover.Input.Settings;
using Carryover.Planning.Sites;

namespace Carryover.Jobs;

/// <summary>A file of a request, with the field that says what it is.</summary>
internal sealed record RequestFile(string Field, InputFile File);

/// <summary>What a user asks for, with every file already found: paths inside files are not followed.</summary>
/// <param name="Kind">The kind of job.</param>
/// <param name="Files">In the order given.</param>
/// <param name="Flags">Values by the key of their setting.</param>
internal sealed record JobRequest(
    JobKind Kind,
    IReadOnlyList<RequestFile> Files,
    IReadOnlyDictionary<string, string> Flags
)
{
    public const string HistoryField = "history";
    public const string SettingsField = "settings";

    /// <summary>A request that is sent again under the same key makes no second job.</summary>
    public string? IdempotencyKey { get; init; }

    public List<InputFile> History => All(HistoryField);

    public InputFile? SettingsFile => AtMostOne(SettingsField);

    /// <summary>Stands in for the settings file, which it may have been made from, as the page's form does.</summary>
    public Node? SettingsGiven { get; init; }

    public PlanSettings Settings() =>
        SettingsGiven is null ? new(SettingsFile, Flags) : new(SettingsGiven, folder: "", Flags);

    public List<InputFile> All(string field) =>
        [.. Files.Where(entry => entry.Field == field).Select(entry => entry.File)];

    public InputFile? AtMostOne(string field)
    {
        var files = All(field);
        if (files.Count > 1)
        {
            throw new InputException(field, "was sent more than once; expected one file");
        }

        return files.FirstOrDefault();
    }

    public InputFile One(string field) =>
        AtMostOne(field) ?? throw new InputException($"a job of the kind '{Kind.Name}' needs a file as '{field}'");

    /// <summary>A file that the settings may name too, with a warning if they do and it was not sent.</summary>
    public InputFile? Optional(string field, string? pathInSettings, List<string> warnings)
    {
        var file = AtMostOne(field);
        if (file is null && pathInSettings is not null)
        {
            warnings.Add($"the settings name a file under '{field}', but it was not sent with them, so it is not used");
        }

        return file;
    }

    /// <summary>The sites with the events of the request's file, if it has one.</summary>
    public List<SiteTask> AddEvents(List<SiteTask> sites, PlanSettings settings, List<string> warnings) =>
        sites.WithEvents(Optional(PlanSettings.EventsKey, settings.Events, warnings), settings.Reading, warnings);

    public JobRequest With(string field, params IEnumerable<InputFile?> files) =>
        this with
        {
            Files = [.. Files, .. files.OfType<InputFile>().Select(file => new RequestFile(field, file))],
        };
}
