using System.Net.Http.Json;
using Carryover.Contracts;
using Carryover.Server.Api;
using Carryover.Storage;
using Dapper;

namespace Carryover.Tests.Support;

/// <summary>Real silos and a gateway, each a process, on servers of their own.</summary>
internal sealed class Cluster : IDisposable
{
    /// <summary>Its tests run while no others do, since a starved silo is taken for dead.</summary>
    public const string Collection = "cluster";

    public const string Token = "a-token-for-tests";

    private readonly Sandbox _box;
    private readonly string[] _flags;
    private readonly int _httpPort = Ports.Free();

    private Cluster(Sandbox box, Servers servers, string[] flags)
    {
        (_box, Servers, _flags) = (box, servers, flags);
        (
            box.Environment["CARRYOVER_DATABASE"],
            box.Environment["CARRYOVER_REDIS"],
            box.Environment["CARRYOVER_TOKEN"]
        ) = (servers.Database, servers.Redis, Token);
        Store = new PostgresDatabase(servers.Database);
        Http = new HttpClient
        {
            BaseAddress = new(Url),
            DefaultRequestHeaders = { Authorization = new("Bearer", Token) },
        };
    }

    public Servers Servers { get; }

    public Database Store { get; }

    public HttpClient Http { get; }

    public string Url => $"http://127.0.0.1:{_httpPort}";

    public List<Silo> Silos { get; } = [];

    public Running Gateway { get; private set; }

    /// <summary>
    /// All members start at once on an empty database, so each start also tests the migration's lock.
    /// </summary>
    public static async Task<Cluster> Start(Sandbox box, int silos, params string[] flags)
    {
        var cluster = new Cluster(box, await Servers.Start(box), flags);
        await Task.WhenAll([cluster.StartGateway(), .. Enumerable.Range(0, silos).Select(_ => cluster.StartSilo())]);
        return cluster;
    }

    public async Task<Silo> StartSilo(int threads = 1)
    {
        var (port, http) = (Ports.Free(), $"http://127.0.0.1:{Ports.Free()}");
        var silo = new Silo(
            _box.Start([
                "silo",
                "--silo-port",
                $"{port}",
                "--gateway-port",
                $"{Ports.Free()}",
                "--listen",
                http,
                "--threads",
                $"{threads}",
                .. _flags,
            ]),
            port,
            http
        );
        Silos.Add(silo);
        await silo.Process.Says("Joined the cluster");
        return silo;
    }

    public Task StartGateway()
    {
        Gateway = _box.Start(["gateway", "--listen", Url, .. _flags]);
        return Gateway.Says("Listening on");
    }

    public Task<Job> Job(string id) => Http.GetFromJsonAsync<Job>($"api/v1/jobs/{id}", ApiJson.Options);

    /// <summary>The port of the silo that stored each result.</summary>
    public Task<List<int>> Workers(string id) =>
        Store.Use(
            async connection =>
                (await connection.QueryAsync<string>("select silo from results where job = @id", new { id }))
                    .Select(silo => int.Parse(silo.Split(':', '@')[1]))
                    .ToList(),
            default
        );

    public void Dispose()
    {
        Silos.ForEach(silo => silo.Process.Kill());
        Gateway.Kill();
        Http.Dispose();
        Store.Dispose();
        Servers.Dispose();
    }

    public sealed record Silo(Running Process, int Port, string Url);
}

[CollectionDefinition(Cluster.Collection, DisableParallelization = true)]
public sealed class ClusterTestsRunAlone;
