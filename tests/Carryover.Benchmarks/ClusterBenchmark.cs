using System.Diagnostics;
using Carryover.Storage;
using Carryover.Tests.Support;

namespace Carryover.Benchmarks;

/// <summary>Real silos on PostgreSQL and Redis, which share the same cores. Needs Linux, for taskset.</summary>
internal static class ClusterBenchmark
{
    public static async Task Scaling()
    {
        // In turns, since a shared machine's speed drifts over minutes.
        List<(double One, double Two)> rounds = [];
        for (int round = 0; round < 3; round++)
        {
            rounds.Add((await PlanOn(cores: [0]), await PlanOn(cores: [0, 1])));
            Console.WriteLine($"one silo {rounds[^1].One:0.0} s, two {rounds[^1].Two:0.0} s");
        }

        Bound.AtLeast("seconds on one silo, at the least", rounds.Min(round => round.One), 60);
        Bound.AtLeast(
            "times as fast on two (median of three)",
            rounds.Select(round => round.One / round.Two).Order().ElementAt(1),
            1.7
        );
    }

    /// <summary>
    /// Cells with next to no work in them, so that handing them out and storing them is all that takes time.
    /// </summary>
    public static async Task Ceiling()
    {
        using var box = new Sandbox();

        // Spare threads widen the coordinator's window, so that it is the limit.
        using var cluster = await Cluster.Start(box, silos: 0);
        await Task.WhenAll(cluster.StartSilo(threads: 16), cluster.StartSilo(threads: 16));
        string cycles = string.Join(", ", Enumerable.Range(1, 100));
        string waits = string.Join(", ", Enumerable.Range(1, 1000));
        box.Write(
            "design.yaml",
            $$"""
            {periods: 2, interval: 4h, arrivals: 1, replicates: 1, days: 1,
             factors: {history_days: 1, flexibility: high, method: traditional,
             arrival_pattern: unimodal, arrival_variation: 0, service_rate: 6, service_variation: 0,
             service_cycle: [{{cycles}}], wait_limit_minutes: [{{waits}}]} }
            """
        );
        var (units, seconds) = await Time(box, cluster, "experiment", "design.yaml");
        Console.WriteLine($"{units / seconds:N0} units a second through one coordinator, over two silos");
    }

    /// <summary>From a kill -9 until units that were handed out after it are stored.</summary>
    public static async Task Recovery()
    {
        foreach (bool killsCoordinator in (bool[])[false, true])
        {
            using var box = new Sandbox();
            using var cluster = await Cluster.Start(box, silos: 3);
            ChainBenchmark.WriteHistory(box.At("history.csv"), sites: 300, weeks: 2);
            string id = (
                await box.Ok("plan", "history.csv", "--method", "effective", "--server", cluster.Url, "--detach")
            ).Output.Trim();
            await Wait.Until(async () => (await cluster.Job(id)).Finished >= 10, "the job is under way");
            Console.WriteLine(killsCoordinator ? "the coordinator's silo" : "a worker silo");
            var clock = Stopwatch.StartNew();
            cluster
                .Silos.First(silo =>
                    silo.Process.Error.Contains("attending to", StringComparison.Ordinal) == killsCoordinator
                )
                .Process.Kill();
            int enough = (await cluster.Job(id)).Finished + 20;
            await Wait.Until(async () => (await cluster.Job(id)).Finished >= enough, "work goes on");
            Bound.AtMost("seconds until 20 more sites are done", clock.Elapsed.TotalSeconds, 15);
        }
    }

    private static async Task<double> PlanOn(int[] cores)
    {
        using var box = new Sandbox();
        using var cluster = await Cluster.Start(box, silos: 0);
        await Task.WhenAll(
            cores.Select(core =>
                box.StartProgram(
                        "taskset",
                        "-c",
                        $"{core}",
                        Sandbox.Program,
                        "silo",
                        "--silo-port",
                        "0",
                        "--gateway-port",
                        "0"
                    )
                    .Says("Joined the cluster")
            )
        );

        // Silos run for days, so each first gets a job that leaves its code compiled.
        ChainBenchmark.WriteHistory(box.At("warm-up.csv"), sites: 120 * cores.Length, weeks: 4);
        await Time(box, cluster, "plan", "warm-up.csv", "--method", "effective");
        ChainBenchmark.WriteHistory(box.At("history.csv"), sites: 600, weeks: 4);
        return (
            await Time(box, cluster, "plan", "history.csv", "--method", "effective", "--replicates", "256")
        ).Seconds;
    }

    /// <summary>
    /// From the job's acceptance to its last result. Reading the history and writing the files are the gateway's work,
    /// not the silos'.
    /// </summary>
    private static async Task<(int Units, double Seconds)> Time(Sandbox box, Cluster cluster, params string[] command)
    {
        string id = (await box.Ok([.. command, "--server", cluster.Url, "--detach"])).Output.Trim();
        var jobs = new JobStore(cluster.Store);
        while (true)
        {
            if (await jobs.Find(id) is { State: Contracts.JobState.Done } job)
            {
                return job.Failed == 0
                    ? (job.Units, (DateTimeOffset.UtcNow - job.Created).TotalSeconds)
                    : throw new InvalidOperationException("Some units failed.");
            }

            await Task.Delay(200);
        }
    }
}
