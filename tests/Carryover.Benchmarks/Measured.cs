using System.ComponentModel;
using System.Diagnostics;

namespace Carryover.Benchmarks;

/// <summary>A whole process, from start to exit.</summary>
internal sealed record Measured(double Seconds, double PeakMegabytes, string Output)
{
    public static string Carryover { get; } = Path.Combine(AppContext.BaseDirectory, "carryover");

    /// <summary>On all its threads, as last seen a tenth of a second before it ended.</summary>
    public double CpuSeconds { get; init; }

    public static async Task<Measured> Run(Scratch scratch, string program, params string[] arguments)
    {
        var info = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = scratch.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        info.Environment["CARRYOVER_HOME"] = scratch.At($"home-{Guid.NewGuid():N}");
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(info)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        var exit = process.WaitForExitAsync();
        long peak = 0;
        double cpuSeconds = 0;
        while (await Task.WhenAny(exit, Task.Delay(100)) != exit)
        {
            var used = UsedBy(process);
            peak = Math.Max(peak, used.PeakBytes);
            cpuSeconds = Math.Max(cpuSeconds, used.CpuSeconds);
        }

        return process.ExitCode == 0
            ? new(clock.Elapsed.TotalSeconds, peak / 1e6, await output) { CpuSeconds = cpuSeconds }
            : throw new InvalidOperationException($"{program} ended with {process.ExitCode}: {await error}");
    }

    /// <summary>Of some runs that take turns, so that a slow spell of the machine meets them all.</summary>
    public static async Task<double[]> MedianSeconds(int rounds, params Func<Task<Measured>>[] runs)
    {
        var seconds = Array.ConvertAll(runs, _ => new List<double>());
        for (int round = 0; round < rounds; round++)
        {
            foreach (var (run, times) in runs.Zip(seconds))
            {
                times.Add((await run()).Seconds);
            }
        }

        return Array.ConvertAll(seconds, times => times.Order().ElementAt(rounds / 2));
    }

    /// <summary>The shortest of several timings, which is the one least disturbed.</summary>
    public static double BestSeconds(int runs, Action work) =>
        Enumerable
            .Range(0, runs)
            .Min(_ =>
            {
                long start = Stopwatch.GetTimestamp();
                work();
                return Stopwatch.GetElapsedTime(start).TotalSeconds;
            });

    private static (long PeakBytes, double CpuSeconds) UsedBy(Process process)
    {
        try
        {
            process.Refresh();
            return (process.PeakWorkingSet64, process.TotalProcessorTime.TotalSeconds);
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            // It has just ended; the figures of the last look stand.
            return (0, 0);
        }
    }
}

internal sealed class Scratch : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("carryover-benchmark-").FullName;

    public string At(string name) => Path.Combine(Root, name);

    public int FilesThatDiffer(string folder, string other) =>
        Directory
            .GetFiles(At(folder))
            .Count(file =>
                !File.ReadAllBytes(file)
                    .AsSpan()
                    .SequenceEqual(File.ReadAllBytes(Path.Combine(At(other), Path.GetFileName(file))))
            );

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
