using System.Net;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;

namespace Carryover.Server.Hosting;

/// <summary>How silos and gateways find and trust each other.</summary>
/// <param name="Name">Keeps clusters that share a Redis apart.</param>
/// <param name="Redis">Holds the membership table, and nothing else.</param>
/// <param name="Tls">Null for plain TCP.</param>
internal sealed record ClusterSettings(string Name, ConfigurationOptions Redis, MutualTls? Tls)
{
    /// <summary>A StackExchange.Redis connection string, or a redis:// or rediss:// URL.</summary>
    public static ConfigurationOptions ParseRedis(string connection)
    {
        if (!Uri.TryCreate(connection, UriKind.Absolute, out var url) || url.Scheme is not ("redis" or "rediss"))
        {
            return ConfigurationOptions.Parse(connection);
        }

        string[] user = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        return new()
        {
            EndPoints = { { url.DnsSafeHost, url.Port > 0 ? url.Port : 6379 } },
            User = user is [{ Length: > 0 } name, _] ? name : null,
            Password = user[^1].Length > 0 ? user[^1] : null,
            Ssl = url.Scheme == "rediss",
            DefaultDatabase = int.TryParse(url.AbsolutePath.TrimStart('/'), out int database) ? database : null,
        };
    }

    public void Join(ISiloBuilder silo, IPAddress address, int siloPort, int gatewayPort)
    {
        silo.Configure<ClusterOptions>(Identify).ConfigureEndpoints(address, siloPort, gatewayPort);
        silo.UseRedisClustering(options => options.ConfigurationOptions = Redis.Clone());
        silo.Configure<ClusterMembershipOptions>(options =>
        {
            // By default a frozen silo is noticed after a minute. Heavy work has its own threads, so probes can be this
            // strict.
            options.ProbeTimeout = TimeSpan.FromSeconds(2);
            options.MaxProbeTimeout = TimeSpan.FromSeconds(5);
            options.TableRefreshTimeout = TimeSpan.FromSeconds(5);

            // After all silos have died, new ones wait until the old entries are stale, which takes three of these.
            options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(2);
        });
        if (Tls is not null)
        {
            silo.UseTls(Tls.Certificate, Tls.Configure);
        }
    }

    public void Connect(IClientBuilder client)
    {
        client
            .Configure<ClusterOptions>(Identify)
            .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(5));
        client.UseRedisClustering(options => options.ConfigurationOptions = Redis.Clone());
        if (Tls is not null)
        {
            client.UseTls(Tls.Certificate, Tls.Configure);
        }
    }

    private void Identify(ClusterOptions options) => (options.ClusterId, options.ServiceId) = (Name, "carryover");
}
