using System.CommandLine;
using Carryover.Contracts;
using Carryover.Server;
using Carryover.Server.Jobs;
using Carryover.Storage;

namespace Carryover.Cli;

/// <summary>A command's access to jobs, for as long as it runs.</summary>
internal sealed class JobSession(IJobService jobs, IDisposable connection, EmbeddedSilo? silo) : IAsyncDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    public IJobService Jobs => jobs;

    /// <summary>Only a command that <paramref name="runsJobs"/> pays for starting a silo.</summary>
    public static async Task<JobSession> Open(bool runsJobs, CancellationToken cancellation)
    {
        var database = new SqliteDatabase(SqliteDatabase.Home);
        var silo = runsJobs ? new EmbeddedSilo(database) : null;
        var store = new JobStore(database);
        await store.Migrate(cancellation);
        return new(new StoredJobs(store, new ResultStore(database), id => silo?.Attend(id) ?? Task.CompletedTask), database, silo);
    }

    /// <summary>Waits for a job, then writes its files and tells what came of it.</summary>
    public async Task<ExitCode> Follow(Job job, ParseResult parsed, CancellationToken cancellation)
    {
        string resume = $"carryover jobs resume {job.Id} --out {parsed.OutPath()}";
        try
        {
            if (!parsed.GetValue(Flags.Quiet))
            {
                Terminal.Note($"Job {job.Id}");
            }

            job = await Terminal.WithProgress(job.Label, job.Units, parsed.GetValue(Flags.Quiet), async report =>
            {
                for (; job.State == JobState.Running; job = await jobs.Get(job.Id, cancellation))
                {
                    report(job.Finished);
                    await Task.Delay(PollInterval, cancellation);
                }

                return job;
            });
            if (job.State == JobState.Cancelled)
            {
                Terminal.Error($"the job was cancelled; '{resume}' finishes it");
                return ExitCode.Failed;
            }

            return await Fetch(job, parsed, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            Terminal.Note($"Interrupted. What is finished is kept; '{resume}' does the rest.");
            return ExitCode.Interrupted;
        }
    }

    public async Task<ExitCode> Fetch(Job job, ParseResult parsed, CancellationToken cancellation)
    {
        using var folder = parsed.OutFolder();
        return Terminal.Close(await jobs.Fetch(job.Id, folder, cancellation), folder, parsed.GetValue(Flags.Quiet), job.Units);
    }

    public async ValueTask DisposeAsync()
    {
        await (silo?.DisposeAsync() ?? ValueTask.CompletedTask);
        connection.Dispose();
    }
}
