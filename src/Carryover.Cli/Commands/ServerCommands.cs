using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using Carryover.Core.Text;
using Carryover.Grains;
using Carryover.Input;
using Carryover.Input.Settings;
using Carryover.Server.Api;
using Carryover.Server.Hosting;
using Carryover.Storage;
using Microsoft.Extensions.Logging;

namespace Carryover.Cli.Commands;

/// <summary>The commands that run until they are stopped.</summary>
internal static class ServerCommands
{
    private const string ApiAddress = "http://127.0.0.1:8080";

    private static readonly Option<string> Listen = Flags.Text(
            "--listen",
            "URL",
            $"Where to serve HTTP; anywhere but loopback needs CARRYOVER_TOKEN [default: {ApiAddress}; "
                + "for a silo, a free port]"
        ),
        Threads = Flags.Text("--threads", "N", "Compute threads [default: one a processor, within the CPU limit]"),
        Drain = Flags.Text("--drain", "DURATION", "How long to let running units finish on SIGTERM [default: 25s]"),
        MaxUpload = Flags.Text("--max-upload-mb", "N", "The largest submission [default: 4096]"),
        RateLimit = Flags.Text("--rate-limit", "N", "Requests a minute from one address [default: 6000]"),
        Postgres = Flags.Text(
            "--database",
            "CONNECTION",
            "PostgreSQL, as a connection string or URL [default: CARRYOVER_DATABASE]"
        ),
        Redis = Flags.Text(
            "--redis",
            "CONNECTION",
            "Redis, as host:port[,password=...] or a URL [default: CARRYOVER_REDIS]"
        ),
        ClusterName = Flags.Text("--cluster", "NAME", "Keeps clusters on one Redis apart [default: carryover]"),
        Address = Flags.Text("--address", "IP", "The address at which other members reach a silo [default: 127.0.0.1]"),
        SiloPort = Flags.Text("--silo-port", "N", "A silo's port for other silos [default: 11111]"),
        GatewayPort = Flags.Text("--gateway-port", "N", "A silo's port for gateways [default: 30000]"),
        TlsCertificate = Flags.Text(
            "--tls-cert",
            "FILE",
            "This member's PEM certificate, for mutual TLS within the cluster"
        ),
        TlsKey = Flags.Text("--tls-key", "FILE", "Its PEM key"),
        TlsAuthority = Flags.Text("--tls-ca", "FILE", "The PEM authority that issues the members' certificates");

    // A gateway takes a silo's network flags too, without using them, so that one set of flags serves every member.
    private static readonly Option[] MemberFlags =
    [
        Postgres,
        Redis,
        ClusterName,
        Address,
        SiloPort,
        GatewayPort,
        Listen,
        TlsCertificate,
        TlsKey,
        TlsAuthority,
    ];

    public static Command Serve() =>
        new Command("serve", "Run a silo, the API and the web page in one process, on the local store")
        {
            Listen,
            Threads,
            Drain,
            MaxUpload,
            RateLimit,
        }.Does(
            (parsed, stop) =>
                Run(
                    new SqliteDatabase(SqliteDatabase.Home),
                    ApiSettings(parsed),
                    servesApi: true,
                    database => SiloOn(database, silo => silo.UseLoopbackOnly(), parsed),
                    stop
                )
        );

    public static Command Silo() =>
        new Command("silo", "Run a member of a cluster that does the work") { Threads, Drain }
            .With(MemberFlags)
            .Does(
                (parsed, stop) =>
                {
                    var address = OwnAddress(parsed);
                    var cluster = Cluster(parsed);
                    int siloPort = Port(parsed, SiloPort, usual: 11111, address);
                    int gatewayPort = Port(parsed, GatewayPort, usual: 30000, address);
                    var http = new HttpSettings(parsed.GetValue(Listen) ?? "http://127.0.0.1:0", Flags.Token);
                    return Run(
                        SharedDatabase(parsed),
                        http,
                        servesApi: false,
                        database =>
                            SiloOn(database, silo => cluster.Join(silo, address, siloPort, gatewayPort), parsed),
                        stop
                    );
                }
            );

    public static Command Gateway() =>
        new Command("gateway", "Run a cluster's API and web page") { MaxUpload, RateLimit }
            .With(MemberFlags)
            .Does(
                (parsed, stop) =>
                {
                    var cluster = Cluster(parsed);
                    return Run(
                        SharedDatabase(parsed),
                        ApiSettings(parsed),
                        servesApi: true,
                        _ => logs => new ClientMember(cluster, logs),
                        stop
                    );
                }
            );

    private static async Task<ExitCode> Run(
        Database database,
        HttpSettings http,
        bool servesApi,
        Func<Database, Func<ILoggerFactory, Membership>> member,
        CancellationToken stop
    )
    {
        using (database)
        {
            await ServerProcess.Run(
                database,
                CommandLine.Kinds,
                http,
                servesApi,
                member(database),
                url => Console.WriteLine($"Listening on {url}"),
                stop
            );
            return ExitCode.Done;
        }
    }

    private static Func<ILoggerFactory, Membership> SiloOn(
        Database database,
        Action<ISiloBuilder> join,
        ParseResult parsed
    )
    {
        var services = GrainServices.Start(database, CommandLine.Kinds.Open, parsed.Given(Threads)?.Whole(1, 1024));
        var drain = TimeSpan.FromSeconds(parsed.Given(Drain)?.Seconds(least: 0) ?? 25);
        return logs => new SiloMember(services, join, drain, logs);
    }

    private static IPAddress OwnAddress(ParseResult parsed)
    {
        if (parsed.Given(Address) is not { } given)
        {
            return IPAddress.Loopback;
        }

        if (!IPAddress.TryParse(given.Text, out var ip) || ip.Equals(IPAddress.Any) || ip.Equals(IPAddress.IPv6Any))
        {
            throw given.Expected("an IP address of this machine, such as 10.0.0.5");
        }

        return ip;
    }

    private static HttpSettings ApiSettings(ParseResult parsed) =>
        new(parsed.GetValue(Listen) ?? ApiAddress, Flags.Token)
        {
            MaxUploadBytes = (long)(parsed.Given(MaxUpload)?.Whole(1, 4096) ?? 4096) << 20,
            RequestsPerMinute = parsed.Given(RateLimit)?.Whole(1, 100_000_000) ?? 6000,
        };

    private static PostgresDatabase SharedDatabase(ParseResult parsed) =>
        Connection(
            parsed,
            Postgres,
            "CARRYOVER_DATABASE",
            "Host=db;Database=carryover;Username=carryover;Password=... or postgres://user:password@db/carryover",
            text => new PostgresDatabase(text)
        );

    private static ClusterSettings Cluster(ParseResult parsed) =>
        new(
            parsed.GetValue(ClusterName) is { Length: > 0 } name ? name : "carryover",
            Connection(
                parsed,
                Redis,
                "CARRYOVER_REDIS",
                "redis:6379,password=... or redis://:password@redis:6379",
                ClusterSettings.ParseRedis
            ),
            (parsed.GetValue(TlsCertificate), parsed.GetValue(TlsKey), parsed.GetValue(TlsAuthority)) switch
            {
                (null, null, null) => null,
                ({ } certificate, { } key, { } authority) => MutualTls.Load(
                    InputFile.At(certificate),
                    InputFile.At(key),
                    InputFile.At(authority)
                ),
                _ => throw new InputException("mutual TLS needs all of --tls-cert, --tls-key and --tls-ca"),
            }
        );

    /// <summary>Errors do not quote the value, since it may hold a password.</summary>
    private static T Connection<T>(
        ParseResult parsed,
        Option<string> flag,
        string variable,
        string example,
        Func<string, T> parse
    )
    {
        try
        {
            return parse(
                parsed.GetValue(flag)
                    ?? Flags.Variable(variable)
                    ?? throw new InputException(flag.Name, $"is needed, or {variable}; expected for example {example}")
            );
        }
        catch (ConnectionStringException error)
        {
            throw new InputException(flag.Name, $"{error.Message}; expected for example {example}");
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new InputException(flag.Name, $"is not a valid connection string; expected for example {example}");
        }
    }

    private static int Port(ParseResult parsed, Option<string> flag, int usual, IPAddress address)
    {
        int port = parsed.Given(flag)?.Whole(0, 65535) ?? usual;
        try
        {
            return OrleansHost.ProbePort(address, port);
        }
        catch (SocketException error)
        {
            throw new InputException(
                flag.Name,
                $"cannot listen on {address}:{port}: {error.Message}; give another, or 0 for any that is free"
            );
        }
    }
}
