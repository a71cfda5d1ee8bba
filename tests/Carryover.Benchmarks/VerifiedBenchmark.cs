using Carryover.Core.Simulation;
using Carryover.Input;
using Carryover.Input.History;
using Carryover.Input.Settings;
using Carryover.Planning.Sites;
using Carryover.Tests.Support;

namespace Carryover.Benchmarks;

/// <summary>
/// One site's whole verified week on one thread: forecast, search, both comparisons and the report's simulation.
/// </summary>
internal static class VerifiedBenchmark
{
    public static Task Run()
    {
        using var scratch = new Scratch();
        ChainBenchmark.WriteHistory(scratch.At("history.csv"), sites: 100);
        var ordinary = Read([scratch.At("history.csv")])
            .FindAll(site => site.History.Days.Average(day => day.Total()) is > 850 and < 1150);
        Bound.AtMost(
            $"seconds for the slowest of {ordinary.Count} made-up sites of about 1,000 arrivals a day",
            ordinary.Max(Seconds),
            2
        );
        Bound.AtMost(
            "seconds for the bank, at 1,200 a day",
            Seconds(
                Read([
                    Repository.Shared("data/bank-calls/1999-02.csv"),
                    Repository.Shared("data/bank-calls/1999-03.csv"),
                ])[0]
            ),
            2
        );
        var largest = Read(
                [Repository.Shared("data/airport-checkpoints/hourly.csv")],
                ("handle_time", "20s"),
                ("target", "80/5m")
            )
            .MaxBy(site => site.History.Days.Sum(day => day.Total()))!;
        Bound.AtMost($"seconds for {largest.Name}", Seconds(largest), 20);
        return Task.CompletedTask;
    }

    public static List<SiteTask> Read(string[] paths, params (string Key, string Value)[] flags) =>
        SiteTasks.Read(InputFile.Find(paths), new HistoryReader(new PlanSettings(null, flags.ToDictionary())));

    private static double Seconds(SiteTask site) => Measured.BestSeconds(2, () =>
        {
            SitePlanner.Plan(site, new ThisThread(), default).GetAwaiter().GetResult();
        });
}
