using System.Data.Common;
using System.Diagnostics;
using Dapper;
using Npgsql;

namespace Carryover.Storage;

/// <summary>A store that many silos share. It rides out a restart of the server, since all that the stores do may be repeated.</summary>
internal sealed class PostgresDatabase : Database
{
    // A frozen silo must not keep a job's row locked against the others.
    private const string SessionSettings = "set idle_in_transaction_session_timeout = '10s'";

    private static readonly TimeSpan LongestOutage = TimeSpan.FromSeconds(60);

    private readonly NpgsqlDataSource _source;

    /// <param name="connection">An Npgsql connection string, or a postgres:// URL.</param>
    /// <exception cref="ArgumentException">It is neither. The message may quote it, so is not for showing.</exception>
    public PostgresDatabase(string connection)
    {
        var given =
            Uri.TryCreate(connection, UriKind.Absolute, out var url) && url.Scheme is "postgres" or "postgresql"
                ? FromUrl(url)
                : new(connection);

        // What the user's own string sets replaces these.
        var builder = new NpgsqlDataSourceBuilder(
            $"Maximum Pool Size=8;Command Timeout=120;Gss Encryption Mode=Disable;{given.ConnectionString};No Reset On Close=true"
        );
        builder.UsePhysicalConnectionInitializer(
            session => session.Execute(SessionSettings),
            session => session.ExecuteAsync(SessionSettings)
        );
        _source = builder.Build();
        Name = $"the database {given.Database} on {given.Host}:{given.Port}";
    }

    public override string Name { get; }

    public override string BytesType => "bytea";

    // Any number would do; this one spells "carry".
    public override string MigrationLock => "select pg_advisory_xact_lock(427121881721)";

    public override Task<T> Use<T>(Func<DbConnection, Task<T>> work, CancellationToken cancellation) =>
        Task.Run(
            async () =>
            {
                for (long started = Stopwatch.GetTimestamp(); ; await Task.Delay(500, cancellation))
                {
                    try
                    {
                        await using var connection = await _source.OpenConnectionAsync(cancellation);
                        return await work(connection);
                    }
                    catch (Exception error) when (error is NpgsqlException or System.Net.Sockets.SocketException)
                    {
                        bool mayPass =
                            error is not PostgresException refusal
                            || refusal.IsTransient
                            || refusal.SqlState == "25P03";
                        if (!mayPass || Stopwatch.GetElapsedTime(started) > LongestOutage)
                        {
                            throw new StoreException($"cannot use {Name}: {error.Message}", error);
                        }
                    }
                }
            },
            cancellation
        );

    public override void Dispose() => _source.Dispose();

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        string[] user = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        var builder = new NpgsqlConnectionStringBuilder
        {
            Host = url.DnsSafeHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/')),
            Username = user[0],
            Password = user.ElementAtOrDefault(1),
        };
        foreach (
            string[] option in url
                .Query.TrimStart('?')
                .Split('&', StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => pair.Split('=', 2))
        )
        {
            builder[option[0]] =
                option[0] == "sslmode"
                    ? option[^1].Replace("-", "", StringComparison.Ordinal)
                    : Uri.UnescapeDataString(option[^1]);
        }

        return builder;
    }
}
