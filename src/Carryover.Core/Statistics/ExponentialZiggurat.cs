using System.Runtime.CompilerServices;

namespace Carryover.Core.Statistics;

/// <summary>Marsaglia and Tsang's ziggurat: 98 draws in 100 cost a multiplication instead of a logarithm.</summary>
internal static class ExponentialZiggurat
{
    private const int Layers = 256;
    private const double TailStart = 7.69711747013104972;

    private static readonly double[] Widths = BuildWidths();
    private static readonly double[] Heights = Array.ConvertAll(Widths, width => Math.Exp(-width));

    /// <summary>
    /// Takes exactly one word of the caller's stream, so that the n-th draw is always the same customer's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double From(ulong bits)
    {
        int layer = (byte)bits;
        double x = RandomStream.ToUniform(bits) * Widths[layer];
        return x < Widths[layer + 1] ? x : FromEdge(bits, layer, x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double FromEdge(ulong bits, int layer, double x)
    {
        var more = new StreamKey(bits);
        if (layer == 0)
        {
            return TailStart + From(more.Then(0).Value);
        }

        double height =
            Heights[layer] + (RandomStream.ToUniform(more.Then(1).Value) * (Heights[layer + 1] - Heights[layer]));
        return height < Math.Exp(-x) ? x : From(more.Then(0).Value);
    }

    private static double[] BuildWidths()
    {
        double area = (TailStart + 1) * Math.Exp(-TailStart);
        var widths = new double[Layers + 1];
        widths[0] = TailStart + 1;
        widths[1] = TailStart;
        for (int layer = 2; layer < Layers; layer++)
        {
            widths[layer] = -Math.Log(Math.Exp(-widths[layer - 1]) + (area / widths[layer - 1]));
        }

        return widths;
    }
}
