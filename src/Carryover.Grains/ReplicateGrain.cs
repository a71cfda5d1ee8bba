using Carryover.Contracts;
using Carryover.Core;
using Carryover.Core.Simulation;
using Orleans.Concurrency;

namespace Carryover.Grains;

[GrainType("replicate")]
internal sealed class ReplicateGrain(Workshop workshop) : Grain, IReplicateGrain
{
    public async Task<Immutable<ServiceTally[]>> Simulate(string jobId, SimulationBlock block, CancellationToken cancellation)
    {
        DeactivateOnIdle();
        return new(await workshop.Compute.Run(jobId, () => block.Run(cancellation), cancellation));
    }

    public async Task<StudyRun> RunStudy(string jobId, int cell, int replicate, CancellationToken cancellation)
    {
        DeactivateOnIdle();
        try
        {
            var study = (await workshop.Experiment(jobId))?.Study ?? throw new PlanningException("its job was deleted");
            var run = await workshop.Compute.Run(jobId, () => study.Run(cell, replicate, cancellation), cancellation);
            return new(run.ServiceLevel, run.Labor, run.Cost, run.Arrivals, run.Gap, null);
        }
        catch (PlanningException error)
        {
            return new(0, 0, 0, 0, null, error.Message);
        }
    }
}
