using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Core.Time;

namespace Carryover.Benchmarks;

/// <summary>
/// The kernel, counting everything, against the leanest PriorityQueue simulator, which counts only the service level.
/// Both get the same customers, drawn beforehand, at 85% load with staffing that changes every period.
/// </summary>
internal static class KernelBenchmark
{
    private const int PeriodMs = 900_000;
    private const int WaitLimitMs = 20_000;
    private const int Lanes = CustomerBatch.FullWidth;

    public static async Task Run()
    {
        Console.WriteLine(
            $"Vectors of {(Vector512.IsHardwareAccelerated ? 512 : Vector<int>.Count * 32)} bits\n"
                + "staff  kernel ns  PriorityQueue ns  ratio"
        );
        double[] ratios = [.. ((int[])[4, 12, 24, 48, 200]).Select(Compare)];
        Bound.AtLeast("geometric mean of the ratios", Math.Exp(ratios.Average(Math.Log)), 8);
        Bound.AtMost(
            "extra bytes allocated for ten times the customers",
            Allocated(handleSeconds: 18) - Allocated(handleSeconds: 180),
            0
        );
        if (Vector512.IsHardwareAccelerated)
        {
            var again = new ProcessStartInfo(Environment.ProcessPath!, "kernel");
            again.Environment["DOTNET_EnableAVX512"] = "0";
            using var process = Process.Start(again)!;
            await process.WaitForExitAsync();
            Bound.AtMost("exit code without AVX-512", process.ExitCode, 0);
        }
    }

    private static (List<CustomerBatch> Customers, StaffLevels StaffLevels, LaneCounts Counts) SetUp(
        int meanStaff,
        double handleSeconds
    )
    {
        var timeline = new Timeline(new DateOnly(2027, 1, 4), 7, 15);
        var random = new Random(meanStaff);
        int swing = Math.Max(1, meanStaff / 8);
        int[] staff =
        [
            .. Enumerable
                .Range(0, timeline.Count)
                .Select(period =>
                    meanStaff + (period % 2 == 0 ? random.Next(1, swing + 1) : -random.Next(1, swing + 1))
                ),
        ];
        var forecast = new Forecast(
            timeline,
            Fill(true),
            Fill(0.85 * meanStaff * 900 / handleSeconds),
            Fill(handleSeconds)
        );
        return (
            [.. DrawnCustomers.Draw(Demand.Of(forecast), StreamKey.Of(1), 0, Lanes)],
            new StaffLevels(15, forecast.Open, staff, WaitLimitMs / 1000),
            new LaneCounts(timeline.Count, Lanes)
        );

        T[] Fill<T>(T value) => [.. Enumerable.Repeat(value, timeline.Count)];
    }

    private static double Compare(int meanStaff)
    {
        var (customers, levels, counts) = SetUp(meanStaff, handleSeconds: 180);
        var lanes = Enumerable.Range(0, Lanes).Select(lane => Unpack(customers, lane)).ToList();
        long inTime = 0;
        long total = lanes.Sum(lane => lane.Length);
        int runs = 2000 / meanStaff;
        double kernel = Measured.BestSeconds(runs, () => QueueKernel.Run(customers, levels, counts));
        double heap = Measured.BestSeconds(runs, () =>
            inTime = lanes.Sum(lane => WithPriorityQueue(lane, levels.Servers))
        );
        Console.WriteLine(
            $"{meanStaff}".PadLeft(5)
                + $"{kernel * 1e9 / total:0.00}".PadLeft(11)
                + $"{heap * 1e9 / total:0.0}".PadLeft(18)
                + $"{heap / kernel:0.0}".PadLeft(7)
        );
        return inTime == counts.InTime.Sum()
            ? heap / kernel
            : throw new InvalidOperationException("The simulators disagree.");
    }

    private static long Allocated(double handleSeconds)
    {
        var (customers, levels, counts) = SetUp(24, handleSeconds);
        long before = GC.GetAllocatedBytesForCurrentThread();
        QueueKernel.Run(customers, levels, counts);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static (int Arrival, int Service)[] Unpack(List<CustomerBatch> batches, int lane) =>
        [
            .. from batch in batches
            from period in Enumerable.Range(batch.FirstPeriod, batch.EndPeriod - batch.FirstPeriod)
            from row in Enumerable.Range(batch.RowsOf(period).From, batch.RowsOf(period).To - batch.RowsOf(period).From)
            let slot = (row * Lanes) + lane
            where batch.Arrival[slot] != CustomerBatch.Nobody
            select ((period * PeriodMs) + batch.Arrival[slot], batch.Service[slot]),
        ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int WithPriorityQueue((int Arrival, int Service)[] customers, int[] servers)
    {
        var inService = new PriorityQueue<byte, int>(256);
        int now = 0;
        int inTime = 0;
        foreach (var (arrival, service) in customers)
        {
            now = Math.Max(now, arrival);
            while (true)
            {
                int departure;
                while (inService.TryPeek(out _, out departure) && departure <= now)
                {
                    inService.Dequeue();
                }

                int period = now / PeriodMs;
                if (inService.Count < servers[Math.Min(period, servers.Length - 1)])
                {
                    break;
                }

                now = Math.Min(departure, (period + 1) * PeriodMs);
            }

            inService.Enqueue(0, now + service);
            inTime += now - arrival <= WaitLimitMs ? 1 : 0;
        }

        return inTime;
    }
}
