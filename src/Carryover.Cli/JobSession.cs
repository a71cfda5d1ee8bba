using System.CommandLine;
using Carryover.Cli.Commands;
using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Jobs;
using Carryover.Server.Api;
using Carryover.Server.Hosting;
using Carryover.Server.Jobs;
using Carryover.Storage;

namespace Carryover.Cli;

/// <summary>A command's access to jobs, for as long as it runs.</summary>
internal sealed class JobSession(IJobService jobs, IDisposable connection, EmbeddedSilo? silo) : IAsyncDisposable
{
    private string[] _told = [];

    public IJobService Jobs => jobs;

    private TimeSpan PollInterval => TimeSpan.FromMilliseconds(jobs is RemoteJobs ? 300 : 50);

    /// <summary>Only a command that <paramref name="runsJobs"/> pays for starting a silo.</summary>
    public static async Task<JobSession> Open(ParseResult parsed, bool runsJobs, CancellationToken cancellation)
    {
        if (parsed.ServerUrl() is { } server)
        {
            var remote = new RemoteJobs(server, Flags.Token, Terminal.Note);
            return new(remote, remote, null);
        }

        if (parsed.GetValue(Flags.Detach))
        {
            throw new InputException(
                "--detach",
                "needs --server: on this machine a job runs only while its command does"
            );
        }

        var database = new SqliteDatabase(SqliteDatabase.Home);
        var silo = runsJobs ? new EmbeddedSilo(database, CommandLine.Kinds) : null;
        await new JobStore(database).Migrate(cancellation);
        return new(new StoredJobs(database, CommandLine.Kinds, silo), database, silo);
    }

    /// <summary>Waits for a job, then writes its files and tells what came of it.</summary>
    public async Task<ExitCode> Follow(Job job, ParseResult parsed, CancellationToken cancellation)
    {
        // Likely slips are told before the work, not after it.
        _told = parsed.GetValue(Flags.Quiet) ? [] : job.Warnings ?? [];
        Terminal.Warn([.. _told]);
        if (parsed.GetValue(Flags.Detach))
        {
            Console.WriteLine(job.Id);
            return ExitCode.Done;
        }

        string server = parsed.GetValue(Flags.Server) is { } url ? $" --server {url}" : "";
        string resume = $"carryover jobs resume {job.Id} --out {parsed.OutPath()}{server}";
        bool quiet = parsed.GetValue(Flags.Quiet);
        try
        {
            if (!quiet)
            {
                Terminal.Note($"Job {job.Id}");
            }

            job = await Terminal.WithProgress(job.Label, job.Units, quiet, report => Watch(job, report, cancellation));
            if (job.Stalled is { } cause)
            {
                Terminal.Error($"{cause}. What is finished is kept; once that is mended, '{resume}' does the rest");
                return ExitCode.Failed;
            }

            if (job.State == JobState.Cancelled)
            {
                Terminal.Error($"the job was cancelled; '{resume}' finishes it");
                return ExitCode.Failed;
            }

            return await Fetch(job, parsed, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            Terminal.Note(
                jobs is RemoteJobs
                    ? $"The job goes on at the server; '{resume}' waits for it again."
                    : $"Interrupted. What is finished is kept; '{resume}' does the rest."
            );
            return ExitCode.Interrupted;
        }
    }

    public async Task<ExitCode> Fetch(Job job, ParseResult parsed, CancellationToken cancellation)
    {
        if (job.Kind == AdjustJob.Kind.Name)
        {
            AdjustCommand.RefuseToReplaceAPlan(parsed);
        }

        using var folder = parsed.OutFolder();
        var summary = await jobs.Fetch(job.Id, folder, cancellation);
        return Terminal.Close(
            summary with
            {
                Warnings = [.. summary.Warnings.Except(_told)],
            },
            folder,
            parsed.GetValue(Flags.Quiet),
            summary.Units ?? job.Units
        );
    }

    public async ValueTask DisposeAsync()
    {
        await (silo?.DisposeAsync() ?? ValueTask.CompletedTask);
        connection.Dispose();
    }

    /// <summary>
    /// Until the job ends or, on this machine, stalls. A server mends and goes on without the command.
    /// </summary>
    private async Task<Job> Watch(Job job, Action<int> report, CancellationToken cancellation)
    {
        while (job.State == JobState.Running && (job.Stalled is null || jobs is RemoteJobs))
        {
            report(job.Finished);
            await Task.Delay(PollInterval, cancellation);
            string? told = job.Stalled;
            job = await jobs.Get(job.Id, cancellation);
            if (jobs is RemoteJobs && job.Stalled is { } cause && cause != told)
            {
                Terminal.Note($"The job stands still, and goes on once this is mended: {cause}");
            }
        }

        return job;
    }
}
