using System.Text;
using Carryover.Core.Time;
using Carryover.Input;
using Carryover.Input.Settings;
using Carryover.Output;
using Carryover.Planning.Control;

namespace Carryover.Jobs;

/// <summary>
/// A file that is stored with a job and written into its folder, so that <c>adjust</c> needs no other.
/// </summary>
internal sealed record KeptFile(string Name, byte[] Bytes)
{
    private const long MostBytes = 64L << 20;
    private const string Heading = "# The settings that this folder was made with. 'carryover adjust' reads them.\n";

    private static readonly string[] Endings = [".csv", ".tsv", ".txt", ".xlsx", ".xls", ".gz"];

    /// <summary>The settings that name files, or the one day of a folder.</summary>
    public static readonly string[] KeysOfTheRun =
    [
        JobRequest.HistoryField,
        PlanSettings.CurrentKey,
        PlanSettings.LikeKey,
        PlanSettings.EventsKey,
        PlanSettings.AdjustedKey,
        .. PeopleSettings.FileKeys,
    ];

    /// <summary>
    /// The settings as they were applied, without the user's paths, and copies of the people's files.
    /// </summary>
    public static KeptFile[] Of(
        JobRequest request,
        PlanSettings settings,
        Timeline horizon,
        List<string> warnings,
        DateOnly? adjusted = null
    )
    {
        var own = SettingsTree.Empty.With("start", $"{horizon.FirstDay:yyyy-MM-dd}").With("days", $"{horizon.Days}");
        own = adjusted is null ? own : own.With(PlanSettings.AdjustedKey, $"{adjusted:yyyy-MM-dd}");
        List<KeptFile> copies = [];
        foreach (string key in PeopleSettings.FileKeys)
        {
            if (request.AtMostOne(key) is not { } file)
            {
                continue;
            }

            string ending = Path.GetExtension(file.Name).ToLowerInvariant();
            string name = $"plan-{key.Replace('_', '-')}{(Endings.Contains(ending) ? ending : Endings[0])}";
            own = own.With(key, name);
            if (BytesOf(file) is { } bytes)
            {
                copies.Add(new(name, bytes));
            }
            else
            {
                warnings.Add($"{file.Name}: is too large to keep with the plan; for 'adjust', copy it there as {name}");
            }
        }

        var tree = SettingsTree.Over(own, settings.Applied.Without(["start", "days", .. KeysOfTheRun]));
        return [new(PlanFiles.Settings, Encoding.UTF8.GetBytes(Heading + YamlText.Of(tree))), .. copies];
    }

    public void WriteTo(OutputFolder folder) => folder.Create(Name).Write(Bytes);

    /// <summary>Null if it is too large to keep.</summary>
    public static byte[]? BytesOf(InputFile file)
    {
        using var stream = file.OpenRead();
        if (stream.Length > MostBytes)
        {
            return null;
        }

        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
