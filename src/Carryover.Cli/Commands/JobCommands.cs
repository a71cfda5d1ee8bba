using System.CommandLine;
using Carryover.Input;
using Carryover.Input.Experiments;
using Carryover.Input.Settings;
using Carryover.Jobs;

namespace Carryover.Cli.Commands;

/// <summary>The commands that run as jobs. Each only finds its files; its kind of job does the rest.</summary>
internal static class JobCommands
{
    public static Command Plan()
    {
        var history = Flags.History();
        var current = Flags.Text("--current", "FILE", "The shifts that are worked today, to compare the plan with");
        var like = Flags.Text("--like", "FILE", "Among plans of about equal cost, stay close to these shifts");
        var command = new Command(
            "plan",
            "Forecast, work out requirements, schedule shifts and simulate them, for every site"
        )
        {
            history,
            current,
            like,
            Flags.Events,
            Flags.Budget,
            PeopleFlags.Export,
        };
        return command
            .WithPeopleFlags()
            .Submits(parsed =>
            {
                var settings = parsed.Settings();
                return FromHistory(PlanJob.Kind, parsed, history, parsed.SettingFlags())
                    .With(PlanSettings.CurrentKey, FileAt(parsed.GetValue(current) ?? settings.Current))
                    .With(PlanSettings.LikeKey, FileAt(parsed.GetValue(like) ?? settings.Like))
                    .WithPeople(parsed);
            });
    }

    private static InputFile? FileAt(string? path) => path is null ? null : InputFile.At(path);

    public static Command Backtest()
    {
        var history = Flags.History();
        var weeks = Flags.Text("--weeks", "N", "How many of the history's last weeks to plan and replay [default: 4]");
        var adjustAt = Flags.Text("--adjust-at", "TIMES", "Also adjust each day at these times, such as 11:00,14:00");
        var command = new Command("backtest", "Plan past weeks from what came before them, and replay what really came")
        {
            history,
            weeks,
            adjustAt,
            Flags.Events,
        };
        return command.Submits(parsed =>
        {
            var flags = parsed.SettingFlags();
            if (parsed.GetValue(weeks) is { } count)
            {
                flags[BacktestJob.WeeksKey] = count;
            }

            if (parsed.GetValue(adjustAt) is { } times)
            {
                flags[BacktestJob.AdjustAtKey] = times;
            }

            return FromHistory(BacktestJob.Kind, parsed, history, flags);
        });
    }

    public static Command Experiment()
    {
        var file = new Argument<string?>("DESIGN")
        {
            Description = "A design file; with none, the 1993 study",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Command("experiment", "Run a factorial experiment, on made-up curves or on your own sites")
        {
            file,
            Flags.Events,
        };
        return command.Submits(parsed =>
        {
            var design = parsed.GetValue(file) is { } path ? InputFile.At(path) : null;
            var request = new JobRequest(ExperimentJob.Kind, [], parsed.SettingFlags()).With(
                ExperimentJob.DesignField,
                design
            );
            if (design is null || DesignFile.PlanNamedBy(design) is not { } named)
            {
                return request
                    .With(JobRequest.SettingsField, parsed.ConfigFile())
                    .With(PlanSettings.EventsKey, FileAt(parsed.GetValue(Flags.Events)));
            }

            var plan = parsed.ConfigFile() ?? InputFile.At(named);
            var settings = new PlanSettings(plan, new Dictionary<string, string>());
            return request
                .With(JobRequest.HistoryField, InputFile.Find(settings.History))
                .With(JobRequest.SettingsField, plan)
                .With(PlanSettings.EventsKey, parsed.EventsFile(settings));
        });
    }

    private static JobRequest FromHistory(
        JobKind kind,
        ParseResult parsed,
        Argument<string[]> history,
        Dictionary<string, string> flags
    )
    {
        var settings = parsed.Settings();
        return new JobRequest(kind, [], flags)
            .With(JobRequest.HistoryField, parsed.History(history, settings))
            .With(JobRequest.SettingsField, parsed.ConfigFile())
            .With(PlanSettings.EventsKey, parsed.EventsFile(settings));
    }

    public static Command Submits(this Command command, Func<ParseResult, JobRequest> request) =>
        command
            .With(Flags.Server, Flags.Detach)
            .WithCommonFlags()
            .Does((parsed, cancellation) => Run(() => request(parsed), parsed, cancellation));

    public static async Task<ExitCode> Run(Func<JobRequest> find, ParseResult parsed, CancellationToken cancellation)
    {
        // A small job waits longest for its silo, so that is started first.
        var opening = JobSession.Open(parsed, runsJobs: true, cancellation);
        var request = find();
        if (!parsed.GetValue(Flags.Detach))
        {
            // Better to hear that the folder cannot be written now than after the work.
            parsed.OutFolder().Dispose();
        }

        await using var session = await opening;
        return await session.Follow(await session.Jobs.Submit(request, cancellation), parsed, cancellation);
    }
}
