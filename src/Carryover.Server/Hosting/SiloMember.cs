using Carryover.Grains;
using Carryover.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Carryover.Server.Hosting;

/// <summary>
/// A silo that looks for unattended jobs, rejoins when it is missing from the membership table, and drains before it
/// leaves.
/// </summary>
internal sealed class SiloMember(GrainServices services, Action<ISiloBuilder> join, TimeSpan drain, ILoggerFactory logs)
    : Membership(logs)
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(1),
        SilenceOfALostCoordinator = TimeSpan.FromSeconds(3);

    public override bool IsReady => HasJoined && !services.RunningUnits.IsDraining;

    protected override void Configure(HostApplicationBuilder builder, Action lost)
    {
        builder.UseOrleans(silo => join(silo.AddCarryoverGrains(services)));

        // Orleans' own handler ends the process when the silo hears that it was declared dead.
        builder.Services.AddSingleton<IFatalErrorHandler>(new Rejoin(lost));
    }

    protected override async Task Serve(IServiceProvider silo, CancellationToken cancellation)
    {
        using var watching = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var ended = await Task.WhenAny(WakeUnattendedJobs(watching.Token), UntilMissingFromTable(silo, watching.Token));
        await watching.CancelAsync();
        await ended;
    }

    protected override Task BeforeLeaving()
    {
        Log.Draining(drain.TotalSeconds);
        return services.RunningUnits.Drain(drain);
    }

    private async Task WakeUnattendedJobs(CancellationToken cancellation)
    {
        for (; ; await Task.Delay(LookEvery, cancellation))
        {
            try
            {
                await Task.WhenAll(
                    (await services.Jobs.Unattended(SilenceOfALostCoordinator, cancellation)).Select(job =>
                        Wake(job.Id)
                    )
                );
            }
            catch (StoreException error)
            {
                Log.OutOfReach(error.Message);
            }
        }
    }

    /// <summary>
    /// After Redis has lost its data, silos would run on where no client or new silo could find them.
    /// </summary>
    private async Task UntilMissingFromTable(IServiceProvider silo, CancellationToken cancellation)
    {
        var (table, self) = (
            silo.GetRequiredService<IMembershipTable>(),
            silo.GetRequiredService<ILocalSiloDetails>().SiloAddress
        );
        for (; ; await Task.Delay(LookEvery * 2, cancellation))
        {
            try
            {
                if (
                    !(await table.ReadAllAsync(cancellation)).Members.Any(member =>
                        member.Item1.SiloAddress.Equals(self) && member.Item1.Status != SiloStatus.Dead
                    )
                )
                {
                    return;
                }
            }
            catch (Orleans.Clustering.Redis.RedisClusteringException error) when (error.InnerException is null)
            {
                // Redis answered, and has no table at all.
                return;
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                // Silos that know each other work on without Redis.
                Log.OutOfReach(error.Message);
            }
        }
    }

    private sealed class Rejoin(Action lost) : IFatalErrorHandler
    {
        public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
            lost();
    }
}
