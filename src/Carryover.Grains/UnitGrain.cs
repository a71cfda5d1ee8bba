using System.Diagnostics;
using Carryover.Contracts;
using Carryover.Core;
using Carryover.Core.Simulation;
using Carryover.Storage;
using Orleans.Runtime.Placement;

namespace Carryover.Grains;

/// <summary>What sites and cells share: work one unit out, store it, and give up on it after a few attempts.</summary>
internal abstract class UnitGrain(Workshop workshop, string kind) : Grain, IUnitGrain
{
    private const int MostRetries = 3;
    private static readonly TimeSpan PauseBeforeCallingAgain = TimeSpan.FromMilliseconds(500);

    protected Workshop Workshop => workshop;

    public async Task<UnitReport> Run(UnitOrder order, CancellationToken cancellation)
    {
        DeactivateOnIdle();
        workshop.Intake.Enter();
        try
        {
            return workshop.Intake.IsDraining ? new(UnitStatus.Declined, 0) : new(await Settle(order, cancellation), workshop.Compute.Threads);
        }
        catch (StoreException error)
        {
            workshop.Log.UnitFaulted(error, order.JobId, order.Unit);
            return new(UnitStatus.Declined, 0);
        }
        finally
        {
            workshop.Intake.Leave();
        }
    }

    /// <summary>The unit's packed result; null if its job is gone.</summary>
    protected abstract Task<byte[]?> WorkOut(UnitOrder order, CancellationToken cancellation);

    /// <summary>Gives each block to a replicate grain, here unless the order says to spread, and returns their tallies in order.</summary>
    protected Task<ServiceTally[][]> Simulate(UnitOrder order, SimulationBlock[] blocks, CancellationToken cancellation) =>
        Task.WhenAll(
            blocks.Select(
                async (block, part) =>
                {
                    for (bool spread = order.Spread; ; spread = false)
                    {
                        try
                        {
                            var silo =
                                spread && workshop.ActiveSilos is { Count: > 0 } silos ? silos[(order.Unit + part) % silos.Count] : workshop.ThisSilo;
                            RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
                            Instruments.TraceReplicate(part);
                            var replicate = GrainFactory.GetGrain<IReplicateGrain>($"{order.JobId}/{silo.ToParsableString()}");
                            return (await replicate.Simulate(order.JobId, block, cancellation)).Value;
                        }
                        catch (OrleansException) when (!workshop.HasLeft)
                        {
                            // Another silo is going down, and with it perhaps part of the grain directory; not this unit's fault.
                            await Task.Delay(PauseBeforeCallingAgain, cancellation);
                        }
                    }
                }
            )
        );

    private async Task<UnitStatus> Settle(UnitOrder order, CancellationToken cancellation)
    {
        var (job, unit, retries) = (order.JobId, order.Unit, 0);
        if (order.IsRetry)
        {
            if (await workshop.Results.Has(job, unit, cancellation))
            {
                return UnitStatus.Stored;
            }

            // Counted before the work, since the work may take the whole process down.
            retries = await workshop.Results.CountRetry(job, unit, cancellation);
            Instruments.UnitRetried();
        }

        using var span = Instruments.Span(kind)?.SetTag("carryover.unit", unit);
        var result =
            retries > MostRetries ? SetAside(order, "its silo stopped each time that it was tried") : await Attempt(order, retries, cancellation);
        span?.SetStatus(result?.Body is null ? ActivityStatusCode.Error : ActivityStatusCode.Unset);
        if (result is null)
        {
            return UnitStatus.Faulted;
        }

        await workshop.Results.Add(job, workshop.ThisSilo.ToParsableString(), result);
        Instruments.UnitFinished(kind, failed: result.Body is null);
        return UnitStatus.Stored;
    }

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
        catch (Exception error) when (error is not (OperationCanceledException or StoreException or OrleansException))
        {
            workshop.Log.UnitFaulted(error, order.JobId, order.Unit);
            return retries == MostRetries ? SetAside(order, $"{error.GetType().Name}: {error.Message}") : null;
        }
    }

    private UnitResult SetAside(UnitOrder order, string reason)
    {
        workshop.Log.UnitSetAside(order.JobId, order.Unit, reason);
        return new(order.Unit, null, $"{Job.SetAside} {MostRetries + 1} attempts: {reason}");
    }
}
