using Carryover.Contracts;
using Carryover.Core;

namespace Carryover.Grains;

[GrainType("coordinator")]
internal sealed class CoordinatorGrain(Workshop workshop) : Grain, ICoordinatorGrain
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
            if (await workshop.Jobs.Find(id) is { State: JobState.Running } job)
            {
                using var span = Telemetry.Continue("job", job.TraceParent)?.SetTag("carryover.job", id).SetTag("carryover.units", job.Units);
                await new Dispatcher(job, workshop, GrainFactory).Run(() => _isDeactivating || workshop.HasLeft);
            }
        }
        catch (Exception error)
        {
            workshop.Log.CoordinatorFaulted(error, id);
        }

        DeactivateOnIdle();
    }
}
