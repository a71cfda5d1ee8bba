using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;

namespace Carryover.Planning.Verifying;

/// <summary>The customers and absences of sixteen of a trial's replicates.</summary>
/// <param name="CustomersOn">A day's batches. Each may be overwritten by the next.</param>
/// <param name="Absences">Null where nobody is ever away.</param>
internal sealed record TrialBlock(Func<int, IEnumerable<CustomerBatch>> CustomersOn, Absences? Absences)
{
    private const int Width = CustomerBatch.FullWidth;

    // About 250 MB. Blocks beyond it are drawn again each time.
    private const double MostCustomersKept = 16e6;

    public static TrialBlock[] All(
        Forecast forecast,
        double shrinkage,
        int replicates,
        bool keepsCustomers,
        StreamKey key,
        CancellationToken cancellation
    )
    {
        var demand = Demand.Of(forecast) with { Strata = replicates };

        var away = new BinomialQuantiles(shrinkage);
        double customersEach = forecast.Arrivals.Sum();
        return [.. Enumerable.Range(0, replicates / Width).Select(block => From(block * Width))];

        TrialBlock From(int first)
        {
            var absences = shrinkage > 0 ? new Absences(away, forecast.Timeline, key, first) : null;
            if (!keepsCustomers || customersEach * (first + Width) > MostCustomersKept)
            {
                return new(Drawn, absences);
            }

            var kept = new CustomerBatch[]?[forecast.Timeline.Days];
            return new(day => kept[day] ??= [.. Drawn(day).Select(batch => batch.Copy())], absences);

            IEnumerable<CustomerBatch> Drawn(int day) =>
                DrawnCustomers.Passing(new(demand, key, first, Width, day), cancellation);
        }
    }
}
