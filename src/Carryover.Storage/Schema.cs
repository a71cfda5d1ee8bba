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
                    created_ms bigint not null, attended_ms bigint, request_key text unique, request_hash text, trace_parent text, spec {bytes} not null);
                create index jobs_by_state on jobs (state);
                create table inputs (
                    job text not null references jobs on delete cascade, input bigint not null, body {bytes} not null, primary key (job, input));
                create table results (
                    job text not null references jobs on delete cascade, unit bigint not null, silo text not null, failure text, body {bytes}, primary key (job, unit));
                create table attempts (
                    job text not null references jobs on delete cascade, unit bigint not null, started bigint not null, primary key (job, unit));
                """,
    ];

    public static async Task<int> Migrate(DbConnection connection, Database database)
    {
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync(database.MigrationLock);
        await connection.ExecuteAsync("create table if not exists schema_versions (version bigint primary key)");
        int version = await connection.ExecuteScalarAsync<int>("select coalesce(max(version), 0) from schema_versions");
        if (version > Steps.Length)
        {
            throw new StoreException(
                $"{database.Name} has format {version}, written by a newer Carryover; this one reads up to format {Steps.Length}. Upgrade Carryover."
            );
        }

        for (; version < Steps.Length; version++)
        {
            await connection.ExecuteAsync(Steps[version](database.BytesType));
            await connection.ExecuteAsync("insert into schema_versions values (@next)", new { next = version + 1 });
        }

        await transaction.CommitAsync();
        return version;
    }
}
