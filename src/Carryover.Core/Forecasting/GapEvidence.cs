using MathNet.Numerics.Distributions;

namespace Carryover.Core.Forecasting;

/// <summary>
/// Whether a gap in one weekday's arrivals is more than chance, judged on that weekday and on all days together.
/// </summary>
/// <param name="own">The latest days of the weekday.</param>
/// <param name="all">The days of every weekday over the same weeks.</param>
/// <param name="bins">How many a day has.</param>
internal sealed class GapEvidence(HistoryDay[] own, HistoryDay[] all, int bins)
{
    // A chain's week has some hundred thousand places where a gap could fall by chance.
    private const double ChanceOfAFalseClosure = 1e-6;

    // A gap is compared with the eighth of a day on either side.
    private const int SidesInADay = 8;

    private readonly double[] _own = Totals(own, bins);
    private readonly double[] _all = Totals(all, bins);

    /// <summary>A gap without the bins at its ends that are busy on other days and not empty on this one.</summary>
    public (int From, int To) Trimmed(int from, int to)
    {
        double busy = RateBeside(_all, from, to) / 2;
        bool IsTrading(int bin) => _own[bin % bins] > 0 && _all[bin % bins] >= busy;
        while (from < to && IsTrading(from))
        {
            from++;
        }

        while (from < to && IsTrading(to - 1))
        {
            to--;
        }

        return (from, to);
    }

    /// <summary>
    /// False too where the history has no figures at all for it, as exports have none for closed hours.
    /// </summary>
    public bool MayBeChance(int from, int to)
    {
        bool hasFigures = own.Any(day => Enumerable.Range(from, to - from).Any(bin => day.Arrivals[bin % bins] >= 0));
        return hasFigures && !IsEmptierThanChance(_own, from, to) && !IsEmptierThanChance(_all, from, to);
    }

    private static double[] Totals(HistoryDay[] days, int bins) =>
        [
            .. Enumerable
                .Range(0, bins)
                .Select(bin => days.Sum(day => day.Arrivals[bin] > 0 ? (double)day.Arrivals[bin] : 0)),
        ];

    private int Side => Math.Max(1, bins / SidesInADay);

    private double Sum(double[] totals, int from, int count) =>
        Enumerable.Range(from + bins, count).Sum(bin => totals[bin % bins]);

    private double RateBeside(double[] totals, int from, int to) =>
        (Sum(totals, from - Side, Side) + Sum(totals, to, Side)) / (2 * Side);

    /// <summary>
    /// At an even rate, each customer of the gap and its sides falls in the gap by its share of the time.
    /// </summary>
    private bool IsEmptierThanChance(double[] totals, int from, int to)
    {
        int length = to - from;
        double inside = Sum(totals, from, length);
        double rateBeside = RateBeside(totals, from, to);
        double outside = rateBeside * 2 * Side;
        double shareOutside = 2.0 * Side / (length + (2 * Side));
        return inside / length < rateBeside / 2 && Beta.CDF(outside, inside + 1, shareOutside) < ChanceOfAFalseClosure;
    }
}
