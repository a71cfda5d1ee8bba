using System.Diagnostics;
using Carryover.Tests.Support;
using MathNet.Numerics.Distributions;

namespace Carryover.Benchmarks;

/// <summary>A week's plan for a large chain, from eight weeks of quarter-hour counts.</summary>
internal static class ChainBenchmark
{
    private const int LargeChain = 1000;

    public static async Task Run()
    {
        var hundred = await Plan(100);
        var thousand = await Plan(LargeChain);
        Bound.AtMost("seconds for 1,000 sites", thousand.Seconds, 120);
        Bound.AtMost("peak MB for 1,000 sites", thousand.PeakMegabytes, 1500);
        Bound.AtMost("times as long as for 100 sites", thousand.Seconds / hundred.Seconds, 11);
    }

    /// <summary>
    /// Sites of 200 to 3,000 customers a day; one in five is open round the clock, the others for 10 to 16 hours.
    /// </summary>
    public static void WriteHistory(string path, int sites, int weeks = 8)
    {
        using var file = new StreamWriter(path);
        file.WriteLine("site,timestamp,arrivals,handle_seconds");
        for (int site = 0; site < sites; site++)
        {
            var random = new Random(site);
            var (opens, closes) = site % 5 == 0 ? (0, 96) : (4 * random.Next(6, 10), 4 * random.Next(19, 23));
            double perPeriod = random.Next(200, 3000) / (double)(closes - opens);
            double handle = random.Next(90, 420);
            for (int day = 0; day < weeks * 7; day++)
            {
                double volume = perPeriod * (0.85 + (0.3 * random.NextDouble()));
                for (int period = opens; period < closes; period++)
                {
                    int arrivals = Poisson.Sample(
                        random,
                        volume * (1 - (0.6 * Math.Cos(2 * Math.PI * (period - opens) / (closes - opens))))
                    );
                    file.WriteLine(
                        $"Site {site:0000},"
                            + $"{new DateTime(2026, 11, 2).AddDays(day).AddMinutes(15 * period):yyyy-MM-dd HH:mm},"
                            + $"{arrivals},{handle * (0.8 + (0.4 * random.NextDouble())):0}"
                    );
                }
            }
        }
    }

    private static async Task<Measured> Plan(int sites)
    {
        using var scratch = new Scratch();
        WriteHistory(scratch.At("history.csv"), sites);
        var run = await Measured.Run(scratch, Measured.Carryover, "plan", "history.csv", "--method", "effective");
        Console.WriteLine($"{sites} sites: {run.Seconds:0.0} s, {run.PeakMegabytes:0} MB");
        if (sites == LargeChain)
        {
            GatewayShare.Measure(scratch, sites);
        }

        await using var chromium = await Chromium.Start();
        var page = await chromium.NewPage();
        var clock = Stopwatch.StartNew();
        await page.GotoAsync(new Uri(scratch.At("out/report.html")).AbsoluteUri);
        await page.ScreenshotAsync();
        Bound.AtMost("seconds to open and draw the report", clock.Elapsed.TotalSeconds, 3);
        Bound.AtMost("MB of report", new FileInfo(scratch.At("out/report.html")).Length / 1e6, 20);
        return run;
    }
}
