using System.Diagnostics;
using Carryover.Contracts;
using Carryover.Core;
using Carryover.Core.Simulation;
using Carryover.Storage;
using Orleans.Runtime.Placement;

namespace Carryover.Grains;

/// <summary>What sites and cells share: work one unit out, store it, and give up on it after a few attempts.</summary>
internal abstract class UnitGrain(SiloContext context, string kind) : Grain, IUnitGrain
{
    private const int MostRetries = 3;

    public async Task<UnitReport> Run(UnitOrder order, CancellationToken cancellation)
    {
        DeactivateOnIdle();
        context.RunningUnits.Enter();
        try
        {
            return context.RunningUnits.IsDraining
                ? new(UnitStatus.Declined, 0)
                : new(await Settle(order, cancellation), context.Compute.Threads);
        }
        catch (StoreException error)
        {
            context.Log.UnitFaulted(error, order.JobId, order.Unit);
            return new(UnitStatus.Declined, 0);
        }
        finally
        {
            context.RunningUnits.Leave();
        }
    }

    private async Task<UnitStatus> Settle(UnitOrder order, CancellationToken cancellation)
    {
        var (job, unit, retries) = (order.JobId, order.Unit, 0);
        if (order.IsRetry)
        {
            if (await context.Results.Has(job, unit, cancellation))
            {
                return UnitStatus.Stored;
            }

            // Counted before the work, since the work may take the whole process down.
            retries = await context.Results.CountRetry(job, unit, cancellation);
            Instruments.UnitRetried();
        }

        using var span = Instruments.Span(kind)?.SetTag("carryover.unit", unit);
        var result =
            retries > MostRetries
                ? SetAside(order, "its silo stopped each time that it was tried")
                : await Attempt(order, retries, cancellation);
        span?.SetStatus(result?.Body is null ? ActivityStatusCode.Error : ActivityStatusCode.Unset);
        if (result is null)
        {
            return UnitStatus.Faulted;
        }

        await context.Results.Add(job, context.ThisSilo.ToParsableString(), result);
        Instruments.UnitFinished(kind, failed: result.Body is null);
        return UnitStatus.Stored;
    }

    private async Task<UnitResult?> Attempt(UnitOrder order, int retries, CancellationToken cancellation)
    {
        try
        {
            var work = await context.WorkOf(order.JobId);
            var unit = new UnitContext(order, work.Stages, context, GrainFactory, cancellation);
            return new(order.Unit, await work.WorkOut(unit), null);
        }
        catch (JobGoneException)
        {
            return null;
        }
        catch (PlanningException error)
        {
            return new(order.Unit, null, error.Message);
        }
        catch (Exception error) when (error is not (OperationCanceledException or StoreException or OrleansException))
        {
            context.Log.UnitFaulted(error, order.JobId, order.Unit);
            return retries == MostRetries ? SetAside(order, $"{error.GetType().Name}: {error.Message}") : null;
        }
    }

    private UnitResult SetAside(UnitOrder order, string reason)
    {
        context.Log.UnitSetAside(order.JobId, order.Unit, reason);
        return new(order.Unit, null, $"{Job.SetAside} {MostRetries + 1} attempts: {reason}");
    }
}

[GrainType("site")]
internal sealed class SiteGrain(SiloContext silo) : UnitGrain(silo, "site"), ISiteGrain;

[GrainType("cell")]
internal sealed class CellGrain(SiloContext silo) : UnitGrain(silo, "cell"), ICellGrain;
