using System.Diagnostics;
using Carryover.Contracts;
using Carryover.Storage;
using Orleans.Runtime.Placement;

namespace Carryover.Grains;

/// <summary>
/// Keeps a bounded window of one stage's units in flight, each sent to the silo with the most room. It runs on the
/// coordinator grain's scheduler, so it needs no locks.
/// </summary>
internal sealed class Dispatcher(string job, UnitQueue queue, SiloContext context, IGrainFactory grains)
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PauseWhileHeldUp = TimeSpan.FromSeconds(2);

    // Longer than it takes to notice a dead silo, whose calls are refused until then.
    private static readonly TimeSpan RefusalsWorthTelling = TimeSpan.FromSeconds(30);

    private readonly SiloLoads _silos = new(queue.UnitsPerThread);
    private readonly Dictionary<int, string> _heldUp = [];
    private TaskCompletionSource _unitEnded = new();
    private (long Since, string Cause)? _refusals;
    private string? _heartbeatFault;
    private int _inFlight;
    private bool _suspectInFlight;
    private bool _hasEnded;

    public int Pending => queue.Count + _inFlight;

    public string? WhyStalled()
    {
        if (_refusals is var (since, cause) && Stopwatch.GetElapsedTime(since) > RefusalsWorthTelling)
        {
            return $"no silo takes its units: {cause}";
        }

        return _heartbeatFault ?? _heldUp.Values.FirstOrDefault();
    }

    /// <summary>
    /// True when the stage is done. False when the job was cancelled or deleted, which stops its running units, or when
    /// this coordinator has to go, which leaves them to the next.
    /// </summary>
    public async Task<bool> Run(Func<bool> mustLeave)
    {
        Instruments.DispatchStarted(this);
        try
        {
            return await Dispatch(mustLeave);
        }
        finally
        {
            _hasEnded = true;
            Instruments.DispatchEnded(this);
        }
    }

    private async Task<bool> Dispatch(Func<bool> mustLeave)
    {
        using var stop = new CancellationTokenSource();
        var nextBeat = Task.CompletedTask;
        while (Pending > 0)
        {
            if (nextBeat.IsCompleted)
            {
                if (!await IsStillWanted())
                {
                    await stop.CancelAsync();
                    return false;
                }

                nextBeat = Task.Delay(Heartbeat);
            }

            if (mustLeave())
            {
                return false;
            }

            _unitEnded = new(TaskCreationOptions.RunContinuationsAsynchronously);
            FillWindow(stop.Token);
            if (Pending > 0)
            {
                await Task.WhenAny(_unitEnded.Task, nextBeat);
            }
        }

        return true;
    }

    private async Task<bool> IsStillWanted()
    {
        try
        {
            bool isRunning = await context.Jobs.Attend(job);
            _heartbeatFault = null;
            return isRunning;
        }
        catch (StoreException error)
        {
            _heartbeatFault = error.Message;
            return true;
        }
    }

    private void FillWindow(CancellationToken stop)
    {
        var active = context.ActiveSilos;
        while (MayHandOut() && _silos.Take(active) is { } silo)
        {
            var turn = queue.Take();
            _inFlight++;
            _suspectInFlight = turn.IsSuspect;
            _ = Send(turn, silo, spread: queue.Stage.Units < active.Count, stop);
        }
    }

    private bool MayHandOut()
    {
        bool suspectNeedsQuiet = _suspectInFlight || (queue.NextIsSuspect && _inFlight > 0);
        return queue.Count > 0 && _heartbeatFault is null && !suspectNeedsQuiet;
    }

    private async Task Send(Turn turn, SiloAddress silo, bool spread, CancellationToken stop)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        Instruments.TraceUnit(turn.Unit - queue.FirstUnit, queue.Stage.Units);
        var report = await SeeThrough(new(job, turn.Unit, turn.IsRetry, spread), stop);
        _silos.GiveBack(silo, report.Threads);
        if (report.Status == UnitStatus.Declined)
        {
            _refusals = (_refusals?.Since ?? Stopwatch.GetTimestamp(), report.Cause ?? "");
            queue.Declined(turn);
        }
        else if (report.Status == UnitStatus.Faulted)
        {
            queue.Faulted(turn);
        }

        _heldUp.Remove(turn.Unit);
        _inFlight--;
        _suspectInFlight = false;
        _unitEnded.TrySetResult();
    }

    /// <summary>
    /// Asks until the attempt has ended. A unit that the store holds up keeps its place in the window, so no more work
    /// is begun that could not be stored either.
    /// </summary>
    private async Task<UnitReport> SeeThrough(UnitOrder order, CancellationToken stop)
    {
        string key = $"{job}/{order.Unit}";
        IUnitGrain grain =
            queue.Stage.Grain == UnitGrainType.Cell
                ? grains.GetGrain<ICellGrain>(key)
                : grains.GetGrain<ISiteGrain>(key);
        bool wasWorking = false;
        while (true)
        {
            var report = await Ask(grain, order, wasWorking, stop);
            if (report.Status != UnitStatus.Declined)
            {
                _refusals = null;
            }

            if (_hasEnded || report.Status is not (UnitStatus.Working or UnitStatus.HeldUp))
            {
                return report;
            }

            wasWorking = report.Status == UnitStatus.Working;
            if (!wasWorking)
            {
                _heldUp[order.Unit] = report.Cause ?? "";
                await Task.Delay(PauseWhileHeldUp, CancellationToken.None);
            }
        }
    }

    private static async Task<UnitReport> Ask(
        IUnitGrain grain,
        UnitOrder order,
        bool wasWorking,
        CancellationToken stop
    )
    {
        try
        {
            return await grain.Run(order, stop);
        }
        catch (Exception error)
        {
            // A dying silo rejects calls until its peers have noticed, and a frozen one is silent. Neither counts
            // against the unit, unless the silo died while working on it.
            bool isBlameless = error is TimeoutException || (error is OrleansMessageRejectionException && !wasWorking);
            return new(isBlameless ? UnitStatus.Declined : UnitStatus.Faulted, Threads: 0, error.Message);
        }
    }
}
