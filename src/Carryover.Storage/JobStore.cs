using System.Security.Cryptography;
using Carryover.Contracts;
using Dapper;

namespace Carryover.Storage;

/// <summary>All that a job needs in order to run, anywhere and at any later time.</summary>
/// <param name="Kind">What its units are.</param>
/// <param name="Label">For lists of jobs.</param>
/// <param name="Units">How many there are.</param>
/// <param name="Spec">What they have in common.</param>
/// <param name="Inputs">One for each site.</param>
internal sealed record NewJob(JobKind Kind, string Label, int Units, byte[] Spec, IReadOnlyList<byte[]> Inputs)
{
    public string Fingerprint() => Convert.ToHexString(SHA256.HashData([.. Inputs.Append(Spec).SelectMany(part => SHA256.HashData(part))]));
}

/// <summary>Jobs and their inputs. The store is the truth: grains hold nothing that cannot be read from it again.</summary>
internal sealed class JobStore(Database database)
{
    private const string Select =
        "select id, kind, label, state, units, finished, failed, created_ms as CreatedMs, attended_ms as AttendedMs, trace_parent as TraceParent from jobs";

    public Task Migrate(CancellationToken cancellation = default) => database.Use(connection => Schema.Migrate(connection, database), cancellation);

    /// <summary>Stores a job whole or not at all, and returns its id. Under a key that was used before it returns that job's id, or null if that job differs.</summary>
    public Task<string?> Create(NewJob job, string? key = null, string? trace = null, CancellationToken cancellation = default)
    {
        var now = DateTimeOffset.UtcNow;
        string id = $"{now:yyyyMMdd-HHmmss}-{now.Millisecond:x3}{Guid.NewGuid().ToString("N")[..5]}",
            hash = key is null ? "" : job.Fingerprint();
        return database.Use(
            async connection =>
            {
                await using var transaction = await connection.BeginTransactionAsync(cancellation);
                int added = await connection.ExecuteAsync(
                    """
                    insert into jobs (id, kind, label, state, units, created_ms, request_key, request_hash, trace_parent, spec)
                    values (@id, @kind, @Label, 'Running', @Units, @created, @key, @hash, @trace, @Spec) on conflict do nothing
                    """,
                    new
                    {
                        id,
                        kind = $"{job.Kind}",
                        job.Label,
                        job.Units,
                        created = now.ToUnixTimeMilliseconds(),
                        key,
                        hash,
                        trace,
                        job.Spec,
                    }
                );
                if (added == 0)
                {
                    return await connection.ExecuteScalarAsync<string>(
                        "select id from jobs where (id = @id or request_key = @key) and request_hash = @hash",
                        new
                        {
                            id,
                            key,
                            hash,
                        }
                    );
                }

                await connection.ExecuteAsync(
                    "insert into inputs values (@id, @input, @body)",
                    job.Inputs.Select(
                        (body, input) =>
                            new
                            {
                                id,
                                input,
                                body,
                            }
                    )
                );
                await transaction.CommitAsync(cancellation);
                return id;
            },
            cancellation
        );
    }

    public async Task<Job?> Find(string id, CancellationToken cancellation = default) =>
        (await Query("where id = @id", new { id }, cancellation)).SingleOrDefault();

    /// <summary>The newest first, from just after <paramref name="before"/> if that is given.</summary>
    public Task<List<Job>> List(int limit, string? before = null, CancellationToken cancellation = default) =>
        Query($"{(before is null ? "" : "where id < @before")} order by id desc limit @limit", new { before, limit }, cancellation);

    /// <summary>Running jobs that no coordinator has looked at for so long.</summary>
    public Task<List<Job>> Unattended(TimeSpan silence, CancellationToken cancellation = default) =>
        Query(
            "where state = 'Running' and coalesce(attended_ms, 0) < @since order by id",
            new { since = (DateTimeOffset.UtcNow - silence).ToUnixTimeMilliseconds() },
            cancellation
        );

    public Task<byte[]?> Spec(string id, CancellationToken cancellation = default) =>
        database.Use(connection => connection.ExecuteScalarAsync<byte[]>("select spec from jobs where id = @id", new { id }), cancellation);

    /// <summary>Null once the job is deleted, or done with nothing left to try again.</summary>
    public Task<byte[]?> Input(string id, int input, CancellationToken cancellation = default) =>
        database.Use(
            connection => connection.ExecuteScalarAsync<byte[]>("select body from inputs where job = @id and input = @input", new { id, input }),
            cancellation
        );

    /// <summary>Notes that a coordinator is at work, and tells it whether to go on.</summary>
    public async Task<bool> Attend(string id, CancellationToken cancellation = default) =>
        0
        < await Execute(
            "update jobs set attended_ms = @now where id = @id and state = 'Running'",
            new { id, now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() },
            cancellation
        );

    /// <summary>Marks the job done if every unit is, and drops the inputs unless a failed unit may want them again.</summary>
    public Task Finish(string id, CancellationToken cancellation = default) =>
        Execute(
            """
            update jobs set state = 'Done' where id = @id and state = 'Running' and finished = units;
            delete from inputs where job = (select id from jobs where id = @id and state = 'Done' and failed = 0);
            """,
            new { id },
            cancellation
        );

    public Task Cancel(string id, CancellationToken cancellation = default) =>
        Execute("update jobs set state = 'Cancelled' where id = @id and state = 'Running'", new { id }, cancellation);

    /// <summary>Sets an unfinished job going again, with a fresh start for units that had failed.</summary>
    public Task Reopen(string id, CancellationToken cancellation = default) =>
        Execute(
            """
            update jobs set state = 'Running', finished = finished - failed, failed = 0 where id = @id and (state <> 'Done' or failed > 0);
            delete from results where job = @id and failure is not null;
            delete from attempts where job = @id;
            """,
            new { id },
            cancellation
        );

    public Task Delete(string id, CancellationToken cancellation = default) => Execute("delete from jobs where id = @id", new { id }, cancellation);

    private Task<int> Execute(string sql, object values, CancellationToken cancellation) =>
        database.Use(
            async connection =>
            {
                await using var transaction = await connection.BeginTransactionAsync(cancellation);
                int rows = await connection.ExecuteAsync(sql, values);
                await transaction.CommitAsync(cancellation);
                return rows;
            },
            cancellation
        );

    private Task<List<Job>> Query(string filter, object? values, CancellationToken cancellation) =>
        database.Use(
            async connection => (await connection.QueryAsync<Row>($"{Select} {filter}", values)).Select(row => row.ToJob()).ToList(),
            cancellation
        );

    private sealed record Row(
        string Id,
        string Kind,
        string Label,
        string State,
        long Units,
        long Finished,
        long Failed,
        long CreatedMs,
        long? AttendedMs,
        string? TraceParent
    )
    {
        // Dapper fills the properties; SQLite cannot tell it the type of a column that is null.
        private Row()
            : this("", "", "", "", 0, 0, 0, 0, null, null) { }

        public Job ToJob() =>
            new(
                Id,
                Enum.Parse<JobKind>(Kind),
                Label,
                Enum.Parse<JobState>(State),
                (int)Units,
                (int)Finished,
                (int)Failed,
                DateTimeOffset.FromUnixTimeMilliseconds(CreatedMs),
                AttendedMs is { } attended ? DateTimeOffset.FromUnixTimeMilliseconds(attended) : null
            )
            {
                TraceParent = TraceParent,
            };
    }
}
