using Carryover.Contracts;
using Carryover.Core.Text;
using Carryover.Jobs;
using Carryover.Output;

namespace Carryover.Server.Jobs;

/// <summary>There is no such job, or it is not in a state for what was asked.</summary>
internal sealed class JobException(string message, bool isMissing) : Exception(message)
{
    public bool IsMissing => isMissing;
}

/// <summary>Jobs as commands see them, whether they run in this process or on a server.</summary>
internal interface IJobService
{
    Task<Job> Submit(JobRequest request, CancellationToken cancellation);

    Task<Job> Get(string id, CancellationToken cancellation);

    /// <summary>The newest first.</summary>
    Task<List<Job>> List(int limit, string? before, CancellationToken cancellation);

    Task<Job> Cancel(string id, CancellationToken cancellation);

    Task<Job> Resume(string id, CancellationToken cancellation);

    Task Delete(string id, CancellationToken cancellation);

    /// <summary>Writes the files of a job that is done; the caller commits them.</summary>
    Task<Summary> Fetch(string id, OutputFolder folder, CancellationToken cancellation);
}
