namespace Carryover.Planning.Rosters.Lines;

/// <summary>
/// Something that adds up over the horizon, such as nights or weekends, and what each total costs. Where the tables of
/// cost to come cannot count it, a toll on each unit stands in for that cost.
/// </summary>
/// <param name="costOf">Infinite for a total that breaks a rule.</param>
/// <param name="most">The largest total that is allowed.</param>
/// <param name="unit">Totals are multiples of it.</param>
internal sealed class Quota(Func<int, double> costOf, int most, int unit = 1)
{
    // The toll's stride grows while it moves one way, and shrinks when it has gone too far.
    private const double Growth = 1.5;
    private const double Shrinking = 0.5;
    private const double ShortestStride = 0.002;

    private readonly double[] _costs =
    [
        .. Enumerable.Range(0, (most / unit) + 1).Select(total => costOf(total * unit)),
    ];
    private double _stride;
    private int _direction;

    public int Most => most;

    public bool HasToll { get; set; }

    public double Toll { get; private set; }

    public double CostOf(int total) => total > most ? double.PositiveInfinity : _costs[total / unit];

    /// <summary>The least that a total can cost beyond its tolls, and the range of totals that do.</summary>
    public (double Cost, int From, int To) Cheapest()
    {
        (double Cost, int From, int To) best = (double.PositiveInfinity, 0, 0);
        for (int index = 0; index < _costs.Length; index++)
        {
            int total = index * unit;
            double cost = _costs[index] - (Toll * total);
            if (cost <= best.Cost)
            {
                best = (cost, cost < best.Cost ? total : best.From, total);
            }
        }

        return best;
    }

    /// <summary>Moves the toll so that the next line uses nearer to what it should.</summary>
    /// <param name="used">By the line that is cheapest at this toll.</param>
    /// <param name="scale">The size of a toll that would change a line.</param>
    public void Adjust(int used, double scale)
    {
        var (_, from, to) = Cheapest();
        int direction = Math.Sign(used - Math.Clamp(used, from, to));
        if (direction == 0)
        {
            return;
        }

        _stride = Math.Clamp(_stride * (direction == _direction ? Growth : Shrinking), ShortestStride * scale, scale);
        _direction = direction;
        double toll = Toll + (direction * _stride);

        // Most quotas are right at no toll, which a stride would step over.
        Toll = toll * Toll < 0 ? 0 : toll;
    }
}
