using Carryover.Contracts;
using Carryover.Jobs;
using Carryover.Server.Jobs;
using Carryover.Storage;

namespace Carryover.Tests.Clusters;

[Collection(Cluster.Collection)]
public sealed class SchedulingTests : IDisposable
{
    private readonly Sandbox _box = new();

    public SchedulingTests() => _box.Write("small.csv", Made.Counts(Made.OfficeHours));

    public void Dispose() => _box.Dispose();

    [Fact]
    [Acceptance]
    public async Task Small_jobs_pass_a_large_one_twenty_at_once_and_a_silo_that_joins_takes_work()
    {
        using var cluster = await Cluster.Start(_box, silos: 1);
        string large = (
            await _box.Ok("experiment", "--replicates", "100", "--server", cluster.Url, "--detach")
        ).Output.Trim();
        var small = await Task.WhenAll(
            Enumerable
                .Range(0, 20)
                .Select(seed =>
                    ApiTests.Submit(cluster.Http, _box.At("small.csv"), ("seed", $"{seed}"), ("method", "effective"))
                )
        );
        Assert.Equal(20, small.DistinctBy(job => job.Id).Count());
        await Wait.Until(
            async () =>
                (await new JobStore(cluster.Store).List(20)).TrueForAll(job =>
                    job is { State: JobState.Done, Failed: 0 }
                ),
            "every small job is done"
        );

        var newcomer = await cluster.StartSilo();
        await Wait.Until(
            async () => (await cluster.Workers(large)).Contains(newcomer.Port),
            "the newcomer has stored a result"
        );
        Assert.Equal(JobState.Running, (await cluster.Job(large)).State);
        Assert.Contains("cancelled", (await _box.Ok("jobs", "cancel", large, "--server", cluster.Url)).Output);
    }

    [Fact]
    public async Task A_unit_that_keeps_failing_is_set_aside_with_its_reason()
    {
        using var database = new SqliteDatabase(_box.At("home"));
        var jobs = new JobStore(database);
        await jobs.Migrate();
        var good = StoredJobs.Prepare(
            new(
                PlanJob.Kind,
                [new("history", new("small.csv", _box.At("small.csv")))],
                new Dictionary<string, string>()
            )
        );
        string id = await jobs.Create(
            good with
            {
                Units = 2,
                Spec = Payload.Pack(new PlanJob(["Leeds", "Damaged"], [])),
                Inputs = [good.Inputs[0], Payload.Pack("not a site")],
            }
        );
        var run = await _box.Run("jobs", "resume", id);
        Assert.Equal(3, run.Code);
        Assert.Contains("error: Damaged: set aside after 4 attempts: JsonException", run.Error);
        Assert.Equal("Leeds", _box.Csv("out/shifts.csv")[0]["site"]);
    }

    [Fact]
    [Acceptance]
    public async Task A_unit_that_keeps_taking_its_silo_down_is_set_aside_and_the_rest_finishes()
    {
        _box.Write("history.csv", Made.Counts(time => Made.OfficeHours(time) * 100, sites: ["A killer", "B", "C"]));
        _box.Write("plan.yaml", "defaults: {method: effective, replicates: 2}\nsites: {A killer: {replicates: 10000}}");
        using var database = new SqliteDatabase(_box.At("home"));
        var (jobs, results) = (new JobStore(database), new ResultStore(database));
        await jobs.Migrate();
        var silo = _box.Start("plan", "history.csv", "--config", "plan.yaml");
        await Wait.Until(async () => await jobs.List(1) is [{ Attended: not null }], "the job has started");
        string id = (await jobs.List(1))[0].Id;
        for (int retry = 1; retry <= 4; retry++)
        {
            silo.Kill();
            silo = _box.Start("serve", "--listen", "http://127.0.0.1:0");
            await Wait.Until(
                async () => (await results.Retries(id)).GetValueOrDefault(0) == retry,
                "the unit is started again"
            );
        }

        await Wait.Until(async () => (await jobs.Find(id)).State == JobState.Done, "the job is done");
        var fetched = await _box.Run("jobs", "fetch", id);
        Assert.Equal(3, fetched.Code);
        Assert.Contains("A killer: set aside after 4 attempts: its silo stopped", fetched.Error);
        Assert.Equal(["B", "C"], _box.Csv("out/shifts.csv").Select(row => row["site"]).Distinct());
    }
}
