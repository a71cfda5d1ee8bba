using System.CommandLine;
using Carryover.Server.Jobs;

namespace Carryover.Cli.Commands;

/// <summary>The commands that run as jobs.</summary>
internal static class JobCommands
{
    public static Command Plan()
    {
        var history = Flags.Files("HISTORY", "Past arrivals: one row a customer, or counts by interval");
        return new Command("plan", "Forecast, work out requirements, schedule shifts and simulate them, for every site") { history }.WithCommonFlags()
            .Does((parsed, cancellation) => Run(new("plan", parsed.History(history, parsed.Settings()), parsed.ConfigFile(), parsed.SettingFlags()), parsed, cancellation));
    }

    private static async Task<ExitCode> Run(JobRequest request, ParseResult parsed, CancellationToken cancellation)
    {
        // Better to hear that the folder cannot be written now than after the work.
        parsed.OutFolder().Dispose();
        await using var session = await JobSession.Open(runsJobs: true, cancellation);
        return await session.Follow(await session.Jobs.Submit(request, cancellation), parsed, cancellation);
    }
}
