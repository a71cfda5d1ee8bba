using Carryover.Planning;
using Carryover.Planning.Experiments;
using Carryover.Storage;
using Microsoft.Extensions.Logging;

namespace Carryover.Grains;

/// <summary>What the grains of one silo share.</summary>
internal sealed class Workshop(GrainServices services, ISiloStatusOracle silos, ILogger<Workshop> log)
{
    private readonly Recent<string, Task<(Design, Study?)?>> _experiments = new(capacity: 32);

    public JobStore Jobs => services.Jobs;

    public ResultStore Results => services.Results;

    public ComputePool Compute => services.Compute;

    public Intake Intake => services.Intake;

    public bool HasLeft => silos.CurrentStatus.IsTerminating();

    public ILogger Log => log;

    public SiloAddress ThisSilo => silos.SiloAddress;

    public IReadOnlyList<SiloAddress> ActiveSilos => silos.GetActiveSilos();

    /// <summary>A job's design, read once for all its cells on this silo; null if the job is gone.</summary>
    public Task<(Design Design, Study? Study)?> Experiment(string job) => _experiments.Get(job, async () =>
    {
        try
        {
            return await Jobs.Spec(job) is { } spec && Payload.Unpack<JobSpec>(spec).Design is { } design
                ? (design, design.Study is null ? null : new Study(design.Study, design.Grid())) : null;
        }
        catch (StoreException)
        {
            _experiments.Forget(job);
            throw;
        }
    });
}
