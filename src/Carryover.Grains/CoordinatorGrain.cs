using Carryover.Contracts;
using Carryover.Core;

namespace Carryover.Grains;

[GrainType("coordinator")]
internal sealed class CoordinatorGrain(SiloContext silo) : Grain, ICoordinatorGrain
{
    // No call keeps the grain busy while it works, so it would be collected as idle.
    private static readonly TimeSpan LongerThanAnyJob = TimeSpan.FromDays(365);

    private Task _run = Task.CompletedTask;
    private Dispatcher? _dispatcher;
    private string? _fault;
    private bool _isDeactivating;

    public Task Attend()
    {
        if (_run.IsCompleted)
        {
            DelayDeactivation(LongerThanAnyJob);
            _run = Run(this.GetPrimaryKeyString());
        }

        return Task.CompletedTask;
    }

    public Task<string?> WhyStalled() => Task.FromResult(_fault ?? _dispatcher?.WhyStalled());

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _isDeactivating = true;
        return Task.CompletedTask;
    }

    private async Task Run(string id)
    {
        try
        {
            if (await silo.Jobs.Find(id) is { State: JobState.Running } job)
            {
                using var span = Telemetry.Continue("job", job.TraceParent);
                span?.SetTag("carryover.job", id).SetTag("carryover.units", job.Units);
                await RunStages(job);
            }

            _fault = null;
            DeactivateOnIdle();
        }
        catch (Exception error)
        {
            // The grain stays, to tell why. It is asked to attend again within seconds.
            if (error.Message != _fault)
            {
                silo.Log.CoordinatorFaulted(error, id);
            }

            _fault = error.Message;
            DelayDeactivation(TimeSpan.Zero);
        }
    }

    private async Task RunStages(Job job)
    {
        var stages = (await silo.WorkOf(job.Id)).Stages;
        while (await UnitQueue.OfFirstUnfinishedStage(job, stages, silo) is { } queue)
        {
            _fault = null;
            _dispatcher = new Dispatcher(job.Id, queue, silo, GrainFactory);
            if (!await _dispatcher.Run(mustLeave: () => _isDeactivating || silo.HasLeft))
            {
                return;
            }

            // No earlier coordinator has been at the stages to come.
            job = job with { Attended = null };
        }

        await silo.Jobs.Finish(job.Id);
        silo.Log.JobDone(job.Id);
        Instruments.JobFinished(job.Kind);
    }
}
