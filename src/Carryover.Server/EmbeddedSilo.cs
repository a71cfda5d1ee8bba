using System.Net;
using System.Net.Sockets;
using Carryover.Contracts;
using Carryover.Grains;
using Carryover.Planning.Shifts;
using Carryover.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Carryover.Server;

/// <summary>A cluster of one, inside a command. It works on the job that it is given and on no other in the store.</summary>
internal sealed class EmbeddedSilo : IAsyncDisposable
{
    private static readonly TimeSpan NudgeInterval = TimeSpan.FromSeconds(2);

    private readonly Task<IHost> _host;
    private readonly CancellationTokenSource _stop = new();

    /// <summary>Starts in the background, so that the history can be read meanwhile.</summary>
    public EmbeddedSilo(Database database) => _host = Task.Run(async () =>
    {
        // A silo starts on one core, so another can load the solver meanwhile.
        _ = Task.Run(ShiftScheduler.WarmUp);
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddStores(database).AddSingleton<IHostLifetime, CommandLifetime>();
        builder.UseOrleans(silo => UseLoopbackOnly(silo).AddCarryoverGrains());
        var host = builder.Build();
        await host.StartAsync();
        return host;
    });

    /// <summary>A port and a cluster id of its own, and no gateway, so that runs on one machine never meet.</summary>
    public static ISiloBuilder UseLoopbackOnly(ISiloBuilder silo)
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return silo.UseLocalhostClustering(((IPEndPoint)probe.LocalEndpoint).Port, gatewayPort: 0, serviceId: "carryover", clusterId: Guid.NewGuid().ToString("N"));
    }

    public async Task Attend(string job)
    {
        var coordinator = (await _host).Services.GetRequiredService<IGrainFactory>().GetGrain<ICoordinatorGrain>(job);
        await coordinator.Attend();
        _ = KeepNudging(coordinator, _stop.Token);
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        if (_host.IsCompletedSuccessfully)
        {
            // All that matters is in the store already, so there is nothing to stop gracefully for.
            await _host.Result.StopAsync(_stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _stop.Dispose();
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

    /// <summary>Leaves Ctrl-C to the command.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
