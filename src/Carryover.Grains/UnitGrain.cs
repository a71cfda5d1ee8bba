using System.Diagnostics;
using Carryover.Contracts;
using Carryover.Core;
using Carryover.Storage;
using Orleans.Concurrency;

namespace Carryover.Grains;

/// <summary>What sites and cells share: work one unit out, store it, and give up on it after a few attempts.</summary>
internal abstract class UnitGrain(SiloContext silo, string spanName) : Grain, IUnitGrain
{
    private const int MostRetries = 3;

    // After this the unit is given back, in case it is only this silo that the store refuses.
    private static readonly TimeSpan LongestHoldUp = TimeSpan.FromMinutes(10);

    private Task<UnitReport>? _attempt;
    private Action? _cancelAttempt;
    private UnitResult? _unsaved;
    private int? _retries;
    private long? _heldUpSince;

    public async Task<UnitReport> Run(UnitOrder order, CancellationToken cancellation)
    {
        // An attempt that ended unheard is not believed: its job may have been cancelled and resumed since.
        if (_attempt is null or { IsCompleted: true })
        {
            _attempt = Attempt(order, mayBeStored: order.IsRetry || _attempt is not null);
        }

        var attempt = _attempt;
        using var onCancel = cancellation.Register(_cancelAttempt ?? (() => { }));
        Task wait = attempt.WaitAsync(silo.ReportEvery, CancellationToken.None);
        await wait.ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
        );
        if (!attempt.IsCompleted)
        {
            return new(UnitStatus.Working, silo.Compute.Threads);
        }

        // Only now, since Orleans gives a grain that is to be deactivated a limited time to finish.
        if (!attempt.IsCompletedSuccessfully || attempt.Result.Status != UnitStatus.HeldUp)
        {
            DeactivateOnIdle();
        }

        return await attempt;
    }

    private async Task<UnitReport> Attempt(UnitOrder order, bool mayBeStored)
    {
        // It has no timer to dispose of, and a late call may still cancel it.
        var stop = new CancellationTokenSource();
        _cancelAttempt = stop.Cancel;
        silo.RunningUnits.Enter();
        try
        {
            if (silo.RunningUnits.IsDraining)
            {
                return new(UnitStatus.Declined, Threads: 0, "the silo is shutting down");
            }

            bool isStored = mayBeStored && await silo.Results.Has(order.JobId, order.Unit, stop.Token);
            return new(isStored ? UnitStatus.Stored : await WorkOutAndStore(order, stop.Token), silo.Compute.Threads);
        }
        catch (StoreException error)
        {
            return HeldUp(order, error);
        }
        finally
        {
            silo.RunningUnits.Leave();
        }
    }

    private UnitReport HeldUp(UnitOrder order, StoreException error)
    {
        if (_heldUpSince is null)
        {
            silo.Log.UnitHeldUp(order.JobId, order.Unit, error.Message);
        }

        _heldUpSince ??= Stopwatch.GetTimestamp();
        bool givesUp = Stopwatch.GetElapsedTime(_heldUpSince.Value) > LongestHoldUp;
        return new(givesUp ? UnitStatus.Declined : UnitStatus.HeldUp, Threads: 0, error.Message);
    }

    private async Task<UnitStatus> WorkOutAndStore(UnitOrder order, CancellationToken cancellation)
    {
        if (order.IsRetry && _retries is null)
        {
            // Counted before the work, since the work may take the whole process down.
            _retries = await silo.Results.CountRetry(order.JobId, order.Unit, cancellation);
            Instruments.UnitRetried();
        }

        using var span = Instruments.Span(spanName)?.SetTag("carryover.unit", order.Unit);
        _unsaved ??= await WorkOut(order, cancellation);
        span?.SetStatus(_unsaved?.Body is null ? ActivityStatusCode.Error : ActivityStatusCode.Unset);
        if (_unsaved is not { } result)
        {
            return UnitStatus.Faulted;
        }

        await silo.Results.Add(order.JobId, silo.ThisSilo.ToParsableString(), result);
        Instruments.UnitFinished(spanName, failed: result.Body is null);
        return UnitStatus.Stored;
    }

    /// <summary>Null where another attempt may do better.</summary>
    private async Task<UnitResult?> WorkOut(UnitOrder order, CancellationToken cancellation)
    {
        if (_retries > MostRetries)
        {
            return SetAside(order, "its silo stopped each time that it was tried");
        }

        try
        {
            var work = await silo.WorkOf(order.JobId);
            var unit = new UnitContext(order, work.Stages, silo, GrainFactory, cancellation);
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
            silo.Log.UnitFaulted(error, order.JobId, order.Unit);
            return _retries == MostRetries ? SetAside(order, $"{error.GetType().Name}: {error.Message}") : null;
        }
    }

    private UnitResult SetAside(UnitOrder order, string reason)
    {
        silo.Log.UnitSetAside(order.JobId, order.Unit, reason);
        return new(order.Unit, null, $"{Job.SetAside} {MostRetries + 1} attempts: {reason}");
    }
}

[GrainType("site"), Reentrant]
internal sealed class SiteGrain(SiloContext silo) : UnitGrain(silo, "site"), ISiteGrain;

[GrainType("cell"), Reentrant]
internal sealed class CellGrain(SiloContext silo) : UnitGrain(silo, "cell"), ICellGrain;
