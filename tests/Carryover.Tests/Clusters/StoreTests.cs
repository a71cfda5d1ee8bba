using Carryover.Contracts;
using Carryover.Storage;
using Dapper;

namespace Carryover.Tests.Clusters;

public sealed class StoreTests : IDisposable
{
    private static readonly NewJob TwoUnits = new(
        "plan",
        "label",
        2,
        [1],
        [
            [2],
            [3],
        ]
    );

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("SQLite")]
    [InlineData("PostgreSQL")]
    public async Task Results_are_written_once_and_late_writes_change_nothing(string kind)
    {
        using var servers = kind == "SQLite" ? null : await Servers.Start(_box);
        using Database database = servers is null
            ? new SqliteDatabase(_box.At("home"))
            : new PostgresDatabase(servers.Database);
        var (jobs, results) = (new JobStore(database), new ResultStore(database));
        await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => jobs.Migrate()));
        string id = await jobs.Create(TwoUnits, "key");
        Assert.Equal(
            (id, null),
            (await jobs.Create(TwoUnits, "key"), await jobs.Create(TwoUnits with { Spec = [9] }, "key"))
        );

        await results.Add(id, "first", new(0, [1], null));
        await Task.WhenAll(
            Enumerable.Range(0, 8).Select(_ => new ResultStore(database).Add(id, "second", new(0, [2], null)))
        );
        await jobs.Cancel(id);
        await results.Add(id, "late", new(1, [3], null));
        Assert.Equal([1], Assert.Single(await results.Read(id).ToListAsync()).Body);
        Assert.Equal(1, (await jobs.Find(id)).Finished);

        await jobs.Reopen(id, new(new Stage(2)));
        await results.Add(id, "first", new(1, null, "failed"));
        await jobs.Finish(id);
        Assert.Equal(
            (JobState.Done, 2, 1),
            await jobs.Find(id) is var done ? (done.State, done.Finished, done.Failed) : default
        );
        await jobs.Reopen(id, new(new Stage(2)));
        Assert.Equal([0], await results.StoredUnits(id));
        Assert.Equal([3], await jobs.Input(id, 1));

        await jobs.Delete(id);
        await results.Add(id, "late", new(1, [3], null));
        Assert.Equal(
            (0, 0, null),
            (await results.CountRetry(id, 1), (await results.StoredUnits(id)).Count, await jobs.Input(id, 1))
        );

        await database.Use(connection => connection.ExecuteAsync("insert into schema_versions values (99)"), default);
        var refused = await _box.Run(
            servers is null
                ? ["jobs", "list"]
                : ["gateway", "--database", servers.DatabaseUrl, "--redis", $"redis://{servers.Redis}"]
        );
        Assert.Equal(1, refused.Code);
        Assert.Contains("has format 99, written by a newer Carryover", refused.Error);
    }
}
