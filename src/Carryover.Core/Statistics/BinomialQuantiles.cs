using System.Numerics;
using System.Runtime.CompilerServices;

namespace Carryover.Core.Statistics;

/// <summary>The quantiles of binomial counts with one chance, by tables that are made when first needed.</summary>
internal sealed class BinomialQuantiles(double chance)
{
    // Counts further than this from the mean, in standard deviations and a few more, have no chance worth keeping.
    private const int Reach = 8;

    private readonly Dictionary<int, Table> _tables = [];

    public Table Of(int trials)
    {
        if (!_tables.TryGetValue(trials, out var table))
        {
            _tables[trials] = table = Make(trials);
        }

        return table;
    }

    /// <summary>Outwards from the likeliest count, since the chance of none underflows at a few thousand.</summary>
    private Table Make(int trials)
    {
        int mode = Math.Min(trials, (int)((trials + 1) * chance));
        int reach = Reach + (int)(Reach * Math.Sqrt(trials * chance * (1 - chance)));
        int least = Math.Max(0, mode - reach);
        int most = Math.Min(trials, mode + reach);
        double odds = chance / (1 - chance);
        var weights = new double[most - least + 1];
        weights[mode - least] = 1;
        for (int count = mode; count < most; count++)
        {
            weights[count + 1 - least] = weights[count - least] * odds * (trials - count) / (count + 1);
        }

        for (int count = mode; count > least; count--)
        {
            weights[count - 1 - least] = weights[count - least] * count / (trials - count + 1) / odds;
        }

        double total = weights.Sum();
        double below = 0;
        return new(least, Array.ConvertAll(weights, weight => below += weight / total));
    }

    /// <param name="Least">The first count in the table.</param>
    /// <param name="AtMost">The chance of each count or fewer.</param>
    internal readonly record struct Table(int Least, double[] AtMost)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<int> At(Vector<float> shares)
        {
            var counts = new Vector<int>(Least);
            foreach (double chance in AtMost.AsSpan(..^1))
            {
                var isAbove = Vector.GreaterThan(shares, new Vector<float>((float)chance));
                if (isAbove == Vector<int>.Zero)
                {
                    break;
                }

                counts -= isAbove;
            }

            return counts;
        }
    }
}
