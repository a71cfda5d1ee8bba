using Carryover.Contracts;
using Carryover.Core;

namespace Carryover.Grains;

[GrainType("coordinator")]
internal sealed class CoordinatorGrain(SiloContext context) : Grain, ICoordinatorGrain
{
    private Task _run = Task.CompletedTask;
    private bool _isDeactivating;

    public Task Attend()
    {
        if (_run.IsCompleted)
        {
            // No call keeps the grain busy while it works, so it would be collected as idle.
            DelayDeactivation(TimeSpan.FromDays(365));
            _run = Run(this.GetPrimaryKeyString());
        }

        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _isDeactivating = true;
        return Task.CompletedTask;
    }

    private async Task Run(string id)
    {
        try
        {
            if (await context.Jobs.Find(id) is { State: JobState.Running } job)
            {
                using var span = Telemetry
                    .Continue("job", job.TraceParent)
                    ?.SetTag("carryover.job", id)
                    .SetTag("carryover.units", job.Units);
                var stages = (await context.WorkOf(id)).Stages;
                for (int stage = 0; stage < stages.Count; stage++)
                {
                    var dispatcher = new Dispatcher(job, stages, stage, context, GrainFactory);
                    await dispatcher.Run(() => _isDeactivating || context.HasLeft);
                    if (dispatcher.Pending > 0)
                    {
                        DeactivateOnIdle();
                        return;
                    }
                }

                await context.Jobs.Finish(id);
                context.Log.JobDone(id);
                Instruments.JobFinished(job.Kind);
            }
        }
        catch (Exception error)
        {
            context.Log.CoordinatorFaulted(error, id);
        }

        DeactivateOnIdle();
    }
}
