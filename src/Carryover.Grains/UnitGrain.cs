using Carryover.Contracts;
using Carryover.Core;
using Carryover.Core.Simulation;
using Carryover.Storage;
using Orleans.Runtime.Placement;

namespace Carryover.Grains;

/// <summary>What sites and cells share: work one unit out, store it, and give up on it after a few attempts.</summary>
internal abstract class UnitGrain(Workshop workshop) : Grain, IUnitGrain
{
    private const int MostRetries = 3;
    private static readonly TimeSpan PauseBeforeCallingAgain = TimeSpan.FromMilliseconds(500);

    protected Workshop Workshop => workshop;

    public async Task<UnitReport> Run(UnitOrder order, CancellationToken cancellation)
    {
        DeactivateOnIdle();
        var (job, unit, status) = (order.JobId, order.Unit, UnitStatus.Stored);
        if (!order.IsRetry || !await workshop.Results.Has(job, unit, cancellation))
        {
            int retries = order.IsRetry ? await workshop.Results.CountRetry(job, unit, cancellation) : 0;
            var result = retries > MostRetries ? SetAside(order, "its silo stopped each time that it was tried") : await Attempt(order, retries, cancellation);
            status = result is null ? UnitStatus.Faulted : status;
            await (result is null ? Task.CompletedTask : workshop.Results.Add(job, workshop.ThisSilo.ToParsableString(), result));
        }

        return new(status, workshop.Compute.Threads);
    }

    /// <summary>The unit's packed result; null if its job is gone.</summary>
    protected abstract Task<byte[]?> WorkOut(UnitOrder order, CancellationToken cancellation);

    /// <summary>Gives each block to a replicate grain, here unless the order says to spread, and returns their tallies in order.</summary>
    protected Task<ServiceTally[][]> Simulate(UnitOrder order, SimulationBlock[] blocks, CancellationToken cancellation) =>
        Task.WhenAll(blocks.Select(async (block, part) =>
        {
            for (bool spread = order.Spread; ; spread = false)
            {
                try
                {
                    RequestContext.Set(IPlacementDirector.PlacementHintKey, spread && workshop.ActiveSilos is { Count: > 0 } silos ? silos[(order.Unit + part) % silos.Count] : workshop.ThisSilo);
                    return (await GrainFactory.GetGrain<IReplicateGrain>($"{order.JobId}/{order.Unit}/{part}").Simulate(order.JobId, block, cancellation)).Value;
                }
                catch (OrleansException)
                {
                    // Another silo is going down, and with it perhaps part of the grain directory; not this unit's fault.
                    await Task.Delay(PauseBeforeCallingAgain, cancellation);
                }
            }
        }));

    private async Task<UnitResult?> Attempt(UnitOrder order, int retries, CancellationToken cancellation)
    {
        try
        {
            return await WorkOut(order, cancellation) is { } body ? new(order.Unit, body, null) : null;
        }
        catch (PlanningException error)
        {
            return new(order.Unit, null, error.Message);
        }
        catch (Exception error) when (error is not (OperationCanceledException or StoreException))
        {
            workshop.Log.UnitFaulted(error, order.JobId, order.Unit);
            return retries == MostRetries ? SetAside(order, $"{error.GetType().Name}: {error.Message}") : null;
        }
    }

    private UnitResult SetAside(UnitOrder order, string reason)
    {
        workshop.Log.UnitSetAside(order.JobId, order.Unit, reason);
        return new(order.Unit, null, $"set aside after {MostRetries + 1} attempts: {reason}");
    }
}
