using System.Net;
using Carryover.Storage;
using Dapper;

namespace Carryover.Tests.Clusters;

[Collection(Cluster.Collection)]
public sealed class StoreFaultTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task A_store_that_cannot_grow_ends_the_command_with_the_cause_and_the_job_resumes()
    {
        Repository.Needs(OperatingSystem.IsLinux(), "ulimit");
        _box.Write(
            "history.csv",
            Made.Counts(Made.OfficeHours, days: 7, sites: [.. Enumerable.Range(0, 24).Select(site => $"Site {site}")])
        );

        // The limit leaves room for the job but not for its results. The runtime's own code pages would pass it too.
        _box.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        string[] plan = ["plan", "history.csv", "--method", "traditional", "--days", "28", "--replicates", "2"];
        var full = await _box.StartProgram(
            "bash",
            ["-c", "trap '' XFSZ; ulimit -f 400; exec \"$@\"", "-", Sandbox.Program, .. plan]
        ).Ended;
        Assert.Equal(1, full.Code);
        Assert.Matches("error: cannot use the store in .*disk.*'carryover jobs resume", full.Error);

        await _box.Ok("jobs", "resume", full.Error.Split(' ', '\n')[1]);
        await _box.Ok([.. plan, "--out", "whole"]);
        _box.AssertSameFiles("whole", "out");
    }

    [Fact, Acceptance]
    public async Task A_lasting_fault_shows_on_the_job_and_in_readiness_and_the_job_goes_on_afterwards()
    {
        const string FillDisk = """
            create function no_room() returns trigger language plpgsql as
            $$ begin raise 'No space left on device' using errcode = 'disk_full'; end $$;
            create trigger no_room before insert on results for each row execute function no_room()
            """;
        (string Break, string Mend, string Cause)[] faults =
        [
            (FillDisk, "drop trigger no_room on results", "No space left on device"),
            ("revoke insert on results from planner", "grant insert on results to planner", "permission denied"),
            ("alter system set default_transaction_read_only = on", "alter system reset all", "read-only transaction"),
        ];
        using var cluster = await Cluster.Start(_box, silos: 1);
        string id = (
            await _box.Ok("experiment", "--replicates", "200", "--server", cluster.Url, "--detach")
        ).Output.Trim();
        string ready = $"{cluster.Silos[0].Url}/health/ready";
        foreach (var (fault, mend, cause) in faults)
        {
            await cluster.Servers.AsAdministrator(fault);
            await Wait.Until(
                async () => (await cluster.Job(id)).Stalled?.Contains(cause) == true,
                $"the job shows '{cause}'"
            );
            await Wait.Until(
                async () => (await (await cluster.Http.GetAsync(ready)).Content.ReadAsStringAsync()).Contains(cause),
                "readiness shows it"
            );
            Assert.Equal(HttpStatusCode.ServiceUnavailable, (await cluster.Http.GetAsync(ready)).StatusCode);
            Assert.Contains(cause, (await _box.Ok("jobs", "show", id, "--server", cluster.Url)).Output);
            Assert.Contains(cause, await cluster.Http.GetStringAsync($"jobs/{id}"));

            int before = (await cluster.Job(id)).Finished;
            await cluster.Servers.AsAdministrator(mend);
            await Wait.Until(
                async () => await cluster.Job(id) is { Stalled: null } job && job.Finished > before,
                "it goes on"
            );
            await Wait.Until(async () => (await cluster.Http.GetAsync(ready)).IsSuccessStatusCode, "the silo is ready");
        }

        Assert.Empty(await new ResultStore(cluster.Store).Retries(id));
        cluster.Silos[0].Process.Kill();
        await Wait.Until(async () => (await cluster.Job(id)).Stalled == "no silo can be reached", "the job shows that");
    }

    [Fact]
    public async Task Of_several_hosts_the_one_that_takes_writes_is_used_also_after_a_failover()
    {
        using var otherBox = new Sandbox();
        using var first = await Servers.Start(_box);
        using var second = await Servers.Start(otherBox);
        using var database = new PostgresDatabase(
            $"postgres://planner@127.0.0.1:{first.PostgresPort},127.0.0.1:{second.PostgresPort}/plans"
                + "?target_session_attrs=read-write"
        );
        Assert.Equal(first.PostgresPort, await PortThatWrites());
        await first.AsAdministrator("alter system set default_transaction_read_only = on");
        await Wait.Until(async () => await PortThatWrites() == second.PostgresPort, "writes go to the other host");

        Task<int> PortThatWrites() =>
            database.Write(
                connection =>
                    connection.ExecuteScalarAsync<int>(
                        "create table if not exists written (); select inet_server_port()"
                    ),
                default
            );
    }

    [Fact]
    public async Task Behind_PgBouncer_no_setting_leaks_to_other_clients_and_a_restart_is_ridden_out()
    {
        using var servers = await Servers.Start(_box);
        using var database = new PostgresDatabase(await servers.StartPgBouncer());
        var jobs = new JobStore(database);
        await jobs.Migrate();
        string id = await jobs.Create(new("plan", "label", 1, [1], []));

        // The pool has one connection to the server, so these share a session.
        const string Show = "show idle_in_transaction_session_timeout";
        Assert.Equal("10s", await database.Write(connection => connection.ExecuteScalarAsync<string>(Show), default));
        Assert.Equal("0", await database.Use(connection => connection.ExecuteScalarAsync<string>(Show), default));

        var restart = servers.RestartPostgres();
        while (!restart.IsCompleted)
        {
            Assert.True(await jobs.Attend(id));
        }

        await restart;
    }
}
