using Carryover.Input;
using Carryover.Jobs;
using Carryover.Output;
using Carryover.Server.Jobs;
using Carryover.Storage;

namespace Carryover.Benchmarks;

/// <summary>What a large plan costs its gateway, against what its sites cost a large cluster.</summary>
internal static class GatewayShare
{
    private const int Cores = 100;
    private const double SecondsForAVerifiedSite = 0.6;

    /// <summary>Repeats all but the sites' work of the one job that has been run in a folder.</summary>
    public static void Measure(Scratch scratch, int sites)
    {
        using var finished = new SqliteDatabase(Directory.GetDirectories(scratch.Root, "home-*").Single());
        var serial = new SerialWork();
        using var store = serial.Counting(new SqliteDatabase(scratch.At("again")));
        var jobs = new JobStore(store);
        List<UnitResult> results = [];
        serial.Seconds(async () =>
        {
            await jobs.Migrate();
            var job = (await new JobStore(finished).List(limit: 1)).Single();
            results = await new ResultStore(finished).Read(job.Id).ToListAsync();
        });

        var request = new JobRequest(PlanJob.Kind, [], new Dictionary<string, string> { ["method"] = "effective" });
        request = request.With(JobRequest.HistoryField, InputFile.At(scratch.At("history.csv")));
        string id = "";
        double total = Step("reading and storing the request", async () =>
            id = (await jobs.Create(StoredJobs.Prepare(request)))!
        );
        total += Step("storing results", async () =>
        {
            var stored = new ResultStore(store);
            await Task.WhenAll(results.Select(result => stored.Add(id, "silo", result)));
            await jobs.Finish(id);
        });
        total += Step("loading results and writing files", async () =>
        {
            using var folder = new OutputFolder(scratch.At("written"));
            await new StoredJobs(store, JobKinds.Standard, runner: null).Fetch(id, folder, CancellationToken.None);
            folder.Commit();
        });

        Bound.AtMost("files that differ from the command's", scratch.FilesThatDiffer("out", "written"), 0);
        Console.WriteLine($"serial in all, with the pauses: {total:0.00} s");
        double spread = sites * SecondsForAVerifiedSite / Cores;
        Bound.AtMost($"of the {spread:0.#} s that {Cores} cores take for {sites:N0} verified sites", total / spread, 1);

        double Step(string name, Func<Task> work)
        {
            var before = Environment.CpuUsage.TotalTime;
            var paused = GC.GetTotalPauseDuration();
            double seconds = serial.Seconds(work);
            double onAllThreads = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
            double collecting = (GC.GetTotalPauseDuration() - paused).TotalSeconds;
            Console.WriteLine(
                $"{name}: {seconds:0.00} s serial, of {onAllThreads:0.00} CPU s; {collecting:0.00} s of pauses for GC"
            );
            return seconds + collecting;
        }
    }
}
