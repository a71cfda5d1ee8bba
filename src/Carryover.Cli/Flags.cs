using System.CommandLine;
using Carryover.Core.Text;
using Carryover.Input;
using Carryover.Input.Settings;
using Carryover.Output;

namespace Carryover.Cli;

/// <summary>
/// The flags that commands share. Those that stand for a setting are checked by that setting's own reader.
/// </summary>
internal static class Flags
{
    public static readonly Option<string> Config = Text(
        "--config",
        "FILE",
        "Settings, such as the plan.yaml that 'init' writes"
    );
    public static readonly Option<string> Out = Text("--out", "DIR", "The folder to write to [default: out]");
    public static readonly Option<bool> Quiet = new("--quiet") { Description = "Print only errors" };
    public static readonly Option<string> Server = Text(
        "--server",
        "URL",
        "Use this gateway, with CARRYOVER_TOKEN, instead of this machine [default: CARRYOVER_SERVER]"
    );
    public static readonly Option<bool> Detach = new("--detach")
    {
        Description = "Print the job's id and return, leaving it to the server",
    };

    public static readonly Option<string> Budget = Text(
        "--budget",
        "AMOUNT",
        "Hours such as 3000h, or money, to share between all the sites"
    );

    public static readonly Option<string> Events = Text(
        "--events",
        "FILE",
        "Promotions and other events, past and to come: date, name, and perhaps site and until"
    );

    private static readonly Option<string>[] ForSettings =
    [
        Text(
            "--method",
            "METHOD",
            "verified, effective, offered-load, traditional, total-cost or productivity "
                + "[default: verified; for requirements, effective]"
        ),
        Text("--target", "SHARE/WAIT", "80/20 is 80% of customers within 20 seconds; also 75/2m [default: 80/20]"),
        Text("--target-scope", "SCOPE", "Where the target has to be met: period, day or horizon [default: day]"),
        Text(
            "--confidence",
            "SHARE",
            "The chance that each day meets its target, 50% to 99% [default: none, on average]"
        ),
        Text(
            "--period-floor",
            "SHARE",
            "The least service in any period; also half [default: three-quarters of the target]"
        ),
        Text("--max-mean-wait", "DURATION", "A further target, on the mean wait"),
        Text("--max-abandoned", "SHARE", "A further target, on the share who hang up or are turned away"),
        Text(
            "--patience",
            "DURATION",
            "Mean wait before hanging up, none or from-history [default: from the history where it shows it]"
        ),
        Text("--waiting-room", "N", "The most who can wait; more are turned away [default: none, no limit]"),
        Text(
            "--service-time",
            "SHAPE",
            "exponential, lognormal or resampled [default: resampled from a log, else exponential]"
        ),
        Text(
            "--uncertainty",
            "KIND",
            "none simulates plain Poisson days [default: auto, as uncertain as past forecasts were]"
        ),
        Text(
            "--forecast-model",
            "MODEL",
            "mean is that of the same weekday [default: auto, what did best on the site's past]"
        ),
        Text("--country", "CODE", "Whose public holidays to learn, such as US, GB-SCT or AU-VIC [default: none]"),
        Text("--interval", "LENGTH", "The planning period, such as 15m [default: 15m, or the counts' own if longer]"),
        Text("--handle-time", "DURATION", "Mean time to serve a customer where the history has none, such as 3m"),
        Text("--shrinkage", "SHARE", "Share of their time that people are away, such as 30% [default: 0%]"),
        Text("--max-occupancy", "SHARE", "The most of their time that staff may spend serving [default: 100%]"),
        Text("--min-staff", "N", "The least staff serving while open [default: 1; for a formula's requirements, 0]"),
        Text("--max-starts", "N", "The most different start times in a day [default: no limit]"),
        Text("--wage", "COST", "The cost of a paid hour [default: 1]"),
        Text("--waiting-cost", "COST", "The cost of an hour of one customer's waiting, which total-cost needs"),
        Text("--lost-cost", "COST", "The cost of a customer who hangs up or is turned away [default: 0]"),
        Text("--per-staff-hour", "N", "The customers that one person serves in an hour, which productivity needs"),
        Text("--timezone", "ZONE", "The sites' time zone, such as Europe/London [default: times as written]"),
        Text("--shifts", "SHIFTS", "Shift lengths, or none for staff that follow the requirements [default: 4h,6h,8h]"),
        Text("--start", "DATE", "The first day to plan [default: the day after the history ends]"),
        Text("--days", "N", "How many days to plan [default: 7]"),
        Text("--sheet", "NAMES", "The sheets of a workbook to read, such as East,West [default: all, a site a sheet]"),
        Text("--encoding", "NAME", "The code page of text files that are not UTF-8 [default: windows-1252]"),
        Text("--date-order", "ORDER", "day-first, month-first or year-first, where a file's dates do not show it"),
        Text("--decimal", "MARK", "point or comma, where a file's numbers do not show it"),
        Text("--durations", "FORM", "mm:ss or h:mm for durations typed as 3:45; ms or s for bare numbers"),
        Text("--columns", "MAP", "What the history's columns are, such as '{arrivals: Visitors, site: Shop}'"),
        Text("--year", "YEAR", "The year in which a history starts, where its dates have none"),
        Text("--duplicates", "RULE", "first or add, for intervals given twice and files that overlap"),
        Text("--seed", "N", "Picks the simulated customers [default: 1]"),
        Text("--replicates", "N", "How often to simulate the horizon [default: until the verdict is clear]"),
    ];

    /// <summary>Never a flag, which other users of the machine could see.</summary>
    public static string? Token => Variable("CARRYOVER_TOKEN");

    public static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    /// <summary>Any number of files. A mistyped flag would otherwise be taken for one.</summary>
    public static Argument<string[]> Files(string name, string description)
    {
        var files = new Argument<string[]>(name) { Description = description, Arity = ArgumentArity.ZeroOrMore };
        files.Validators.Add(result =>
        {
            if (
                result.Tokens.FirstOrDefault(token =>
                    token.Value.StartsWith("--", StringComparison.Ordinal) && !File.Exists(token.Value)
                ) is
                { } flag
            )
            {
                var known = ((System.CommandLine.Parsing.CommandResult)result.Parent!).Command.Options.Select(option =>
                    option.Name
                );
                result.AddError(
                    $"Unknown flag {InputException.Quote(flag.Value)}; "
                        + $"did you mean {Spelling.Nearest(flag.Value, known)}?"
                );
            }
        });
        return files;
    }

    public static Argument<string[]> History() =>
        Files("HISTORY", "Past arrivals: one row a customer, or counts by interval");

    public static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } value ? value : null;

    public static Command With(this Command command, params Option[] options)
    {
        Array.ForEach(options, command.Add);
        return command;
    }

    public static Command WithCommonFlags(this Command command) => command.With([Config, Out, .. ForSettings, Quiet]);

    /// <summary>A flag's value as a setting, so that it is read and refused as one.</summary>
    public static Scalar? Given(this ParseResult parsed, Option<string> flag) =>
        parsed.GetValue(flag) is { } value ? new(flag.Name, value) : null;

    public static string? ServerUrl(this ParseResult parsed) => parsed.GetValue(Server) ?? Variable("CARRYOVER_SERVER");

    public static InputFile? ConfigFile(this ParseResult parsed) =>
        parsed.GetValue(Config) is { } path ? InputFile.At(path) : null;

    public static Dictionary<string, string> SettingFlags(this ParseResult parsed) =>
        ForSettings
            .Concat([PeopleFlags.Export, Budget])
            .Where(flag => parsed.GetValue(flag) is not null)
            .ToDictionary(flag => flag.Name[2..].Replace('-', '_'), flag => parsed.GetValue(flag)!);

    public static PlanSettings Settings(this ParseResult parsed) => new(parsed.ConfigFile(), parsed.SettingFlags());

    /// <summary>The files named on the command line, or else those in the settings.</summary>
    public static List<InputFile> History(this ParseResult parsed, Argument<string[]> files, PlanSettings settings) =>
        InputFile.Find(parsed.GetValue(files) is { Length: > 0 } named ? named : settings.History);

    /// <summary>The file named by the flag, or else by the settings.</summary>
    public static InputFile? EventsFile(this ParseResult parsed, PlanSettings settings) =>
        (parsed.GetValue(Events) ?? settings.Events) is { } path ? InputFile.At(path) : null;

    public static string OutPath(this ParseResult parsed) => parsed.GetValue(Out) ?? "out";

    public static OutputFolder OutFolder(this ParseResult parsed) => new(parsed.OutPath());
}
