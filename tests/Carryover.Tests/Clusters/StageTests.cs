using System.Net.Http.Json;
using Carryover.Contracts;
using Carryover.Grains;
using Carryover.Jobs;
using Carryover.Server.Api;
using Carryover.Server.Hosting;
using Carryover.Server.Jobs;
using Carryover.Storage;
using Carryover.ToyHost;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Carryover.Tests.Clusters;

/// <summary>A kind of job that the product does not know, on its own coordinator, store and API.</summary>
public sealed class StageTests : IDisposable
{
    private static readonly string ToyProgram = Sandbox.ProgramNamed("Carryover.ToyHost");

    private readonly Sandbox _box = new();
    private readonly string _url = $"http://127.0.0.1:{Ports.Free()}";

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task A_job_with_stages_is_killed_in_each_and_resumed()
    {
        string[] held = ["0-2", "1-0", "2-2"];
        Array.ForEach(held, unit => _box.Write($"hold-{unit}", ""));
        using var database = new SqliteDatabase(_box.At("home"));
        var server = await Serve();
        string id = await Submit();

        int[] storedBefore = [2, 3, 6];
        foreach (var (unit, stored) in held.Zip(storedBefore))
        {
            await Wait.Until(
                async () => Starts(unit) == 1 && (await new JobStore(database).Find(id)).Finished == stored,
                $"only {unit} is left of its stage"
            );
            Assert.Equal(
                stored + 1,
                Directory.GetFiles(_box.Root, "started-*").DistinctBy(file => file[..^32]).Count()
            );
            server.Kill();
            File.Delete(_box.At($"hold-{unit}"));
            server = unit == held[^1] ? null : await Serve();
        }

        Assert.Equal(["0.1111", "0.4444", "0.4444"], await Resume(id));
        Assert.Equal([1, 1, 2, 2, 1, 1, 2], "0-0 0-1 0-2 1-0 2-0 2-1 2-2".Split(' ').Select(Starts));

        // The real program has no such kind, and says so.
        Assert.Contains("no jobs of the kind 'shares'", (await _box.Run("jobs", "fetch", id)).Error);
    }

    [Fact]
    public async Task A_failed_unit_that_is_tried_again_renews_the_stages_after_it()
    {
        _box.Write("fail-0-0", "");
        using var database = new SqliteDatabase(_box.At("home"));
        var server = await Serve();
        string id = await Submit();
        await Wait.Until(
            async () => await new JobStore(database).Find(id) is { State: JobState.Done, Failed: 1 },
            "it is done without one unit"
        );
        server.Kill();

        File.Delete(_box.At("fail-0-0"));
        Assert.Equal(["0.1111", "0.4444", "0.4444"], await Resume(id));
        Assert.Equal([2, 1, 2, 2], "0-0 0-1 1-0 2-1".Split(' ').Select(Starts));
    }

    [Fact]
    public async Task A_slow_unit_is_not_taken_for_dead_and_holds_no_other_back()
    {
        const int Count = 30;
        _box.Write("hold-0-0", "");
        using var database = new SqliteDatabase(_box.At("home"));
        var kinds = new JobKinds(SharesJob.Kind);
        var services = GrainServices.Start(database, kinds.Open, threads: 1) with
        {
            ReportEvery = TimeSpan.FromMilliseconds(20),
        };
        await services.Jobs.Migrate();
        var builder = OrleansHost.Builder();
        builder.UseOrleans(silo => silo.UseLoopbackOnly().AddCarryoverGrains(services));
        using var host = builder.Build();
        await host.StartAsync();

        var numbers = new RequestFile(
            "numbers",
            _box.Input("numbers.txt", string.Join('\n', Enumerable.Range(1, Count)))
        );
        string id = await services.Jobs.Create(
            StoredJobs.Prepare(
                new(SharesJob.Kind, [numbers], new Dictionary<string, string> { ["folder"] = _box.Root })
            )
        );
        var grains = host.Services.GetRequiredService<IGrainFactory>();
        await grains.GetGrain<ICoordinatorGrain>(id).Attend();
        await Wait.Until(async () => (await services.Jobs.Find(id)).Finished == Count - 1, "the others are done");

        // As a coordinator that took over would ask.
        var report = await grains
            .GetGrain<ISiteGrain>($"{id}/0")
            .Run(new(id, 0, IsRetry: true, Spread: false), default);
        Assert.Equal(UnitStatus.Working, report.Status);
        Assert.Null(await grains.GetGrain<ICoordinatorGrain>(id).WhyStalled());

        File.Delete(_box.At("hold-0-0"));
        await Wait.Until(async () => await services.Jobs.Find(id) is { State: JobState.Done, Failed: 0 }, "it is done");
        Assert.Equal(1, Starts("0-0"));
        Assert.Empty(await services.Results.Retries(id));
        await host.StopAsync();
    }

    private int Starts(string unit) => Directory.GetFiles(_box.Root, $"started-{unit}-*").Length;

    private async Task<Running> Serve()
    {
        var server = _box.StartProgram(ToyProgram, "serve", "--listen", _url);
        await server.Says("Listening on");
        return server;
    }

    private async Task<string> Submit()
    {
        using var http = new HttpClient();
        using var form = new MultipartFormDataContent
        {
            { new StringContent("shares"), "kind" },
            { new StringContent(_box.Root), "folder" },
            { new StringContent("1\n2\n2"), "numbers", "numbers.txt" },
        };
        var job = await (await http.PostAsync($"{_url}/api/v1/jobs", form)).Content.ReadFromJsonAsync<Job>(
            ApiJson.Options
        );
        Assert.Equal(("shares", 7), (job.Kind, job.Units));
        return job.Id;
    }

    private async Task<IEnumerable<string>> Resume(string id)
    {
        var ended = await _box.StartProgram(ToyProgram, "jobs", "resume", id).Ended;
        Assert.True(ended.Code == 0, ended.Error);
        return _box.Csv("out/shares.csv").Select(row => row["share"]);
    }
}
