using System.Diagnostics;
using Carryover.Contracts;
using Carryover.Core;
using Carryover.Core.Text;
using Carryover.Jobs;
using Carryover.Output;
using Carryover.Storage;

namespace Carryover.Server.Jobs;

/// <summary>Jobs in a store that this process can reach.</summary>
/// <param name="database">The store.</param>
/// <param name="kinds">The kinds of job that it can read and write.</param>
/// <param name="runner">Null for a command that only looks at jobs.</param>
internal sealed class StoredJobs(Database database, JobKinds kinds, IJobRunner? runner) : IJobService
{
    // Reading a history takes a core and memory, so a burst of submissions is read two at a time.
    private static readonly TaskFactory Readers = new(
        new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, maxConcurrencyLevel: 2).ConcurrentScheduler
    );

    private readonly JobStore _jobs = new(database);
    private readonly ResultStore _results = new(database);

    /// <summary>Turns away what cannot be an id before it reaches a database or a URL.</summary>
    public static string CheckId(string id) =>
        id.Length > 0 && id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-')
            ? id
            : throw NoSuchJob(id);

    public static Task<T> Read<T>(Func<T> read, CancellationToken cancellation) =>
        Readers.StartNew(read, cancellation).WaitAsync(cancellation);

    public async Task<Job> Submit(JobRequest request, CancellationToken cancellation)
    {
        // A job's trace starts here, not within the web server's own span of the request.
        Activity.Current = null;
        using var span = Telemetry.Source.StartActivity("submit");
        var job = await Read(() => Prepare(request), cancellation);
        string id = await _jobs.Create(job, request.IdempotencyKey, span?.Id, cancellation)
            ?? throw new JobException(
                "this idempotency key was used for a different job; give each its own",
                isMissing: false
            );
        await Wake(id);
        return await Find(id, CancellationToken.None) with { Warnings = request.Kind.Open(job.Spec).Warnings };
    }

    public async Task<string[]> WarningsOf(Job job, CancellationToken cancellation) =>
        (await Open(job, cancellation)).Warnings;

    /// <summary>Null if the job is of a kind that cannot be run again.</summary>
    public async Task<IRepeatable?> AsRepeatable(Job job, CancellationToken cancellation) =>
        await Open(job, cancellation) as IRepeatable;

    public async Task<Job> Get(string id, CancellationToken cancellation) =>
        await WithCause(await Find(id, cancellation));

    public async Task<List<Job>> List(int limit, string? before, CancellationToken cancellation)
    {
        var jobs = await _jobs.List(limit, before is null ? null : CheckId(before), cancellation);
        return [.. await Task.WhenAll(jobs.Select(WithCause))];
    }

    public async Task<Job> Cancel(string id, CancellationToken cancellation)
    {
        await _jobs.Cancel(CheckId(id), cancellation);
        return await Get(id, cancellation);
    }

    public async Task<Job> Resume(string id, CancellationToken cancellation)
    {
        var stored = await Open(await Find(id, cancellation), cancellation);
        await _jobs.Reopen(id, stored.Stages, cancellation);
        await Wake(id);
        return await Find(id, cancellation);
    }

    public async Task Delete(string id, CancellationToken cancellation) =>
        await _jobs.Delete((await Get(id, cancellation)).Id, cancellation);

    public async Task<Summary> Fetch(string id, OutputFolder folder, CancellationToken cancellation)
    {
        var job = await Get(id, cancellation);
        if (job.State != JobState.Done)
        {
            throw new JobException(
                $"job {id} has finished {job.Finished:N0} of {job.Units:N0} units, so it has no files yet; "
                    + $"'carryover jobs resume {id}' finishes it",
                isMissing: false
            );
        }

        var stored = await Open(job, cancellation);
        var summary = new Summary { Warnings = [.. stored.Warnings], Units = stored.Stages.Last.Units };
        try
        {
            await stored.Write(new StageResults(_results, id, stored.Stages, cancellation), folder, summary);
        }
        catch (JobGoneException gone)
        {
            throw new JobException(gone.Message, isMissing: false);
        }

        return summary;
    }

    public static NewJob Prepare(JobRequest request)
    {
        var prepared = request.Kind.Prepare(request);
        var (label, spec, inputs) = prepared;
        return new(request.Kind.Name, label, request.Kind.Open(spec).Stages.Units, spec, inputs)
        {
            SpecToCompare = prepared.SpecToCompare,
        };
    }

    private static JobException NoSuchJob(string id) =>
        new(
            $"there is no job {InputException.Quote(id)}; 'carryover jobs list' shows those there are",
            isMissing: true
        );

    private async Task<Job> Find(string id, CancellationToken cancellation) =>
        await _jobs.Find(CheckId(id), cancellation) ?? throw NoSuchJob(id);

    private async Task<Job> WithCause(Job job) =>
        job.State == JobState.Running && runner is not null
            ? job with
            {
                Stalled = await runner.WhyStalled(job.Id),
            }
            : job;

    private Task Wake(string id) => runner?.Wake(id) ?? Task.CompletedTask;

    private async Task<IJob> Open(Job job, CancellationToken cancellation) =>
        kinds.Open(job.Kind, await _jobs.Spec(job.Id, cancellation) ?? throw NoSuchJob(job.Id));
}
