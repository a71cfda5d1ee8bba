using Carryover.Contracts;
using Carryover.Core.Simulation;
using Orleans.Concurrency;

namespace Carryover.Grains;

[GrainType("replicate")]
internal sealed class ReplicateGrain(Workshop workshop) : Grain, IReplicateGrain
{
    public async Task<Immutable<ServiceTally[]>> Simulate(string jobId, SimulationBlock block, CancellationToken cancellation)
    {
        DeactivateOnIdle();
        using var span = Instruments.Span("replicate");
        return new(await workshop.Compute.Run(jobId, () => block.Run(cancellation), cancellation));
    }
}
