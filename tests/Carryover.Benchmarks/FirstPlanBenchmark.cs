using MathNet.Numerics.Statistics;

namespace Carryover.Benchmarks;

/// <summary>What a new user waits for: the sample's plan from the installed tool, with no store yet.</summary>
internal static class FirstPlanBenchmark
{
    private const int Runs = 7;

    public static async Task Run()
    {
        var first = await Release.Of();
        var current = await Release.Current();
        using var scratch = new Scratch();

        // The first release cannot read every later setting, so both plan its sample.
        await Measured.Run(scratch, first.Program, "init", "sample");
        List<double> before = [];
        List<double> now = [];
        for (int run = 0; run < Runs; run++)
        {
            before.Add(await Seconds(first, $"before-{run}"));
            now.Add(await Seconds(current, $"now-{run}"));
        }

        Console.WriteLine($"median of {Runs}: {before.Median():0.00} s at {Release.First}, {now.Median():0.00} s now");
        Bound.AtMost($"of the time at {Release.First}", now.Median() / before.Median(), 0.5);

        async Task<double> Seconds(Release release, string folder)
        {
            string[] arguments = ["plan", "--config", "sample/plan.yaml", "--out", folder];
            return (await Measured.Run(scratch, release.Program, arguments)).Seconds;
        }
    }
}
