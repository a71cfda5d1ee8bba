using System.Globalization;
using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Core.Time;

namespace Carryover.Benchmarks;

/// <summary>One queue in our simulator and in SimPy, each on one core and each drawing its own customers.</summary>
internal static class SimPyBenchmark
{
    private const int Staff = 14;
    private const int ArrivalsPerQuarterHour = 50;
    private const int HandleSeconds = 180;
    private const int WaitLimitSeconds = 20;
    private const int Days = 7;

    public static async Task Run()
    {
        var timeline = new Timeline(new DateOnly(2027, 1, 4), Days, 15);
        var forecast = new Forecast(
            timeline,
            Fill(true),
            Fill<double>(ArrivalsPerQuarterHour),
            Fill<double>(HandleSeconds)
        );
        ServiceReport report = null!;
        double seconds = Measured.BestSeconds(5, () =>
            report = QueueSimulator.Simulate(forecast, Fill(Staff), WaitLimitSeconds, replicates: 320)
        );
        double ourNs = seconds * 1e9 / (report.Total.Arrivals * report.Replicates);

        // Debian's python3-simpy3 installs for the system's Python.
        using var scratch = new Scratch();
        var run = await Measured.Run(
            scratch,
            "/usr/bin/python3",
            Path.Combine(AppContext.BaseDirectory, "queue_in_simpy.py"),
            $"{Staff}",
            $"{ArrivalsPerQuarterHour / 900.0}",
            $"{HandleSeconds}",
            $"{WaitLimitSeconds}",
            $"{Days * 86_400}",
            "30"
        );
        double[] figures = Array.ConvertAll(run.Output.Split(' '), figure =>
            double.Parse(figure, CultureInfo.InvariantCulture)
        );
        double theirNs = figures[0];
        double theirLevel = figures[1];
        double theirError = figures[2];
        var ours = report.Total.ServiceLevel;
        Console.WriteLine(
            $"ours {ourNs:0.0} ns a customer, service {ours.Value:0.0000}; SimPy {theirNs:N0} ns, "
                + $"service {theirLevel:0.0000}"
        );
        Bound.AtMost(
            "standard errors between the service levels",
            Math.Abs(ours.Value - theirLevel) / double.Hypot(theirError, (ours.High - ours.Value) / 1.97),
            3
        );
        Bound.AtLeast("times as fast", theirNs / ourNs, 500);

        T[] Fill<T>(T value) => [.. Enumerable.Repeat(value, timeline.Count)];
    }
}
