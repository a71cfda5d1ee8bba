using Carryover.Contracts;
using Carryover.Grains;
using Carryover.Jobs;
using Carryover.Output.Reports;
using Carryover.Planning.Shifts;
using Carryover.Planning.Sites;
using Carryover.Server.Jobs;
using Carryover.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Carryover.Server.Hosting;

/// <summary>
/// A cluster of one, inside a command. It works on the job that it is given and on no other in the store.
/// </summary>
internal sealed class EmbeddedSilo : IJobRunner, IAsyncDisposable
{
    private static readonly TimeSpan NudgeInterval = TimeSpan.FromSeconds(2);

    private readonly IHost? _telemetry = TelemetryHosting.IsConfigured ? StartTelemetry() : null;
    private readonly Task<IHost> _host;
    private readonly CancellationTokenSource _stop = new();
    private Task? _warmUp;

    /// <summary>Starts in the background, so that the history can be read meanwhile.</summary>
    public EmbeddedSilo(Database database, JobKinds kinds) =>
        _host = Task.Run(async () =>
        {
            var builder = OrleansHost.Builder(
                _telemetry?.Services.GetRequiredService<Microsoft.Extensions.Logging.ILoggerFactory>()
            );
            builder.UseOrleans(silo =>
                silo.UseLoopbackOnly().AddCarryoverGrains(GrainServices.Start(database, kinds.Open))
            );
            var host = builder.Build();
            await host.StartAsync();
            return host;
        });

    public async Task Wake(string job)
    {
        _warmUp ??= Task.Run(WarmUp);
        var coordinator = await CoordinatorOf(job);
        await coordinator.Attend();
        _ = KeepNudging(coordinator, _stop.Token);
    }

    public async Task<string?> WhyStalled(string job) => await (await CoordinatorOf(job)).WhyStalled();

    /// <summary>
    /// Leaves the silo to end with the process. All that matters is in the store, and stopping it takes a while.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await (_warmUp ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _telemetry?.Dispose();
        _stop.Dispose();
    }

    /// <summary>A silo starts on one core, so until it is up another can load what the job will need.</summary>
    private void WarmUp()
    {
        Action[] steps = [ShiftScheduler.WarmUp, Payload.WarmUp<SitePlan>, Html.WarmUp];
        foreach (var step in steps.TakeWhile(_ => !_host.IsCompleted))
        {
            step();
        }
    }

    private async Task<ICoordinatorGrain> CoordinatorOf(string job) =>
        (await _host).Services.GetRequiredService<IGrainFactory>().GetGrain<ICoordinatorGrain>(job);

    private static IHost StartTelemetry()
    {
        var builder = OrleansHost.Builder();
        builder.AddTelemetry(servesMetrics: false);
        var host = builder.Build();
        host.Start();
        return host;
    }

    /// <summary>Starts the coordinator again should it stop over a passing fault.</summary>
    private static async Task KeepNudging(ICoordinatorGrain coordinator, CancellationToken stop)
    {
        using var timer = new PeriodicTimer(NudgeInterval);
        while (await timer.WaitForNextTickAsync(stop))
        {
            await coordinator.Attend().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
