using Carryover.Core;
using Carryover.Input.Experiments;
using Carryover.Output;
using Carryover.Output.Experiments;
using Carryover.Planning.Experiments;

namespace Carryover.Benchmarks;

/// <summary>
/// The 1993 study as a whole process: against the same runs in a bare parallel loop, and at ten times the size.
/// </summary>
internal static class StudyBenchmark
{
    public const string BareLoopArgument = "--bare-study-loop";

    public static async Task Run()
    {
        using var scratch = new Scratch();
        List<Measured> jobs = [],
            loops = [];
        for (int round = 0; round < 3; round++)
        {
            jobs.Add(await Measured.Run(scratch, Measured.Carryover, "experiment"));
            loops.Add(await Measured.Run(scratch, Environment.ProcessPath!, BareLoopArgument));
        }

        double job = Median(jobs);
        double loop = Median(loops);
        Console.WriteLine($"job {job:0.0} s, bare loop {loop:0.0} s (medians of three)");
        Bound.AtMost("files that differ between the two", scratch.FilesThatDiffer("out", "bare"), 0);
        Bound.AtMost("seconds", job, 15);
        Bound.AtMost("peak MB", jobs.Max(run => run.PeakMegabytes), 1000);
        Bound.AtMost("times as long as the bare loop", job / loop, 1.5);

        // Ten times the cells, not the replicates, so that the coordinator and the store have ten times the work too.
        var limits =
            from minutes in (double[])[0.5, 2, 8]
            from step in Enumerable.Range(0, 10)
            select minutes * (1 + (step / 100.0));
        await File.WriteAllTextAsync(
            scratch.At("large.yaml"),
            $"factors: {{wait_limit_minutes: [{string.Join(", ", limits)}]}}"
        );
        var large = await Measured.Run(scratch, Measured.Carryover, "experiment", "large.yaml");
        Bound.AtMost($"times as long at ten times the size ({large.Seconds:0.0} s)", large.Seconds / job, 11);
        Bound.AtMost("peak MB at ten times the size", large.PeakMegabytes, 2000);

        static double Median(List<Measured> runs) => runs.Select(run => run.Seconds).Order().ElementAt(runs.Count / 2);
    }

    /// <summary>The same runs and the same files, with no silo and no store.</summary>
    public static async Task BareLoop()
    {
        var design = StudyReader.Read(null, new Dictionary<string, string>());
        var study = new Study(design.Study!, design.Grid());
        var units = new UnitOutcome<Run[]>[design.Units()];
        Parallel.For(
            0,
            units.Length,
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            unit =>
            {
                Run[][] replicates =
                [
                    .. Enumerable.Range(0, design.Replicates).Select(replicate => study.Compare(unit, replicate)),
                ];
                units[unit] = new(
                    unit,
                    [
                        .. Enumerable
                            .Range(0, design.CellsPerUnit())
                            .SelectMany(method => replicates.Select(runs => runs[method])),
                    ],
                    null
                );
            }
        );
        using var folder = new OutputFolder("bare");
        await ExperimentOutput.Write(design, units.ToAsyncEnumerable(), folder, new());
        folder.Commit();
    }
}
