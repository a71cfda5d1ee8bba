using Carryover.Contracts;
using Carryover.Core.Simulation;
using Orleans.Concurrency;

namespace Carryover.Grains;

[GrainType("replicate")]
internal sealed class ReplicateGrain(ComputePool compute) : Grain, IReplicateGrain
{
    public async Task<Immutable<ServiceTally[]>> Simulate(string jobId, SimulationBlock block, CancellationToken cancellation)
    {
        DeactivateOnIdle();
        return new(await compute.Run(jobId, () => block.Run(cancellation), cancellation));
    }
}
