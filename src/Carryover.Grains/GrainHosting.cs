using Carryover.Storage;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Serialization;

namespace Carryover.Grains;

internal static class GrainHosting
{
    /// <summary>The grains and what they need, but for the <see cref="Database"/>.</summary>
    public static ISiloBuilder AddCarryoverGrains(this ISiloBuilder silo)
    {
        silo.Services.AddSingleton(_ => new ComputePool()).AddSingleton<Workshop>().AddCoreSerializer();
        return silo.Configure<SiloMessagingOptions>(options => options.CancelRequestOnTimeout = false);
    }

    public static IServiceCollection AddStores(this IServiceCollection services, Database database) =>
        services.AddSingleton(new JobStore(database)).AddSingleton(new ResultStore(database));

    /// <summary>Core knows nothing of Orleans, so its types cross between silos in their stored form.</summary>
    public static IServiceCollection AddCoreSerializer(this IServiceCollection services) =>
        services.AddSerializer(serializer => serializer.AddJsonSerializer(type => type.Namespace?.StartsWith("Carryover.Core", StringComparison.Ordinal) == true, Payload.Json));
}
