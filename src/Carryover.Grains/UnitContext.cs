using Carryover.Contracts;
using Carryover.Core;
using Carryover.Core.Simulation;
using Carryover.Storage;
using Orleans.Runtime.Placement;

namespace Carryover.Grains;

/// <summary>The store, the compute threads and the replicate grains, as one unit sees them.</summary>
internal sealed class UnitContext(
    UnitOrder order,
    Stages stages,
    SiloContext silo,
    IGrainFactory grains,
    CancellationToken cancellation
) : IUnit
{
    private static readonly TimeSpan PauseBeforeCallingAgain = TimeSpan.FromMilliseconds(500);

    // An answer can be lost with its connection while both silos live on. The block is then run here.
    private static readonly TimeSpan LongestWaitForAnotherSilo = TimeSpan.FromMinutes(10);

    public int Stage { get; } = stages.StageOf(order.Unit);

    public int Index => order.Unit - stages.FirstUnitOf(Stage);

    public CancellationToken Cancellation => cancellation;

    public IStageResults EarlierResults => new StageResults(silo.Results, order.JobId, stages, cancellation);

    public async Task<T> Input<T>(int index)
    {
        byte[] packed = await silo.Jobs.Input(order.JobId, index, cancellation)
            ?? throw new JobGoneException(order.JobId);
        return await Compute(() => Payload.Unpack<T>(packed));
    }

    public Task<T> Compute<T>(Func<T> work) => silo.Compute.Run(order.JobId, work, cancellation);

    public Task<ServiceTally[][]> Simulate(SimulationBlock[] blocks) => Task.WhenAll(blocks.Select(SimulateBlock));

    public async Task<double[][]> RunReplicates(int count)
    {
        var replicates = await Task.WhenAll(Enumerable.Range(0, count).Select(RunReplicate));
        if (Array.Find(replicates, replicate => replicate.Failure is not null) is { Failure: { } failure })
        {
            throw new PlanningException(failure);
        }

        return Array.ConvertAll(replicates, replicate => replicate.Figures);
    }

    private Task<ReplicateFigures> RunReplicate(int replicate)
    {
        Instruments.TraceReplicate(replicate);
        return grains.GetGrain<ICellReplicateGrain>(0).Run(order.JobId, order.Unit, replicate, cancellation);
    }

    private async Task<ServiceTally[]> SimulateBlock(SimulationBlock block, int part)
    {
        var silos = order.Spread ? silo.ActiveSilos : [];
        var target = silos.Count > 0 ? silos[(order.Unit + part) % silos.Count] : silo.ThisSilo;
        while (true)
        {
            try
            {
                RequestContext.Set(IPlacementDirector.PlacementHintKey, target);
                Instruments.TraceReplicate(part);
                var replicate = grains.GetGrain<IReplicateGrain>($"{order.JobId}/{target.ToParsableString()}");
                var call = replicate.Simulate(order.JobId, block, cancellation);
                var patience = target.Equals(silo.ThisSilo) ? Timeout.InfiniteTimeSpan : LongestWaitForAnotherSilo;
                return (await call.WaitAsync(patience, cancellation)).Value;
            }
            catch (Exception error) when (error is OrleansException or TimeoutException && !silo.HasLeft)
            {
                // Another silo is going down, and with it perhaps part of the grain directory; not this unit's fault.
                await Task.Delay(PauseBeforeCallingAgain, cancellation);
                target = silo.ThisSilo;
            }
        }
    }
}
