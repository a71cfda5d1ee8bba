using Carryover.Core.Simulation;
using Carryover.Input;
using Carryover.Input.History;
using Carryover.Input.Settings;
using Carryover.Planning.Sites;

namespace Carryover.Benchmarks;

/// <summary>Verified plans by the installed tool, as whole processes.</summary>
internal static class VerifiedBenchmark
{
    private const int Rounds = 3;

    private const string ShiftsWithBreaks = """
        defaults:
          shifts:
            - {name: full, length: 8h30m, every: 30m, breaks: [{length: 30m, after: 3h-5h}]}
            - {name: part, length: 4h, every: 30m}
        """;

    /// <summary>Against the first release, with its default floor and with today's.</summary>
    public static async Task Sites()
    {
        var first = await Release.Of();
        var current = await Release.Current();
        using var scratch = new Scratch();
        ChainBenchmark.WriteHistory(scratch.At("history.csv"), sites: 24);
        foreach (string floor in (string[])["40%", "60%"])
        {
            string[] plan = ["plan", "history.csv", "--period-floor", floor, "--out"];
            double[] seconds = await Measured.MedianSeconds(
                Rounds,
                () => Measured.Run(scratch, first.Program, [.. plan, "before"]),
                () => Measured.Run(scratch, current.Program, [.. plan, "now"])
            );
            Console.WriteLine($"floor {floor}: {seconds[0]:0.0} s at {Release.First}, {seconds[1]:0.0} s now");
            var now = Verified(scratch.At("now"));
            Bound.AtLeast("times as fast", seconds[0] / seconds[1], 2.5);
            Bound.AtMost(
                "times the hours",
                now.Sum(site => site.Hours) / Verified(scratch.At("before")).Sum(site => site.Hours),
                1.02
            );
            Bound.AtLeast("sites that are ok", now.Count(site => site.IsOk), 24);
        }
    }

    public static async Task Thousand()
    {
        var current = await Release.Current();
        using var scratch = new Scratch();
        ChainBenchmark.WriteHistory(scratch.At("history.csv"), sites: 1000);
        var run = await Measured.Run(scratch, current.Program, "plan", "history.csv");
        Console.WriteLine(
            $"{run.PeakMegabytes:0} MB; {Verified(scratch.At("out")).Count(site => site.IsOk)} sites are ok"
        );
        Bound.AtMost($"seconds for 1,000 sites on {Environment.ProcessorCount} cores", run.Seconds, 300);
    }

    /// <summary>One site that never closes. Without the start of a process, ten times the days show in full.</summary>
    public static async Task Horizon()
    {
        var current = await Release.Current();
        using var scratch = new Scratch();
        ChainBenchmark.WriteHistory(scratch.At("history.csv"), sites: 1);
        foreach (
            var (name, settings) in new[]
            {
                ("default shifts", "defaults: {}"),
                ("shifts with breaks", ShiftsWithBreaks),
            }
        )
        {
            await File.WriteAllTextAsync(scratch.At("plan.yaml"), settings);
            string[] plan = ["plan", "history.csv", "--config", "plan.yaml", "--days"];
            double[] seconds = await Measured.MedianSeconds(
                Rounds,
                () => Measured.Run(scratch, current.Program, [.. plan, "7"]),
                () => Measured.Run(scratch, current.Program, [.. plan, "70"])
            );
            Console.WriteLine($"{name}: {seconds[0]:0.0} s for 7 days, {seconds[1]:0.0} s for 70");
            Bound.AtMost("times as long", seconds[1] / seconds[0], 11);
            Bound.AtLeast("plans of 70 days that are ok", Verified(scratch.At("out")).Count(site => site.IsOk), 1);
            double week = SecondsOnOneThread(scratch, days: 7, runs: 4);
            Console.WriteLine(
                $"the site's own work: {week:0.00} s, "
                    + $"and {SecondsOnOneThread(scratch, days: 70, runs: 2) / week:0.0} times that"
            );
        }
    }

    public static List<SiteTask> Read(string[] paths, params (string Key, string Value)[] flags) =>
        SiteTasks.Read(InputFile.Find(paths), new HistoryReader(new PlanSettings(null, flags.ToDictionary())));

    private static double SecondsOnOneThread(Scratch scratch, int days, int runs)
    {
        var settings = new PlanSettings(
            InputFile.At(scratch.At("plan.yaml")),
            new Dictionary<string, string> { ["days"] = $"{days}" }
        );
        var site = SiteTasks.Read(InputFile.Find([scratch.At("history.csv")]), new HistoryReader(settings))[0];
        return Measured.BestSeconds(runs, () =>
            SitePlanner.Plan(site, new ThisThread(), default).GetAwaiter().GetResult()
        );
    }

    private static List<(double Hours, bool IsOk)> Verified(string folder)
    {
        // No field up to the status holds a comma here.
        string[][] rows = [.. File.ReadLines(Path.Combine(folder, "summary.csv")).Select(line => line.Split(','))];
        int hours = Array.IndexOf(rows[0], "scheduled_hours");
        int status = Array.IndexOf(rows[0], "status");
        return
        [
            .. rows.Where(row => row[1] == "verified").Select(row => (double.Parse(row[hours]), row[status] == "ok")),
        ];
    }
}
