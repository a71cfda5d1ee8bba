using Carryover.Storage;
using Microsoft.Extensions.Logging;

namespace Carryover.Grains;

/// <summary>What the grains of one silo share.</summary>
internal sealed class Workshop(JobStore jobs, ResultStore results, ComputePool compute, ISiloStatusOracle silos, ILogger<Workshop> log)
{
    public JobStore Jobs => jobs;

    public ResultStore Results => results;

    public ComputePool Compute => compute;

    public ILogger Log => log;

    public SiloAddress ThisSilo => silos.SiloAddress;

    public IReadOnlyList<SiloAddress> ActiveSilos => silos.GetActiveSilos();
}
