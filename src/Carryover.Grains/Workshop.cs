using Carryover.Planning;
using Carryover.Planning.Experiments;
using Carryover.Storage;
using Microsoft.Extensions.Logging;

namespace Carryover.Grains;

/// <summary>What the grains of one silo share.</summary>
internal sealed class Workshop(GrainServices services, ISiloStatusOracle silos, ILogger<Workshop> log)
{
    private readonly Recent<string, Task<(JobSpec, Study?)?>> _specs = new(capacity: 32);

    public JobStore Jobs => services.Jobs;

    public ResultStore Results => services.Results;

    public ComputePool Compute => services.Compute;

    public Intake Intake => services.Intake;

    public bool HasLeft => silos.CurrentStatus.IsTerminating();

    public ILogger Log => log;

    public SiloAddress ThisSilo => silos.SiloAddress;

    public IReadOnlyList<SiloAddress> ActiveSilos => silos.GetActiveSilos();

    /// <summary>A job's spec and, for a study, its runner: read once for all its units on this silo, and null if the job is gone.</summary>
    public Task<(JobSpec Spec, Study? Study)?> Spec(string job) => _specs.Get(job, async () =>
        {
            try
            {
                return await Jobs.Spec(job) is { } packed && Payload.Unpack<JobSpec>(packed) is var spec
                    ? (spec, spec.Design is { Study: { } study } design ? new Study(study, design.Grid()) : null)
                    : null;
            }
            catch (StoreException)
            {
                _specs.Forget(job);
                throw;
            }
        });
}
