using Carryover.Contracts;
using Carryover.Core;
using Carryover.Storage;
using Microsoft.Extensions.Logging;

namespace Carryover.Grains;

/// <summary>What the grains of one silo share.</summary>
internal sealed class SiloContext(GrainServices services, ISiloStatusOracle silos, ILogger<SiloContext> log)
{
    private const int JobsKeptOpen = 32;

    private readonly BoundedCache<string, Task<IJobWork>> _work = new(JobsKeptOpen);

    public JobStore Jobs => services.Jobs;

    public ResultStore Results => services.Results;

    public ComputePool Compute => services.Compute;

    public RunningUnits RunningUnits => services.RunningUnits;

    public TimeSpan ReportEvery => services.ReportEvery;

    public bool HasLeft => silos.CurrentStatus.IsTerminating();

    public ILogger Log => log;

    public SiloAddress ThisSilo => silos.SiloAddress;

    public IReadOnlyList<SiloAddress> ActiveSilos => silos.GetActiveSilos();

    /// <summary>Read once for all of the job's units on this silo.</summary>
    /// <exception cref="JobGoneException">The job was deleted.</exception>
    public async Task<IJobWork> WorkOf(string job)
    {
        try
        {
            return await _work.Get(job, () => Open(job));
        }
        catch (StoreException)
        {
            _work.Forget(job);
            throw;
        }
    }

    private async Task<IJobWork> Open(string id)
    {
        var job = await Jobs.Find(id) ?? throw new JobGoneException(id);
        byte[] spec = await Jobs.Spec(id) ?? throw new JobGoneException(id);
        return services.OpenWork(job.Kind, spec);
    }
}
