using System.Text;
using Carryover.Core.Text;
using Carryover.Input;
using Carryover.Input.Settings;
using Carryover.Planning.Control;

namespace Carryover.Jobs;

/// <summary>A kind of job that can be run again with a new history.</summary>
internal interface IRepeatable
{
    /// <summary>Null if the release that stored the job kept no settings.</summary>
    JobOrigin? MadeFrom();
}

/// <summary>A file that a job was given besides its history and settings.</summary>
/// <param name="Field">The key of its setting.</param>
/// <param name="Name">What the user called it, without its folder.</param>
/// <param name="Bytes">Null if it was too large to keep.</param>
internal sealed record SideFile(string Field, string Name, byte[]? Bytes);

/// <summary>What a job was made from, except for the rows of its history.</summary>
/// <param name="Settings">YAML, with the flags in their places and without paths.</param>
/// <param name="History">The names of the history's files. Empty where an earlier release did not keep them.</param>
/// <param name="Files">The others.</param>
internal sealed record JobOrigin(string Settings, string[] History, SideFile[] Files)
{
    /// <summary>What its kind takes besides settings, such as a backtest's weeks.</summary>
    public Dictionary<string, string> Options { get; init; } = [];

    /// <summary>The people's files are left empty here, since they are stored as <see cref="KeptFile"/>s.</summary>
    public static JobOrigin Of(JobRequest request, PlanSettings settings)
    {
        List<SideFile> files = [];
        foreach (string field in request.Kind.FileFields.Except([JobRequest.HistoryField, JobRequest.SettingsField]))
        {
            if (request.AtMostOne(field) is { } file)
            {
                byte[]? bytes = PeopleSettings.FileKeys.Contains(field) ? null : KeptFile.BytesOf(file);
                files.Add(new(field, NameOf(file), bytes));
            }
        }

        // Files of one name in several folders can only be told apart by their paths.
        string[] history = [.. request.History.Select(NameOf)];
        if (history.Distinct().Count() < history.Length)
        {
            history = [.. request.History.Select(file => file.Name)];
        }

        return new(YamlText.Of(settings.Applied.Without(KeptFile.KeysOfTheRun)), history, [.. files]);
    }

    /// <summary>
    /// A plan's origin with its people's files. Where none was stored, what its folder's settings tell, if it has any.
    /// </summary>
    public static JobOrigin? OfPlan(JobOrigin? stored, KeptFile[] kept)
    {
        if (Array.Find(kept, file => file.Name == PlanFiles.Settings) is not { } own)
        {
            return null;
        }

        var settings = new PlanSettings(Yaml.Parse(own.Name, Encoding.UTF8.GetString(own.Bytes)));
        var copies = settings.People.Paths;
        var origin = stored
            ?? new(
                YamlText.Of(settings.Applied.Without(KeptFile.KeysOfTheRun)),
                History: [],
                [.. copies.Select(copy => new SideFile(copy.Key, copy.Value, Bytes: null))]
            );
        return origin with { Files = Array.ConvertAll(origin.Files, WithBytes) };

        SideFile WithBytes(SideFile file) =>
            copies.TryGetValue(file.Field, out string? name)
                ? file with
                {
                    Bytes = Array.Find(kept, copy => copy.Name == name)?.Bytes,
                }
                : file;
    }

    private static string NameOf(InputFile file) =>
        InputException.Printable(file.Name[(file.Name.LastIndexOfAny(['/', '\\']) + 1)..]);
}
