using System.Reflection;
using System.Runtime.Loader;
using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Core.Time;

namespace Carryover.Benchmarks;

/// <summary>
/// Drawing and simulating a customer through the library, against the first release's in the same process.
/// </summary>
internal static class CustomerBenchmark
{
    private const int Periods = 7 * 96;
    private const int Replicates = 96;
    private const double HandleSeconds = 180;

    public static async Task Run()
    {
        var first = new FolderContext((await Release.Of()).Assemblies).LoadFromAssemblyName(new("Carryover.Core"));
        List<double> ratios = [];
        foreach (int staff in (int[])[4, 12, 24, 48, 200])
        {
            double before = Nanoseconds(first, staff);
            double now = Nanoseconds(typeof(QueueSimulator).Assembly, staff);
            Console.WriteLine($"{staff} staff: {before:0.0} ns at {Release.First}, {now:0.0} ns now");
            ratios.Add(before / now);
        }

        Bound.AtLeast("times as fast, by the geometric mean", Math.Exp(ratios.Average(Math.Log)), 3);
    }

    /// <summary>A week round the clock at 85% load.</summary>
    private static double Nanoseconds(Assembly core, int staff)
    {
        double arrivals = 0.85 * staff * 900 / HandleSeconds;
        object timeline = New<Timeline>(new DateOnly(2027, 1, 4), 7, 15, null);
        object forecast = New<Forecast>(timeline, Each(true), Each(arrivals), Each(HandleSeconds));
        var simulate = core.GetType(typeof(QueueSimulator).FullName!)!.GetMethod(nameof(QueueSimulator.Simulate))!;
        object[] arguments = [forecast, Each(staff), 20.0, 1L, Replicates];

        // Enough runs for the runtime to have optimised either one.
        double seconds = Measured.BestSeconds(Math.Max(10, 1200 / staff), () => simulate.Invoke(null, arguments));
        return seconds * 1e9 / (arrivals * Periods * Replicates);

        object New<T>(params object?[] values) => Activator.CreateInstance(core.GetType(typeof(T).FullName!)!, values)!;
    }

    private static T[] Each<T>(T value) => [.. Enumerable.Repeat(value, Periods)];

    private sealed class FolderContext(string folder) : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName name)
        {
            string path = Path.Combine(folder, $"{name.Name}.dll");
            return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
        }
    }
}
