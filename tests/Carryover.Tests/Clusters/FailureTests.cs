using System.Diagnostics;
using Carryover.Storage;

namespace Carryover.Tests.Clusters;

[Collection(Cluster.Collection)]
[Acceptance]
public sealed class FailureTests(ReferenceJobs reference, ITestOutputHelper output)
    : IClassFixture<ReferenceJobs>,
        IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task Three_silos_all_work_and_give_the_bytes_of_an_embedded_run()
    {
        using var cluster = await Cluster.Start(_box, silos: 3);
        foreach (
            var (command, files) in new[]
            {
                (reference.Plan, reference.PlanFiles),
                (reference.Experiment, reference.ExperimentFiles),
            }
        )
        {
            string id = (await _box.Ok([.. command, "--server", cluster.Url, "--detach"])).Output.Trim();
            await _box.Ok("jobs", "resume", id, "--server", cluster.Url, "--out", command[0]);
            _box.AssertSameFiles(files, command[0]);
            Assert.Equal(
                cluster.Silos.Select(silo => silo.Port).Order(),
                (await cluster.Workers(id)).Distinct().Order()
            );
        }

        // With fewer sites than silos, a site's replicates cross between them.
        _box.Write("one.csv", Made.Counts(Made.OfficeHours));
        await Task.WhenAll(
            _box.Ok("plan", "one.csv", "--confidence", "90%", "--out", "here"),
            _box.Ok("plan", "one.csv", "--confidence", "90%", "--server", cluster.Url, "--out", "there")
        );
        _box.AssertSameFiles("here", "there");
    }

    [Theory]
    [InlineData("a worker is killed")]
    [InlineData("the coordinator is killed")]
    [InlineData("all silos are killed")]
    [InlineData("a worker is frozen and thawed")]
    [InlineData("the coordinator is frozen and thawed")]
    [InlineData("PostgreSQL restarts")]
    [InlineData("Redis restarts empty")]
    [InlineData("the gateway restarts")]
    [InlineData("one silo joins and the others drain")]
    public async Task No_unit_is_lost_or_counted_twice_when(string failure)
    {
        using var cluster = await Cluster.Start(_box, silos: 3);
        var jobs = new JobStore(cluster.Store);
        var client = _box.Start([.. reference.Plan, "--server", cluster.Url]);
        await Wait.Until(async () => await jobs.List(1) is [{ Finished: >= 6 }], "the job is under way");
        var job = (await jobs.List(1))[0];
        Assert.InRange(job.Finished, 6, job.Units / 2);
        var coordinator = cluster.Silos.First(silo => silo.Process.Error.Contains("attending to"));
        var victim = failure.Contains("coordinator") ? coordinator : cluster.Silos.First(silo => silo != coordinator);

        await (
            failure switch
            {
                "a worker is killed" or "the coordinator is killed" => Kill([victim], restart: false),
                "all silos are killed" => Kill([.. cluster.Silos], restart: true),
                "PostgreSQL restarts" => cluster.Servers.RestartPostgres(),
                "Redis restarts empty" => EmptyRedis(),
                "the gateway restarts" => RestartGateway(),
                "one silo joins and the others drain" => Replace([.. cluster.Silos]),
                _ => Freeze(),
            }
        );

        var ended = await client.Ended;
        Assert.True(ended.Code == 0, ended.Error);
        _box.AssertSameFiles(reference.PlanFiles, "out");
        job = await cluster.Job(job.Id);
        Assert.Equal((job.Units, job.Units, 0), (job.Finished, (await cluster.Workers(job.Id)).Count, job.Failed));

        async Task Kill(List<Cluster.Silo> silos, bool restart)
        {
            var clock = Stopwatch.StartNew();
            silos.ForEach(silo => silo.Process.Kill());
            await (restart ? Task.WhenAll(cluster.StartSilo(), cluster.StartSilo()) : Task.Delay(1500));

            // More than could have been in flight, so new units have been handed out since.
            int enough = Math.Min(job.Units, (await jobs.Find(job.Id)).Finished + 7);
            await Wait.Until(async () => (await jobs.Find(job.Id)).Finished >= enough, "work goes on");
            output.WriteLine($"Work went on {clock.Elapsed.TotalSeconds:0.0} s after {failure}");
        }

        async Task Freeze()
        {
            victim.Process.Signal("STOP");
            await Wait.Until(
                async () => (await jobs.Find(job.Id)).Finished == job.Units,
                "the others finish without it"
            );
            victim.Process.Signal("CONT");
            await victim.Process.Says("Joined the cluster", times: 2);
        }

        async Task EmptyRedis()
        {
            int before = (await jobs.Find(job.Id)).Finished;
            await cluster.Servers.RestartRedisEmpty(() =>
                Wait.Until(async () => (await jobs.Find(job.Id)).Finished >= before + 7, "work goes on without Redis")
            );
            await Task.WhenAll(cluster.Silos.Select(silo => silo.Process.Says("Joined the cluster", times: 2)));
            await Wait.Until(
                async () => (await cluster.Http.GetStringAsync("api/v1/silos")).Split(',').Length == 3,
                "the gateway finds all silos again"
            );
        }

        async Task RestartGateway()
        {
            cluster.Gateway.Kill();
            await client.Says("Waiting for");
            await cluster.StartGateway();
        }

        async Task Replace(List<Cluster.Silo> old)
        {
            // Held back, so that work is left for the newcomer however long it takes to start.
            await jobs.Cancel(job.Id);
            Assert.Equal(1, (await client.Ended).Code);
            var newcomer = await cluster.StartSilo();
            client = _box.Start("jobs", "resume", job.Id, "--server", cluster.Url);
            await Wait.Until(
                async () => (await cluster.Workers(job.Id)).Contains(newcomer.Port),
                "the newcomer has stored a result"
            );
            old.ForEach(silo => silo.Process.Signal("TERM"));
            Assert.All(await Task.WhenAll(old.Select(silo => silo.Process.Ended)), exit =>
                Assert.Equal((0, true), (exit.Code, exit.Error.Contains("Taking no new units")))
            );
        }
    }
}
