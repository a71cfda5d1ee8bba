using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace Carryover.Core.Statistics;

/// <summary>A value with its 95% confidence interval.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">The interval's upper end.</param>
public readonly record struct Estimate(double Value, double Low, double High)
{
    private static readonly ConcurrentDictionary<int, double> StudentQuantiles = new();

    /// <summary>Student's interval from independent draws. One draw gives no interval, only the value.</summary>
    internal static Estimate Around(double value, double standardError, int draws)
    {
        double margin =
            draws < 2
                ? 0
                : standardError
                    * StudentQuantiles.GetOrAdd(draws - 1, freedom => StudentT.InvCDF(0, 1, freedom, 0.975));
        return new(value, value - margin, value + margin);
    }
}
