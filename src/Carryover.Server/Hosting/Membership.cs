using Carryover.Contracts;
using Carryover.Server.Jobs;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Carryover.Server.Hosting;

/// <summary>
/// Keeps this process in the cluster, as a silo or a client: it joins, and joins afresh whenever its place is lost.
/// </summary>
internal abstract class Membership(ILoggerFactory logs) : BackgroundService, IJobRunner
{
    private static readonly TimeSpan PauseBeforeRejoining = TimeSpan.FromSeconds(1),
        TimeToLeave = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan TimeToAnswer = TimeSpan.FromSeconds(3);

    private volatile IGrainFactory? _grains;

    /// <summary>Whether to send this process requests.</summary>
    public abstract bool IsReady { get; }

    protected bool HasJoined => _grains is not null;

    protected ILogger Log { get; } = logs.CreateLogger<Membership>();

    /// <summary>
    /// Starts a job's coordinator without waiting to hear. If the call is lost, the silos' own search finds the job.
    /// </summary>
    public Task Wake(string job)
    {
        _ = Task.Run(() => _grains?.GetGrain<ICoordinatorGrain>(job).Attend())
            .ContinueWith(call => call.Exception, TaskContinuationOptions.OnlyOnFaulted);
        return Task.CompletedTask;
    }

    public Task<string?> WhyStalled(string job) =>
        Ask(grains => grains.GetGrain<ICoordinatorGrain>(job).WhyStalled(), "no silo can be reached");

    /// <summary>The addresses of the live silos; none while the cluster is out of reach.</summary>
    public async Task<string[]> Silos()
    {
        var hosts = await Ask(grains => grains.GetGrain<IManagementGrain>(0).GetHosts(onlyActive: true), []);
        return [.. hosts.Keys.Select(silo => $"{silo.Endpoint}").Order()];
    }

    protected abstract void Configure(HostApplicationBuilder builder, Action lost);

    /// <summary>Runs while a member, and returns when no longer one.</summary>
    protected abstract Task Serve(IServiceProvider services, CancellationToken cancellation);

    protected virtual Task BeforeLeaving() => Task.CompletedTask;

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            // Not disposed: a host that was dropped may still report its loss.
            var lost = new CancellationTokenSource();
            using var until = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken, lost.Token);
            var builder = OrleansHost.Builder(logs);
            Configure(builder, () => _ = lost.CancelAsync());
            var host = builder.Build();
            try
            {
                await host.StartAsync(until.Token);
                _grains = host.Services.GetRequiredService<IGrainFactory>();
                Log.Joined();
                await Serve(host.Services, until.Token);
            }
            catch (Exception error) when (!until.IsCancellationRequested)
            {
                Log.CannotJoin(error.Message);
            }
            catch (Exception) when (until.IsCancellationRequested)
            {
                // Stopping, or declared dead: both are dealt with below.
            }

            await Leave(host, isPlanned: stoppingToken.IsCancellationRequested);
            await Task.Delay(PauseBeforeRejoining, stoppingToken)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<T> Ask<T>(Func<IGrainFactory, Task<T>> question, T outOfReach)
    {
        try
        {
            return _grains is { } grains ? await question(grains).WaitAsync(TimeToAnswer) : outOfReach;
        }
        catch (Exception error)
        {
            // It may come from Orleans, Redis or the clock; to a caller they are all the same.
            Log.OutOfReach(error.Message);
            return outOfReach;
        }
    }

    private async Task Leave(IHost host, bool isPlanned)
    {
        if (isPlanned)
        {
            await BeforeLeaving();
        }
        else if (HasJoined)
        {
            Log.Rejoining();
        }

        _grains = null;
        using var patience = new CancellationTokenSource(isPlanned ? TimeToLeave : TimeSpan.Zero);
        await Task.Run(async () =>
            {
                await host.StopAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                await ((IAsyncDisposable)host).DisposeAsync();
            })
            .WaitAsync(TimeToLeave)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
