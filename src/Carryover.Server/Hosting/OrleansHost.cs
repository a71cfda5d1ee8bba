using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Carryover.Server.Hosting;

/// <summary>
/// Orleans runs in a host of its own, so that it can be started, dropped and replaced within a process that lives on.
/// </summary>
internal static class OrleansHost
{
    public static HostApplicationBuilder Builder(ILoggerFactory? logs = null)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<IHostLifetime, OwnersLifetime>();
        if (logs is not null)
        {
            builder.Services.AddSingleton(logs);
        }

        return builder;
    }

    /// <summary>
    /// A cluster of one: a port and a cluster id of its own, and no gateway, so that processes on one machine never
    /// meet.
    /// </summary>
    public static ISiloBuilder UseLoopbackOnly(this ISiloBuilder silo) =>
        silo.UseLocalhostClustering(
            ProbePort(IPAddress.Loopback, 0),
            gatewayPort: 0,
            serviceId: "carryover",
            clusterId: Guid.NewGuid().ToString("N")
        );

    /// <summary>The port, or a free one for 0. Throws if it is taken, which Orleans would not notice.</summary>
    public static int ProbePort(IPAddress address, int port)
    {
        using var probe = new TcpListener(address, port);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    /// <summary>Leaves signals to the host's owner.</summary>
    private sealed class OwnersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
