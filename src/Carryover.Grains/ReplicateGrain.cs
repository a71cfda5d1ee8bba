using Carryover.Contracts;
using Carryover.Core.Simulation;
using Orleans.Concurrency;

namespace Carryover.Grains;

/// <summary>
/// One for each job and silo, kept between sites: a fresh grain costs calls to the directory, which may be on any silo.
/// </summary>
[GrainType("replicate"), Reentrant]
internal sealed class ReplicateGrain(SiloContext context) : Grain, IReplicateGrain
{
    public async Task<Immutable<ServiceTally[]>> Simulate(
        string jobId,
        SimulationBlock block,
        CancellationToken cancellation
    )
    {
        using var span = Instruments.Span("replicate");
        return new(await context.Compute.Run(jobId, () => block.Run(cancellation), cancellation));
    }
}
