namespace Carryover.Core.Forecasting;

/// <summary>
/// Counts of handle times in bins of a sixth of an octave, which keep their shape whatever the number of customers.
/// </summary>
internal static class HandleHistogram
{
    public const int Bins = 100;

    private const int PerOctave = 6;

    public static int BinOf(double seconds) => Math.Clamp((int)(Math.Log2(seconds) * PerOctave), 0, Bins - 1);

    public static double SecondsOf(int bin) => Math.Pow(2, (bin + 0.5) / PerOctave);

    public static float[] Sum(IEnumerable<HistoryDay> days) =>
        days.Select(day => day.HandleCounts)
            .OfType<float[]>()
            .Aggregate(new float[Bins], (sums, counts) => [.. sums.Zip(counts, (a, b) => a + b)]);

    /// <summary>The coefficient of variation.</summary>
    public static double Variation(float[] counts)
    {
        double Moment(int power) => counts.Select((count, bin) => count * Math.Pow(SecondsOf(bin), power)).Sum();
        return Math.Sqrt(Math.Max(0, (Moment(2) * Moment(0) / Math.Pow(Moment(1), 2)) - 1));
    }
}
