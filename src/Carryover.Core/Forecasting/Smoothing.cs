namespace Carryover.Core.Forecasting;

internal static class Smoothing
{
    /// <summary>
    /// Lets neighbouring bins share, keeping the total. Nothing flows across an opening or a closing.
    /// </summary>
    public static double[] Diffuse(double[] values, bool[] open, int passes)
    {
        for (; passes > 0; passes--)
        {
            double[] next = [.. values];
            for (int bin = 1; bin < values.Length; bin++)
            {
                double flow = open[bin - 1] && open[bin] ? (values[bin - 1] - values[bin]) / 6 : 0;
                (next[bin - 1], next[bin]) = (next[bin - 1] - flow, next[bin] + flow);
            }

            values = next;
        }

        return values;
    }

    /// <summary>Each bin's mean, drawn towards a prior as if that had been seen in so many customers more.</summary>
    public static double[] Shrink(double[] totals, double[] counts, Func<int, double> prior, double weight) =>
        [
            .. totals.Select(
                (total, bin) =>
                    counts[bin] + weight > 0 ? (total + (weight * prior(bin))) / (counts[bin] + weight) : prior(bin)
            ),
        ];
}
