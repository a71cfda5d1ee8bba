using Carryover.Contracts;
using Orleans.Runtime.Placement;

namespace Carryover.Grains;

/// <summary>
/// Keeps a bounded window of a job's missing units in flight, each sent to the silo with the most room.
/// It runs on the coordinator grain's scheduler, so it needs no locks.
/// </summary>
internal sealed class Dispatcher(Job job, Stages stages, int stage, SiloContext context, IGrainFactory grains)
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);

    // A cell can take less time than its messages and its commit, so more of them have to be under way.
    private readonly SiloLoads _silos = new(unitsPerThread: stages[stage].Grain == UnitGrainType.Cell ? 32 : 2);
    private readonly Queue<int> _fresh = [];
    private readonly Queue<int> _again = [];

    // A unit that has failed twice may be what kills silos, so it runs alone, where it can be told from bystanders.
    private readonly Queue<int> _suspects = [];
    private readonly HashSet<int> _failedOnce = [];
    private TaskCompletionSource _unitEnded = new();
    private int _inFlight;
    private bool _suspectInFlight;

    public int Pending => Waiting + _inFlight;

    private int Waiting => _fresh.Count + _again.Count + _suspects.Count;

    /// <summary>Returns when the job is done, cancelled or deleted, or this coordinator has to go. Only the middle two stop running units.</summary>
    public async Task Run(Func<bool> mustLeave)
    {
        await FindMissing();
        Instruments.DispatchStarted(this);
        try
        {
            await Dispatch(mustLeave);
        }
        finally
        {
            Instruments.DispatchEnded(this);
        }
    }

    private async Task Dispatch(Func<bool> mustLeave)
    {
        using var stop = new CancellationTokenSource();
        var beat = Task.CompletedTask;
        while (Pending > 0)
        {
            if (beat.IsCompleted)
            {
                if (!await context.Jobs.Attend(job.Id))
                {
                    await stop.CancelAsync();
                    return;
                }

                beat = Task.Delay(Heartbeat);
            }

            if (mustLeave())
            {
                return;
            }

            _unitEnded = new(TaskCreationOptions.RunContinuationsAsynchronously);
            FillWindow(stop.Token);
            await (Pending > 0 ? Task.WhenAny(_unitEnded.Task, beat) : Task.CompletedTask);
        }
    }

    private async Task FindMissing()
    {
        var stored = await context.Results.StoredUnits(job.Id);
        var retries = await context.Results.Retries(job.Id);

        // Units go out in order, so those that an earlier coordinator had in flight are the first that are missing.
        int maybeStarted = job.Attended is null ? 0 : _silos.Window(context.ActiveSilos.Count, context.Compute.Threads);
        foreach (
            int unit in Enumerable
                .Range(stages.FirstUnitOf(stage), stages[stage].Units)
                .Where(unit => !stored.Contains(unit))
        )
        {
            (
                retries.ContainsKey(unit) ? _suspects
                : _again.Count < maybeStarted ? _again
                : _fresh
            ).Enqueue(unit);
        }

        _failedOnce.UnionWith(_again.Concat(_suspects));
        context.Log.JobAttended(job.Id, Waiting, job.Units);
    }

    private void FillWindow(CancellationToken stop)
    {
        var active = context.ActiveSilos;
        while (
            Waiting > 0
            && !_suspectInFlight
            && (_suspects.Count == 0 || _inFlight == 0)
            && _silos.Take(active) is { } silo
        )
        {
            _suspectInFlight = _suspects.Count > 0;
            var queue =
                _suspectInFlight ? _suspects
                : _again.Count > 0 ? _again
                : _fresh;
            _inFlight++;
            _ = Send(queue.Dequeue(), queue, silo, spread: stages[stage].Units < active.Count, stop);
        }
    }

    private async Task Send(int unit, Queue<int> from, SiloAddress silo, bool spread, CancellationToken stop)
    {
        UnitReport report;
        try
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
            Instruments.TraceUnit(unit, job.Units);
            IUnitGrain grain =
                stages[stage].Grain == UnitGrainType.Cell
                    ? grains.GetGrain<ICellGrain>($"{job.Id}/{unit}")
                    : grains.GetGrain<ISiteGrain>($"{job.Id}/{unit}");
            report = await grain.Run(new(job.Id, unit, _failedOnce.Contains(unit), spread), stop);
        }
        catch (Exception error)
        {
            // A dying silo rejects calls until its peers have noticed; that says nothing against the unit.
            report = new(
                error is OrleansMessageRejectionException ? UnitStatus.Declined : UnitStatus.Faulted,
                Threads: 0
            );
        }

        _silos.GiveBack(silo, report.Threads);
        if (report.Status != UnitStatus.Stored)
        {
            bool isSuspect = report.Status == UnitStatus.Declined ? from == _suspects : !_failedOnce.Add(unit);
            (isSuspect ? _suspects : _again).Enqueue(unit);
        }

        (_inFlight, _suspectInFlight) = (_inFlight - 1, false);
        _unitEnded.TrySetResult();
    }
}
