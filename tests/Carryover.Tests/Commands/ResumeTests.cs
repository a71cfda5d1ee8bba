using Carryover.Storage;
using Dapper;

namespace Carryover.Tests.Commands;

[Acceptance]
public sealed class ResumeTests(ResumeTests.WholeJob whole) : IClassFixture<ResumeTests.WholeJob>, IDisposable
{
    private const int Sites = 40;

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("KILL")]
    [InlineData("INT")]
    [InlineData("cancel")]
    public async Task A_stopped_job_finishes_only_what_is_missing_with_the_same_bytes(string how)
    {
        using var database = new SqliteDatabase(_box.At("home"));
        var jobs = new JobStore(database);
        await jobs.Migrate();

        // A test run in the background would otherwise hand down its own deafness to Ctrl-C.
        string[] command =
        [
            .. OperatingSystem.IsLinux() ? ["env", "--default-signal=INT"] : Array.Empty<string>(),
            Sandbox.Program,
            .. whole.Plan,
            "--out",
            "resumed",
        ];
        var run = _box.StartProgram(command[0], command[1..]);
        await Wait.Until(async () => await jobs.List(1) is [{ Finished: >= 2 }], "some sites are planned");
        string id = (await jobs.List(1))[0].Id;
        if (how == "cancel")
        {
            await jobs.Cancel(id);
        }
        else
        {
            run.Signal(how);
        }

        var stopped = await run.Ended;
        Assert.True(how == "KILL" || stopped.Error.Contains($"carryover jobs resume {id}"), stopped.Error);
        var before = await SiloOfEachUnit();
        Assert.InRange(before.Count, 2, Sites - 1);
        Assert.Equal(2, (await _box.Run("jobs", "fetch", id)).Code);

        await _box.Ok("jobs", "resume", id, "--out", "resumed");
        var after = await SiloOfEachUnit();
        Assert.Equal(before.Order(), after.Where(unit => unit.Silo == before[0].Silo).Order());
        _box.AssertSameFiles(whole.Files, "resumed");

        Assert.Matches($"{id} +plan +done +history.csv +40/40", (await _box.Ok("jobs", "list")).Output);
        await _box.Ok("jobs", "delete", id);
        Assert.Empty(await SiloOfEachUnit());

        Task<List<(int Unit, string Silo)>> SiloOfEachUnit() =>
            database.Use(
                async connection =>
                    (
                        await connection.QueryAsync<(int, string)>(
                            "select unit, silo from results where job = @id",
                            new { id }
                        )
                    ).ToList(),
                default
            );
    }

    /// <summary>The job, and the files that it gives when nothing stops it.</summary>
    public sealed class WholeJob : IAsyncLifetime
    {
        private readonly Sandbox _box = new();

        public string[] Plan => ["plan", _box.At("history.csv"), "--method", "effective", "--replicates", "1500"];

        public string Files => _box.At("out");

        public async ValueTask InitializeAsync()
        {
            _box.Write(
                "history.csv",
                Made.Counts(Made.OfficeHours, sites: [.. Enumerable.Range(0, Sites).Select(site => $"Site {site}")])
            );
            await _box.Ok(Plan);
        }

        public ValueTask DisposeAsync()
        {
            _box.Dispose();
            return default;
        }
    }
}
