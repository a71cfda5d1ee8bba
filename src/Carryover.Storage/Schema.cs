using System.Data.Common;
using Dapper;

namespace Carryover.Storage;

/// <summary>The store's tables. A released step is never edited: a change is a new step at the end.</summary>
internal static class Schema
{
    private static readonly Func<string, string>[] Steps =
    [
        bytes =>
            $"""
                create table jobs (
                    id text primary key, kind text not null, label text not null, state text not null,
                    units bigint not null, finished bigint not null default 0, failed bigint not null default 0,
                    created_ms bigint not null, attended_ms bigint, request_key text unique, request_hash text,
                    trace_parent text, spec {bytes} not null);
                create index jobs_by_state on jobs (state);
                create table inputs (
                    job text not null references jobs on delete cascade, input bigint not null,
                    body {bytes} not null,
                    primary key (job, input));
                create table results (
                    job text not null references jobs on delete cascade, unit bigint not null,
                    silo text not null, failure text,
                    body {bytes},
                    primary key (job, unit));
                create table attempts (
                    job text not null references jobs on delete cascade, unit bigint not null, started bigint not null,
                    primary key (job, unit));
                """,
    ];

    /// <summary>
    /// A store that is up to date is only read, so its jobs can be fetched even where it takes no writes.
    /// </summary>
    public static async Task Migrate(Database database, CancellationToken cancellation)
    {
        int version = await database.Use(connection => VersionOf(connection, database), cancellation);
        if (version != Steps.Length)
        {
            await database.Write(connection => TakeMissingSteps(connection, database), cancellation);
        }
    }

    private static async Task<int> VersionOf(DbConnection connection, Database database)
    {
        bool hasTables = await connection.ExecuteScalarAsync<int>(database.CountVersionTables) > 0;
        return hasTables
            ? await connection.ExecuteScalarAsync<int>("select coalesce(max(version), 0) from schema_versions")
            : 0;
    }

    private static async Task<int> TakeMissingSteps(DbConnection connection, Database database)
    {
        await connection.ExecuteAsync(database.MigrationLock);
        await connection.ExecuteAsync("create table if not exists schema_versions (version bigint primary key)");
        int version = await VersionOf(connection, database);
        if (version > Steps.Length)
        {
            throw new StoreException(
                $"{database.Name} has format {version}, written by a newer Carryover; "
                    + $"this one reads up to format {Steps.Length}. Upgrade Carryover."
            );
        }

        for (; version < Steps.Length; version++)
        {
            await connection.ExecuteAsync(Steps[version](database.BytesType));
            await connection.ExecuteAsync("insert into schema_versions values (@next)", new { next = version + 1 });
        }

        return version;
    }
}
