using System.Data.Common;
using System.Security.Cryptography;
using Carryover.Contracts;
using Dapper;

namespace Carryover.Storage;

/// <summary>All that a job needs in order to run, anywhere and at any later time.</summary>
/// <param name="Kind">The name of its kind.</param>
/// <param name="Label">For lists of jobs.</param>
/// <param name="Units">How many there are, over all stages.</param>
/// <param name="Spec">What they have in common.</param>
/// <param name="Inputs">What they read by number.</param>
internal sealed record NewJob(string Kind, string Label, int Units, byte[] Spec, IReadOnlyList<byte[]> Inputs)
{
    /// <summary>Stands in for the spec in telling whether a request is a repeat.</summary>
    public byte[]? SpecToCompare { get; init; }

    public string Fingerprint()
    {
        byte[] hashes = [.. Inputs.Append(SpecToCompare ?? Spec).SelectMany(part => SHA256.HashData(part))];
        return Convert.ToHexString(SHA256.HashData(hashes));
    }
}

/// <summary>Jobs and their inputs. Grains hold nothing that cannot be read from here again.</summary>
internal sealed class JobStore(Database database)
{
    public Task Migrate(CancellationToken cancellation = default) => Schema.Migrate(database, cancellation);

    /// <summary>
    /// Stores a job whole or not at all, and returns its id. Under a key that was used before it returns that job's id,
    /// or null if that job differs.
    /// </summary>
    public Task<string?> Create(
        NewJob job,
        string? key = null,
        string? trace = null,
        CancellationToken cancellation = default
    )
    {
        const string InsertJob = """
            insert into jobs (id, kind, label, state, units, created_ms, request_key, request_hash, trace_parent, spec)
            values (@id, @kind, @Label, 'Running', @Units, @created, @key, @hash, @trace, @Spec) on conflict do nothing
            """;
        const string FindSame = "select id from jobs where (id = @id or request_key = @key) and request_hash = @hash";
        var now = DateTimeOffset.UtcNow;
        string id = $"{now:yyyyMMdd-HHmmss}-{now.Millisecond:x3}{Guid.NewGuid().ToString("N")[..5]}";
        var row = new
        {
            id,
            kind = JobRow.StoredKind(job.Kind),
            job.Label,
            job.Units,
            created = now.ToUnixTimeMilliseconds(),
            key,
            hash = key is null ? "" : job.Fingerprint(),
            trace,
            job.Spec,
        };
        return database.Write(Insert, cancellation);

        async Task<string?> Insert(DbConnection connection)
        {
            if (await connection.ExecuteAsync(InsertJob, row) == 0)
            {
                return await connection.ExecuteScalarAsync<string>(FindSame, row);
            }

            var inputs = job.Inputs.Select(
                (body, input) =>
                    new
                    {
                        id,
                        input,
                        body,
                    }
            );
            await connection.ExecuteAsync("insert into inputs values (@id, @input, @body)", inputs);
            return id;
        }
    }

    public async Task<Job?> Find(string id, CancellationToken cancellation = default) =>
        (await Query("where id = @id", new { id }, cancellation)).SingleOrDefault();

    /// <summary>The newest first, from just after <paramref name="before"/> if that is given.</summary>
    public Task<List<Job>> List(int limit, string? before = null, CancellationToken cancellation = default)
    {
        string filter = before is null ? "" : "where id < @before";
        return Query($"{filter} order by id desc limit @limit", new { before, limit }, cancellation);
    }

    /// <summary>Running jobs that no coordinator has looked at for so long.</summary>
    public Task<List<Job>> Unattended(TimeSpan silence, CancellationToken cancellation = default)
    {
        const string Filter = "where state = 'Running' and coalesce(attended_ms, 0) < @since order by id";
        return Query(Filter, new { since = (DateTimeOffset.UtcNow - silence).ToUnixTimeMilliseconds() }, cancellation);
    }

    public Task<byte[]?> Spec(string id, CancellationToken cancellation = default) =>
        Bytes("select spec from jobs where id = @id", new { id }, cancellation);

    /// <summary>Null once the job is deleted, or done with nothing left to try again.</summary>
    public Task<byte[]?> Input(string id, int input, CancellationToken cancellation = default) =>
        Bytes("select body from inputs where job = @id and input = @input", new { id, input }, cancellation);

    /// <summary>Notes that a coordinator is at work, and tells it whether to go on.</summary>
    public async Task<bool> Attend(string id, CancellationToken cancellation = default)
    {
        const string Sql = "update jobs set attended_ms = @now where id = @id and state = 'Running'";
        return await Execute(Sql, new { id, now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() }, cancellation) > 0;
    }

    /// <summary>Marks the job done if every unit is, and drops the inputs unless a failed unit needs them.</summary>
    public Task Finish(string id, CancellationToken cancellation = default)
    {
        const string Sql = """
            update jobs set state = 'Done' where id = @id and state = 'Running' and finished = units;
            delete from inputs where job = (select id from jobs where id = @id and state = 'Done' and failed = 0);
            """;
        return Execute(Sql, new { id }, cancellation);
    }

    public Task Cancel(string id, CancellationToken cancellation = default) =>
        Execute("update jobs set state = 'Cancelled' where id = @id and state = 'Running'", new { id }, cancellation);

    /// <summary>
    /// Sets an unfinished job going again, with a fresh start for units that had failed. The stages after the first of
    /// them start afresh too, since they went without its result.
    /// </summary>
    public Task Reopen(string id, Stages stages, CancellationToken cancellation = default)
    {
        const string SetGoing = "update jobs set state = 'Running' where id = @id and (state <> 'Done' or failed > 0)";
        const string FirstFailure = "select min(unit) from results where job = @id and failure is not null";
        const string Drop = """
            delete from results where job = @id and (failure is not null or unit >= @firstStale);
            delete from attempts where job = @id;
            update jobs set finished = (select count(*) from results where job = @id), failed = 0 where id = @id;
            """;
        return database.Write(DropFailures, cancellation);

        async Task<int> DropFailures(DbConnection connection)
        {
            await connection.ExecuteAsync(SetGoing, new { id });
            int? failed = await connection.ExecuteScalarAsync<int?>(FirstFailure, new { id });
            int firstStale = failed is { } unit ? stages.FirstUnitOf(stages.StageOf(unit) + 1) : stages.Units;
            return await connection.ExecuteAsync(Drop, new { id, firstStale });
        }
    }

    public Task Delete(string id, CancellationToken cancellation = default) =>
        Execute("delete from jobs where id = @id", new { id }, cancellation);

    private Task<int> Execute(string sql, object values, CancellationToken cancellation) =>
        database.Write(connection => connection.ExecuteAsync(sql, values), cancellation);

    private Task<byte[]?> Bytes(string sql, object values, CancellationToken cancellation) =>
        database.Use(connection => connection.ExecuteScalarAsync<byte[]>(sql, values), cancellation);

    private async Task<List<Job>> Query(string filter, object values, CancellationToken cancellation)
    {
        var rows = await database.Use(
            connection => connection.QueryAsync<JobRow>($"{JobRow.Select} {filter}", values),
            cancellation
        );
        return [.. rows.Select(row => row.ToJob())];
    }
}
