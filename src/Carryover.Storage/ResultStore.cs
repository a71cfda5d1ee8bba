using System.Data.Common;
using System.Runtime.CompilerServices;
using Dapper;

namespace Carryover.Storage;

/// <summary>A unit's packed result, or the reason why it has none.</summary>
internal sealed record UnitResult(int Unit, byte[]? Body, string? Failure);

/// <summary>
/// Results, written once for each (job, unit). A second write changes nothing, nor does one to a job that has stopped.
/// </summary>
internal sealed class ResultStore(Database database)
{
    private const int PageRows = 4096;
    private const int PageBytes = 4 << 20;
    private const int PageGrowth = 8;

    // A commit costs as much as dozens of small results, so after one the next is let fill up a little.
    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(25);

    private readonly Lock _gate = new();
    private List<(string Job, string Silo, UnitResult Result, TaskCompletionSource Stored)> _waiting = [];
    private bool _isWriting;

    /// <summary>
    /// Completes when the result is committed, or found to be too late. Those that come during one commit share the
    /// next.
    /// </summary>
    public Task Add(string job, string silo, UnitResult result)
    {
        var stored = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_gate)
        {
            _waiting.Add((job, silo, result, stored));
            if (!_isWriting)
            {
                _isWriting = true;
                _ = Task.Run(WriteWaiting);
            }
        }

        return stored.Task;
    }

    public Task<HashSet<int>> StoredUnits(string job, CancellationToken cancellation = default) =>
        database.Use(
            async connection =>
                (
                    await connection.QueryAsync<int>("select unit from results where job = @job", new { job })
                ).ToHashSet(),
            cancellation
        );

    public Task<bool> Has(string job, int unit, CancellationToken cancellation = default) =>
        database.Use(
            async connection =>
                0
                < await connection.ExecuteScalarAsync<int>(
                    "select count(*) from results where job = @job and unit = @unit",
                    new { job, unit }
                ),
            cancellation
        );

    /// <summary>From one unit to just before another, in order, a few megabytes at a time.</summary>
    public async IAsyncEnumerable<UnitResult> Read(
        string job,
        int from = 0,
        int to = int.MaxValue,
        [EnumeratorCancellation] CancellationToken cancellation = default
    )
    {
        int rows = 1;
        while (await ReadPage(job, from, to, rows, cancellation) is { Count: > 0 } page)
        {
            foreach (var result in page)
            {
                yield return result;
            }

            // The size of a result is only known once some have been seen, so pages start small.
            int largest = Math.Max(1, page.Max(result => result.Body?.Length ?? 0));
            rows = Math.Clamp(PageBytes / largest, 1, Math.Min(PageRows, rows * PageGrowth));
            from = page[^1].Unit + 1;
        }
    }

    /// <summary>
    /// Notes that a unit is being started again, and returns how often that has happened; 0 if the job is gone.
    /// </summary>
    public Task<int> CountRetry(string job, int unit, CancellationToken cancellation = default) =>
        database.Write(
            connection =>
                connection.ExecuteScalarAsync<int>(
                    """
                    insert into attempts select id, @unit, 1 from jobs where id = @job
                    on conflict (job, unit) do update set started = attempts.started + 1 returning started
                    """,
                    new { job, unit }
                ),
            cancellation
        );

    public Task<Dictionary<int, int>> Retries(string job, CancellationToken cancellation = default) =>
        database.Use(
            async connection =>
                (
                    await connection.QueryAsync<(int, int)>(
                        "select unit, started from attempts where job = @job",
                        new { job }
                    )
                ).ToDictionary(),
            cancellation
        );

    private static async Task<int> Write(
        DbConnection connection,
        string job,
        List<(string Silo, UnitResult Result)> results
    )
    {
        // Takes the job's row first, so that a cancel, a delete or another silo's results come wholly before or after.
        if (
            await connection.ExecuteAsync(
                "update jobs set finished = finished where id = @job and state = 'Running'",
                new { job }
            ) == 0
        )
        {
            return 0;
        }

        int finished = 0,
            failed = 0;
        foreach (var alike in results.GroupBy(entry => entry.Result.Failure is not null))
        {
            int added = await connection.ExecuteAsync(
                "insert into results values (@job, @Unit, @Silo, @Failure, @Body) on conflict do nothing",
                alike.Select(entry => new
                {
                    job,
                    entry.Result.Unit,
                    entry.Silo,
                    entry.Result.Failure,
                    entry.Result.Body,
                })
            );
            (finished, failed) = (finished + added, failed + (alike.Key ? added : 0));
        }

        await connection.ExecuteAsync(
            "update jobs set finished = finished + @finished, failed = failed + @failed where id = @job",
            new
            {
                job,
                finished,
                failed,
            }
        );

        return finished;
    }

    private async Task<List<UnitResult>> ReadPage(
        string job,
        int from,
        int to,
        int rows,
        CancellationToken cancellation
    )
    {
        const string Sql = """
            select unit, body, failure from results
            where job = @job and unit >= @from and unit < @to order by unit limit @rows
            """;
        var page = await database.Use(
            connection =>
                connection.QueryAsync<(int Unit, byte[]? Body, string? Failure)>(
                    Sql,
                    new
                    {
                        job,
                        from,
                        to,
                        rows,
                    }
                ),
            cancellation
        );
        return [.. page.Select(row => new UnitResult(row.Unit, row.Body, row.Failure))];
    }

    private async Task WriteWaiting()
    {
        while (TakeWaiting() is { Count: > 0 } batch)
        {
            foreach (var job in batch.GroupBy(entry => entry.Job))
            {
                Task write = database.Write(
                    connection => Write(connection, job.Key, [.. job.Select(entry => (entry.Silo, entry.Result))]),
                    CancellationToken.None
                );
                await write.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                foreach (var entry in job)
                {
                    entry.Stored.SetFromTask(write);
                }
            }

            await Task.Delay(Gathering);
        }
    }

    private List<(string Job, string Silo, UnitResult Result, TaskCompletionSource Stored)> TakeWaiting()
    {
        lock (_gate)
        {
            (var batch, _waiting) = (_waiting, []);
            _isWriting = batch.Count > 0;
            return batch;
        }
    }
}
