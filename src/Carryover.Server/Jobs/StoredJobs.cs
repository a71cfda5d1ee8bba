using System.Runtime.CompilerServices;
using Carryover.Contracts;
using Carryover.Files;
using Carryover.Files.Experiments;
using Carryover.Files.Output;
using Carryover.Planning;
using Carryover.Planning.Experiments;
using Carryover.Planning.Sites;
using Carryover.Storage;

namespace Carryover.Server.Jobs;

/// <summary>Jobs in a store that this process can reach.</summary>
/// <param name="jobs">The jobs.</param>
/// <param name="results">Their results.</param>
/// <param name="wake">Gets a coordinator to attend to a job.</param>
internal sealed class StoredJobs(JobStore jobs, ResultStore results, Func<string, Task> wake) : IJobService
{
    public async Task<Job> Submit(JobRequest request, CancellationToken cancellation)
    {
        var job = await Task.Run(() => JobBuilder.Build(request), cancellation).WaitAsync(cancellation);
        string id = await jobs.Create(job, cancellation);
        await wake(id);
        return await Get(id, CancellationToken.None);
    }

    public async Task<Job> Get(string id, CancellationToken cancellation) =>
        await jobs.Find(id, cancellation) ?? throw new JobException($"there is no job {InputException.Quote(id)}; 'carryover jobs list' shows those there are", isMissing: true);

    public Task<List<Job>> List(int limit, string? before, CancellationToken cancellation) => jobs.List(limit, before, cancellation);

    public async Task<Job> Cancel(string id, CancellationToken cancellation)
    {
        await jobs.Cancel(id, cancellation);
        return await Get(id, cancellation);
    }

    public async Task<Job> Resume(string id, CancellationToken cancellation)
    {
        await jobs.Reopen(id, cancellation);
        var job = await Get(id, cancellation);
        await wake(id);
        return job;
    }

    public async Task Delete(string id, CancellationToken cancellation) => await jobs.Delete((await Get(id, cancellation)).Id, cancellation);

    public async Task<Digest> Fetch(string id, OutputFolder folder, CancellationToken cancellation)
    {
        var job = await Get(id, cancellation);
        if (job.State != JobState.Done || await jobs.Spec(id, cancellation) is not { } packed)
        {
            throw new JobException($"job {id} has finished {job.Finished:N0} of {job.Units:N0} units, so it has no files yet; 'carryover jobs resume {id}' finishes it", isMissing: false);
        }

        var spec = Payload.Unpack<JobSpec>(packed);
        var digest = await (job.Kind switch
        {
            JobKind.Experiment => ExperimentOutput.Write(spec.Design!, Results<Run[]>(job, cancellation), folder),
            _ => PlanOutput.Write(spec.Sites, Results<SitePlan>(job, cancellation), folder),
        });
        digest.Warnings.InsertRange(0, spec.Warnings);
        return digest;
    }

    private async IAsyncEnumerable<Finished<T>> Results<T>(Job job, [EnumeratorCancellation] CancellationToken cancellation)
        where T : class
    {
        int count = 0;
        await foreach (var (unit, body, failure) in results.Read(job.Id, cancellation))
        {
            count++;
            yield return new(unit, body is null ? null : Payload.Unpack<T>(body), failure);
        }

        if (count != job.Units)
        {
            throw new JobException($"job {job.Id} was deleted or resumed while its files were being written", isMissing: false);
        }
    }
}
