namespace Carryover.Core.Forecasting;

/// <summary>
/// Speed of service, in whole percent of that in the history. Whole numbers keep a simulation exact on every machine.
/// </summary>
internal static class Pace
{
    public const int Usual = 100;
    public const int Slowest = 10;
    public const int Fastest = 500;

    /// <summary>A rate of work is the site's pace times the person's.</summary>
    public const int UsualRate = Usual * Usual;

    /// <summary>The whole milliseconds that some work takes. A millisecond at a rate does that much of it.</summary>
    public static long TimeFor(long work, int rate) => (work + rate - 1) / rate;
}
