using Carryover.Contracts;

namespace Carryover.Grains;

[GrainType("coordinator")]
internal sealed class CoordinatorGrain(Workshop workshop) : Grain, ICoordinatorGrain
{
    private Task _run = Task.CompletedTask;
    private bool _isDeactivating;

    public Task Attend()
    {
        DelayDeactivation(TimeSpan.FromMinutes(10));
        if (_run.IsCompleted)
        {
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
                await new Dispatcher(job, workshop, GrainFactory).Run(() => _isDeactivating);
            }
        }
        catch (Exception error)
        {
            workshop.Log.CoordinatorFaulted(error, id);
        }

        DeactivateOnIdle();
    }
}
