namespace Carryover.Core.Statistics;

/// <summary>
/// Sums over independent replicates, for a share such as customers served in time out of all. Customers of one day
/// wait together, so the error is taken between replicates, not between customers.
/// </summary>
internal record struct ShareSums(double Part, double Whole, double PartSquares, double WholeSquares, double Products)
{
    public void Add(double part, double whole) =>
        this += new ShareSums(part, whole, part * part, whole * whole, part * whole);

    public static ShareSums operator +(ShareSums a, ShareSums b) =>
        new(
            a.Part + b.Part,
            a.Whole + b.Whole,
            a.PartSquares + b.PartSquares,
            a.WholeSquares + b.WholeSquares,
            a.Products + b.Products
        );

    /// <summary>The ratio estimate. Where nobody came, nobody waited: the share is 1.</summary>
    public readonly double Share() => Whole == 0 ? 1 : Part / Whole;

    /// <summary>The standard error of the part, given the whole, for many replicates.</summary>
    public readonly double PartError()
    {
        double share = Share();
        return Math.Sqrt(Math.Max(0, PartSquares - (2 * share * Products) + (share * share * WholeSquares)));
    }

    public readonly Estimate Estimate(int replicates)
    {
        var (value, low, high) = Statistics.Estimate.Around(
            Share(),
            Whole == 0 || replicates < 2 ? 0 : PartError() * Math.Sqrt(replicates / (replicates - 1.0)) / Whole,
            replicates
        );
        return new(value, Math.Max(0, low), Math.Min(1, high));
    }
}
