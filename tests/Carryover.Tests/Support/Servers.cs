namespace Carryover.Tests.Support;

/// <summary>A throw-away PostgreSQL and Redis on loopback.</summary>
internal sealed class Servers : IDisposable
{
    private static readonly string PostgresFolder = SearchPath()
        .Concat(
            Directory.Exists("/usr/lib/postgresql")
                ? Directory.GetDirectories("/usr/lib/postgresql").Select(version => $"{version}/bin")
                : []
        )
        .FirstOrDefault(folder => File.Exists(Path.Combine(folder, "initdb")));

    private readonly Sandbox _box;
    private readonly int _postgresPort = Ports.Free(),
        _redisPort = Ports.Free();
    private Running _postgres,
        _redis;

    private Servers(Sandbox box) => _box = box;

    public string Database => $"Host=127.0.0.1;Port={_postgresPort};Database=postgres;Username=carryover";

    public string Redis => $"127.0.0.1:{_redisPort}";

    public string DatabaseUrl => $"postgres://carryover@127.0.0.1:{_postgresPort}/postgres?sslmode=disable";

    private string DataFolder => _box.At("postgres/data");

    public static IEnumerable<string> SearchPath() =>
        Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator);

    public static async Task<Servers> Start(Sandbox box)
    {
        Repository.Needs(
            PostgresFolder is not null && SearchPath().Any(folder => File.Exists(Path.Combine(folder, "redis-server"))),
            "PostgreSQL and Redis (postgresql, redis-server)"
        );
        var servers = new Servers(box);
        Directory.CreateDirectory(box.At("postgres"));
        if (Environment.IsPrivilegedProcess)
        {
            await box.StartProgram("sh", "-c", "chmod o+x . && chown postgres postgres").Ended;
        }

        var made = await servers
            .Postgres(
                "initdb",
                "-D",
                servers.DataFolder,
                "-U",
                "carryover",
                "--auth=trust",
                "--no-sync",
                "-E",
                "UTF8",
                "--locale=C"
            )
            .Ended;
        Assert.True(made.Code == 0, made.Error);
        await Task.WhenAll(servers.StartPostgres(), servers.StartRedis());
        return servers;
    }

    /// <summary>Stops it as a crash would, so that it has to recover.</summary>
    public async Task RestartPostgres()
    {
        _postgres.Signal("QUIT");
        await _postgres.Ended;
        await Task.Delay(2000);
        await StartPostgres();
    }

    public async Task RestartRedisEmpty(Func<Task> whileDown)
    {
        _redis.Kill();
        await whileDown();
        await StartRedis();
    }

    public void Dispose()
    {
        _redis.Kill();

        // Unlike a kill, this lets it free its shared memory.
        _postgres.Signal("QUIT");
        _postgres.Ended.GetAwaiter().GetResult();
    }

    /// <summary>PostgreSQL will not run as root.</summary>
    private Running Postgres(string program, params string[] arguments) =>
        Environment.IsPrivilegedProcess
            ? _box.StartProgram(
                "setpriv",
                [
                    "--reuid=postgres",
                    "--regid=postgres",
                    "--clear-groups",
                    Path.Combine(PostgresFolder, program),
                    .. arguments,
                ]
            )
            : _box.StartProgram(Path.Combine(PostgresFolder, program), arguments);

    private Task StartPostgres()
    {
        _postgres = Postgres(
            "postgres",
            "-D",
            DataFolder,
            "-h",
            "127.0.0.1",
            "-p",
            $"{_postgresPort}",
            "-k",
            "",
            "-c",
            "fsync=off"
        );
        return _postgres.Says("ready to accept connections");
    }

    private Task StartRedis()
    {
        _redis = _box.StartProgram("redis-server", "--bind", "127.0.0.1", "--port", $"{_redisPort}", "--save", "");
        return _redis.Says("Ready to accept connections");
    }
}
