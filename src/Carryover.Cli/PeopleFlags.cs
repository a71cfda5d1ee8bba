using System.CommandLine;
using Carryover.Input;
using Carryover.Input.Settings;
using Carryover.Jobs;

namespace Carryover.Cli;

/// <summary>The flags of the commands that take people.</summary>
internal static class PeopleFlags
{
    private static readonly OrderedDictionary<string, Option<string>> Files = new()
    {
        [PeopleSettings.PeopleKey] = Flags.Text(
            "--people",
            "FILE",
            "Who can be rostered, with their contracts and skills"
        ),
        [PeopleSettings.TimeOffKey] = Flags.Text("--time-off", "FILE", "When people cannot work"),
        [PeopleSettings.RequestsKey] = Flags.Text("--requests", "FILE", "People's wishes to work, or not to"),
        [PeopleSettings.FixedKey] = Flags.Text(
            "--fixed",
            "FILE",
            "Shifts that are pinned, and those worked before the first day"
        ),
    };

    public static Option<string> Export { get; } =
        Flags.Text("--export", "FORMATS", "ics for a calendar a person, deputy for Deputy's import, or ics,deputy");

    public static Command WithPeopleFlags(this Command command) => command.With([.. Files.Values]);

    /// <summary>Adds the files named by flags, or else by the settings.</summary>
    public static JobRequest WithPeople(this JobRequest request, ParseResult parsed)
    {
        var paths = request.Settings().People.Paths;
        foreach (var (key, flag) in Files)
        {
            if ((parsed.GetValue(flag) ?? paths.GetValueOrDefault(key)) is { } path)
            {
                request = request.With(key, InputFile.At(path));
            }
        }

        return request;
    }

    /// <summary>A request for the file that a command names, with the settings and the people.</summary>
    public static JobRequest Request(this ParseResult parsed, JobKind kind, string field, Argument<string> file) =>
        new JobRequest(kind, [], parsed.SettingFlags())
            .With(field, InputFile.At(parsed.GetRequiredValue(file)))
            .With(JobRequest.SettingsField, parsed.ConfigFile())
            .WithPeople(parsed);
}
