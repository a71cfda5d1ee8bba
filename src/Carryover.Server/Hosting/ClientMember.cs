using Carryover.Grains;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Carryover.Server.Hosting;

/// <summary>A gateway's line to the silos.</summary>
internal sealed class ClientMember(ClusterSettings cluster, ILoggerFactory logs) : Membership(logs)
{
    // Jobs go to the store, so they can be taken and read while no silo is up.
    public override bool IsReady => true;

    protected override void Configure(HostApplicationBuilder builder, Action lost) =>
        builder.UseOrleansClient(client =>
        {
            client.Services.AddCoreSerializer();
            cluster.Connect(
                client.UseConnectionRetryFilter(
                    async (error, cancellation) =>
                    {
                        Log.CannotJoin(error.Message);
                        await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
                        return true;
                    }
                )
            );
        });

    protected override Task Serve(IServiceProvider services, CancellationToken cancellation) =>
        Task.Delay(Timeout.Infinite, cancellation);
}
