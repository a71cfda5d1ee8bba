using Dapper;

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

    public int PostgresPort => _postgresPort;

    public string Database => $"Host=127.0.0.1;Port={_postgresPort};Database=plans;Username=planner";

    public string Redis => $"127.0.0.1:{_redisPort}";

    public string DatabaseUrl =>
        $"postgres://planner@127.0.0.1:{_postgresPort}/plans?sslmode=disable&connect_timeout=10&application_name=tests";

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
        await servers.AsAdministrator("create role planner login", "postgres");
        await servers.AsAdministrator("create database plans owner planner", "postgres");
        return servers;
    }

    /// <summary>Where Debian keeps servers too, which is not on every user's PATH.</summary>
    public static string Find(string program)
    {
        string found = SearchPath()
            .Append("/usr/sbin")
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);
        Repository.Needs(found is not null, program);
        return found;
    }

    /// <summary>Runs one command as the superuser, and has the server read its settings again.</summary>
    public async Task AsAdministrator(string sql, string database = "plans")
    {
        await using var connection = new Npgsql.NpgsqlConnection(
            $"Host=127.0.0.1;Port={_postgresPort};Database={database};Username=carryover;Pooling=false"
        );
        await connection.ExecuteAsync(sql);
        await connection.ExecuteAsync("select pg_reload_conf()");
    }

    /// <summary>
    /// Pools by transaction over one connection, and returns the connection string that goes through it.
    /// </summary>
    public async Task<string> StartPgBouncer()
    {
        int port = Ports.Free();
        string settings = $"""
            [databases]
            plans = host=127.0.0.1 port={_postgresPort} user=planner
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            default_pool_size = 1
            server_login_retry = 1
            """;
        await Postgres(Find("pgbouncer"), _box.Write("pgbouncer.ini", settings)).Says("process up");
        return $"postgres://planner@127.0.0.1:{port}/plans";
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
