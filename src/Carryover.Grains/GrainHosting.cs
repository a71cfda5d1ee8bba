using Carryover.Contracts;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Serialization;

namespace Carryover.Grains;

internal static class GrainHosting
{
    public static ISiloBuilder AddCarryoverGrains(this ISiloBuilder silo, GrainServices services)
    {
        silo.Services.AddSingleton(services).AddSingleton<SiloContext>().AddCoreSerializer();
        return silo.Configure<SiloMessagingOptions>(options => options.CancelRequestOnTimeout = false);
    }

    /// <summary>Core knows nothing of Orleans, so its types cross between silos in their stored form.</summary>
    public static IServiceCollection AddCoreSerializer(this IServiceCollection services) =>
        services.AddSerializer(serializer =>
            serializer.AddJsonSerializer(
                type => type.Namespace?.StartsWith("Carryover.Core", StringComparison.Ordinal) == true,
                Payload.Json
            )
        );
}
