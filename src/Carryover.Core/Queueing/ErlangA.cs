using MathNet.Numerics;

namespace Carryover.Core.Queueing;

/// <summary>
/// Palm's queue, in which each waiting customer hangs up after an exponential patience. It is always stable.
/// </summary>
internal static class ErlangA
{
    /// <summary>Takes Erlang B for the same staff and load. A customer who hangs up is not served in time.</summary>
    public static QueueMeasures Measure(
        int staff,
        double load,
        double blocking,
        double handleSeconds,
        double patienceSeconds,
        double waitSeconds
    )
    {
        if (staff == 0)
        {
            return new(0, true, 1, 0, patienceSeconds, 0) { Abandoned = 1 };
        }

        // Capacity and arrivals, each within one mean patience.
        double x = staff * patienceSeconds / handleSeconds;
        double y = load * patienceSeconds / handleSeconds;
        double logSum = LogSeries(x, y);
        double inverse = Math.Exp(-logSum);
        double waits = blocking == 0 ? 0 : blocking / (blocking + ((1 - blocking) * inverse));

        // The share of those who wait who are served, (1 - 1/A) x / y, in a form that keeps its digits when few hang
        // up.
        double logNext = LogSeries(x + 1, y);
        double servedAfterWaiting = Math.Min(1, x / (x + 1) * Math.Exp(logNext - logSum));
        double decay = waitSeconds / patienceSeconds;
        double remaining = y * Math.Exp(-decay);
        double late = Math.Exp(y - remaining - ((x + 1) * decay) + LogSeries(x + 1, remaining) - logNext);
        double abandoned = waits * (1 - servedAfterWaiting);
        return new(
            staff,
            true,
            waits,
            1 - abandoned - (waits * servedAfterWaiting * late),
            abandoned * patienceSeconds,
            load * (1 - abandoned) / staff
        )
        {
            Abandoned = abandoned,
        };
    }

    /// <summary>The logarithm of A = 1 + y/(x+1) + y²/((x+1)(x+2)) + ...</summary>
    private static double LogSeries(double x, double y)
    {
        if (y > x + (10 * Math.Sqrt(x)) + 40)
        {
            // The sum would overflow, and here the incomplete gamma function behind it is complete to double precision.
            return y + SpecialFunctions.GammaLn(x + 1) - (x * Math.Log(y));
        }

        double sum = 1;
        for (double term = 1, k = 1; term > sum * 1e-16; k++)
        {
            sum += term *= y / (x + k);
        }

        return Math.Log(sum);
    }
}
