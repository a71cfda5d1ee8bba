using Carryover.Contracts;
using Carryover.Core;
using Orleans.Concurrency;

namespace Carryover.Grains;

/// <summary>A run takes about as long as an activation of its own would, so each silo's runs share one.</summary>
[GrainType("study-replicate"), StatelessWorker(maxLocalWorkers: 1), Reentrant]
internal sealed class StudyReplicateGrain(Workshop workshop) : Grain, IStudyReplicateGrain
{
    public async Task<StudyRun[]> Run(string jobId, int unit, int replicate, CancellationToken cancellation)
    {
        using var span = Instruments.Span("replicate");
        try
        {
            var study = (await workshop.Spec(jobId))?.Study ?? throw new PlanningException("its job was deleted");
            var runs = await workshop.Compute.Run(jobId, () => study.Compare(unit, replicate, cancellation), cancellation);
            return Array.ConvertAll(runs, run => new StudyRun(run.ServiceLevel, run.Labor, run.Cost, run.Arrivals, run.Gap, null));
        }
        catch (PlanningException error)
        {
            return [new(0, 0, 0, 0, null, error.Message)];
        }
    }
}
