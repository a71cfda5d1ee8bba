using Carryover.Core;
using Carryover.Input.Experiments;
using Carryover.Output;
using Carryover.Output.Experiments;
using Carryover.Planning.Experiments;

namespace Carryover.Benchmarks;

/// <summary>
/// The 1993 study as a whole process: against the first release, against the same runs in a bare parallel loop, and at
/// ten times the size.
/// </summary>
internal static class StudyBenchmark
{
    public const string BareLoopArgument = "--bare-study-loop";

    public static async Task Run()
    {
        var first = await Release.Of();
        var current = await Release.Current();
        using var scratch = new Scratch();
        double[] seconds = await Measured.MedianSeconds(
            rounds: 3,
            () => Measured.Run(scratch, first.Program, "experiment", "--out", "before"),
            () => Measured.Run(scratch, current.Program, "experiment"),
            () => Measured.Run(scratch, Environment.ProcessPath!, BareLoopArgument)
        );
        double job = seconds[1];
        Console.WriteLine($"{seconds[0]:0.0} s at {Release.First}, {job:0.0} s now, {seconds[2]:0.0} s in a bare loop");
        Bound.AtLeast("times as fast", seconds[0] / job, 2);
        Bound.AtMost("files that differ from the bare loop's", scratch.FilesThatDiffer("out", "bare"), 0);
        Bound.AtMost("times as long as the bare loop", job / seconds[2], 1.5);

        // Ten times the cells, not the replicates, so that the coordinator and the store have ten times the work too.
        var limits =
            from minutes in (double[])[0.5, 2, 8]
            from step in Enumerable.Range(0, 10)
            select minutes * (1 + (step / 100.0));
        await File.WriteAllTextAsync(
            scratch.At("large.yaml"),
            $"factors: {{wait_limit_minutes: [{string.Join(", ", limits)}]}}"
        );
        var large = await Measured.Run(scratch, current.Program, "experiment", "large.yaml");
        Bound.AtMost($"times as long at ten times the size ({large.Seconds:0.0} s)", large.Seconds / job, 11);
        Bound.AtMost("peak MB at ten times the size", large.PeakMegabytes, 2000);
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
