using System.CommandLine;
using Carryover.Contracts;
using Carryover.Files;
using Carryover.Files.Experiments;
using Carryover.Files.Settings;
using Carryover.Server.Jobs;

namespace Carryover.Cli.Commands;

/// <summary>The commands that run as jobs.</summary>
internal static class JobCommands
{
    public static Command Plan()
    {
        var history = Flags.Files("HISTORY", "Past arrivals: one row a customer, or counts by interval");
        return new Command("plan", "Forecast, work out requirements, schedule shifts and simulate them, for every site")
        {
            history,
            Flags.Server,
            Flags.Detach,
        }
            .WithCommonFlags()
            .Does(
                (parsed, cancellation) =>
                    Run(
                        new(JobKind.Plan, parsed.History(history, parsed.Settings()), parsed.ConfigFile(), parsed.SettingFlags()),
                        parsed,
                        cancellation
                    )
            );
    }

    public static Command Backtest()
    {
        var history = Flags.Files("HISTORY", "Past arrivals: one row a customer, or counts by interval");
        var weeks = Flags.Text("--weeks", "N", "How many of the history's last weeks to plan and replay [default: 4]");
        var command = new Command("backtest", "Plan past weeks from what came before them, and replay what really came")
        {
            history,
            weeks,
            Flags.Server,
            Flags.Detach,
        };
        return command
            .WithCommonFlags()
            .Does(
                (parsed, cancellation) =>
                {
                    var flags = parsed.SettingFlags();
                    if (parsed.GetValue(weeks) is { } count)
                    {
                        flags["weeks"] = count;
                    }

                    return Run(new(JobKind.Backtest, parsed.History(history, parsed.Settings()), parsed.ConfigFile(), flags), parsed, cancellation);
                }
            );
    }

    public static Command Experiment()
    {
        var file = new Argument<string?>("DESIGN") { Description = "A design file; with none, the 1993 study", Arity = ArgumentArity.ZeroOrOne };
        return new Command("experiment", "Run a factorial experiment, on made-up curves or on your own sites") { file, Flags.Server, Flags.Detach }
            .WithCommonFlags()
            .Does(
                (parsed, cancellation) =>
                {
                    var design = parsed.GetValue(file) is { } path ? InputFile.At(path) : null;
                    string? named = design is null ? null : DesignFile.PlanNamedBy(design);
                    var plan = parsed.ConfigFile() ?? (named is null ? null : InputFile.At(named));
                    var history = named is null ? [] : InputFile.Find(new PlanSettings(plan, new Dictionary<string, string>()).History);
                    return Run(new(JobKind.Experiment, history, plan, parsed.SettingFlags(), design), parsed, cancellation);
                }
            );
    }

    private static async Task<ExitCode> Run(JobRequest request, ParseResult parsed, CancellationToken cancellation)
    {
        if (!parsed.GetValue(Flags.Detach))
        {
            // Better to hear that the folder cannot be written now than after the work.
            parsed.OutFolder().Dispose();
        }

        await using var session = await JobSession.Open(parsed, runsJobs: true, cancellation);
        return await session.Follow(await session.Jobs.Submit(request, cancellation), parsed, cancellation);
    }
}
