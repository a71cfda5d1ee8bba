using Carryover.Contracts;
using Carryover.Core;
using Carryover.Storage;
using Orleans.Concurrency;

namespace Carryover.Grains;

/// <summary>A run takes about as long as an activation of its own would, so each silo's runs share one.</summary>
[GrainType("cell-replicate"), StatelessWorker(maxLocalWorkers: 1), Reentrant]
internal sealed class CellReplicateGrain(SiloContext silo) : Grain, ICellReplicateGrain
{
    public async Task<ReplicateFigures> Run(string jobId, int unit, int replicate, CancellationToken cancellation)
    {
        using var span = Instruments.Span("replicate");
        try
        {
            var work = await silo.WorkOf(jobId);
            double[] figures = await silo.Compute.Run(
                jobId,
                () => work.RunReplicate(unit, replicate, cancellation),
                cancellation
            );
            return new(figures, null);
        }
        catch (Exception error) when (error is PlanningException or JobGoneException)
        {
            return new([], error.Message);
        }
    }
}
