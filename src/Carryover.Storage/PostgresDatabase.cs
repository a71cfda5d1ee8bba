using System.Data.Common;
using System.Diagnostics;
using System.Net.Sockets;
using Npgsql;

namespace Carryover.Storage;

/// <summary>
/// A store that silos share. It rides out a restart or a failover, since all its work may be repeated.
/// </summary>
internal sealed class PostgresDatabase : Database
{
    /// <summary>
    /// For each process. The chart's production size, in a rollout, then fits PostgreSQL's default of 100.
    /// </summary>
    public const int DefaultPoolSize = 5;

    private const string IdleTransactionEnded = "25P03";

    private static readonly TimeSpan LongestOutage = TimeSpan.FromSeconds(60);

    // For a name to point at the new primary. After that the job shows the cause, and keeps trying.
    private static readonly TimeSpan LongestFailover = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan PauseBeforeRepeating = TimeSpan.FromMilliseconds(500);

    private readonly NpgsqlDataSource _source;

    /// <param name="connection">An Npgsql connection string, or a postgres:// URL.</param>
    /// <exception cref="ConnectionStringException">It is neither.</exception>
    public PostgresDatabase(string connection)
    {
        var given = PostgresConnectionString.Parse(connection);

        // Only a server that takes writes will do, and of several hosts that one is chosen below.
        given.Remove("Target Session Attributes");

        // What the user's own string sets replaces the first three. Resetting a session does not suit PgBouncer.
        var builder = new NpgsqlDataSourceBuilder(
            $"Maximum Pool Size={DefaultPoolSize};Command Timeout=120;Gss Encryption Mode=Disable;"
                + $"{given.ConnectionString};No Reset On Close=true"
        );
        _source = builder.Build();
        Name =
            $"the database {given.Database} on {given.Host}"
            + (_source is NpgsqlMultiHostDataSource ? "" : $":{given.Port}");
    }

    public override string Name { get; }

    public override string BytesType => "bytea";

    // Any number would do; this one spells "carry".
    public override string MigrationLock => "select pg_advisory_xact_lock(427121881721)";

    public override string CountVersionTables => "select count(to_regclass('schema_versions'))";

    // A frozen silo must not keep a job's row locked. Set for the transaction alone, since a pooler shares sessions.
    protected override string TransactionSettings => "set local idle_in_transaction_session_timeout = '10s'";

    public override Task<T> Use<T>(Func<DbConnection, Task<T>> work, CancellationToken cancellation) =>
        Task.Run(() => Repeating(work, cancellation), cancellation);

    public override void Dispose() => _source.Dispose();

    protected override async Task<T> Probe<T>(Func<DbConnection, Task<T>> work, CancellationToken cancellation)
    {
        try
        {
            await using var connection = _source is NpgsqlMultiHostDataSource hosts
                ? await hosts.OpenConnectionAsync(TargetSessionAttributes.ReadWrite, cancellation)
                : await _source.OpenConnectionAsync(cancellation);
            return await work(connection);
        }
        catch (Exception error) when (error is NpgsqlException or SocketException)
        {
            if (error is PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction })
            {
                // Pooled connections would stay with a demoted server for ever.
                _source.Clear();
                (_source as NpgsqlMultiHostDataSource)?.ClearDatabaseStates();
            }

            throw new StoreException($"cannot use {Name}: {error.Message}", error)
            {
                NeedsMending = PatienceWith(error) < LongestOutage,
            };
        }
    }

    private static TimeSpan PatienceWith(Exception? error) =>
        error switch
        {
            PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction } => LongestFailover,
            PostgresException { SqlState: PostgresErrorCodes.DiskFull } => TimeSpan.Zero,

            // PgBouncer reports a lost or missing server as a protocol violation.
            PostgresException { SqlState: PostgresErrorCodes.ProtocolViolation } => LongestOutage,
            PostgresException { SqlState: IdleTransactionEnded } => LongestOutage,
            PostgresException { IsTransient: false } => TimeSpan.Zero,
            _ => LongestOutage,
        };

    private async Task<T> Repeating<T>(Func<DbConnection, Task<T>> work, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                return await Probe(work, cancellation);
            }
            catch (StoreException error) when (Stopwatch.GetElapsedTime(started) < PatienceWith(error.InnerException))
            {
                await Task.Delay(PauseBeforeRepeating, cancellation);
            }
        }
    }
}
