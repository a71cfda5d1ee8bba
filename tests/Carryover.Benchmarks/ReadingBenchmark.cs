using Carryover.Input;
using Carryover.Input.History;
using Carryover.Input.Settings;

namespace Carryover.Benchmarks;

/// <summary>
/// Rows a second from clean CSV on one thread, and the memory of a forecast as a log grows tenfold over the same sites
/// and weeks.
/// </summary>
internal static class ReadingBenchmark
{
    private const int Rows = 2_000_000;

    public static async Task Run()
    {
        using var scratch = new Scratch();
        ChainBenchmark.WriteHistory(scratch.At("counts.csv"), sites: 500);
        WriteLog(scratch.At("log.csv"), Rows);
        foreach (string path in (string[])[scratch.At("counts.csv"), scratch.At("log.csv")])
        {
            double seconds = Measured.BestSeconds(3, () =>
                new HistoryReader(new PlanSettings(null, new Dictionary<string, string>())).Read([InputFile.At(path)])
            );
            Bound.AtLeast(
                $"million rows a second from {Path.GetFileName(path)}",
                File.ReadLines(path).Count() / seconds / 1e6,
                2
            );
        }

        WriteLog(scratch.At("tenfold.csv"), 10 * Rows);
        var usual = await Measured.Run(scratch, Measured.Carryover, "forecast", "log.csv");
        var tenfold = await Measured.Run(scratch, Measured.Carryover, "forecast", "tenfold.csv");
        Bound.AtMost(
            $"times the memory at ten times the rows ({usual.PeakMegabytes:0} MB, then {tenfold.PeakMegabytes:0} MB)",
            tenfold.PeakMegabytes / usual.PeakMegabytes,
            1.25
        );
    }

    /// <summary>Twenty sites, interleaved, over eight weeks.</summary>
    private static void WriteLog(string path, int rows)
    {
        var random = new Random(1);
        using var file = new StreamWriter(path);
        file.WriteLine("site,timestamp,wait_seconds,handle_seconds,outcome");
        for (int row = 0; row < rows; row++)
        {
            file.WriteLine(
                $"Site {random.Next(20)},{new DateTime(2026, 11, 2).AddDays(56.0 * row / rows):s},{random.Next(60)},"
                    + $"{(random.Next(10) == 0 ? ",abandoned" : $"{random.Next(1, 600)},answered")}"
            );
        }
    }
}
