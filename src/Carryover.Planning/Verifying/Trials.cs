using Carryover.Core.Forecasting;
using Carryover.Core.Queueing;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;

namespace Carryover.Planning.Verifying;

/// <summary>Simulated days that stay the same each time, so that differences between staffings are their own.</summary>
internal sealed class Trials
{
    private const int Width = CustomerBatch.FullWidth;

    // About 250 MB. Blocks beyond it are drawn again each time.
    private const double MostCustomersKept = 16e6;

    private readonly Forecast _forecast;
    private readonly ServiceTarget _target;
    private readonly List<(IEnumerable<CustomerBatch> Customers, Absences? Absences)> _blocks = [];
    private readonly LaneCounts _counts;
    private readonly CancellationToken _cancellation;

    public Trials(
        Forecast forecast,
        StaffingRules rules,
        int replicates,
        bool keepsCustomers,
        StreamKey key,
        CancellationToken cancellation
    )
    {
        _forecast = forecast;
        _target = rules.Target;
        _cancellation = cancellation;
        _counts = new LaneCounts(forecast.Timeline.Count, Width);
        var demand = Demand.Of(forecast) with { Strata = replicates };
        var away = new BinomialQuantiles(rules.Shrinkage);
        double customersEach = forecast.Arrivals.Sum();
        for (int first = 0; first < replicates; first += Width)
        {
            var customers = DrawnCustomers.Draw(demand, key, first, Width, cancellation);
            bool isKept = keepsCustomers && customersEach * (first + Width) <= MostCustomersKept;
            _blocks.Add(
                (
                    isKept ? [.. customers] : customers,
                    rules.Shrinkage > 0 ? new Absences(away, forecast.Timeline, key, first) : null
                )
            );
        }
    }

    /// <summary>If set, it is kept how far these periods of each day are from missing the target.</summary>
    public bool[]? HeadroomOver { get; init; }

    public ServiceTally With(int[] onDuty, Lineup? lineup = null)
    {
        return _blocks.Select(Run).Aggregate((sum, block) => sum + block);

        ServiceTally Run((IEnumerable<CustomerBatch> Customers, Absences? Absences) block)
        {
            _cancellation.ThrowIfCancellationRequested();
            var levels = StaffLevels.For(_forecast, onDuty, _target.WaitSeconds, block.Absences, lineup);
            var tally = ServiceTally.Of(
                QueueKernel.Run(block.Customers, levels, _counts),
                _forecast.Timeline,
                _forecast.Open,
                Width
            );
            return tally with
            {
                DayCorrelation = _forecast.Customers.DayCorrelation,
                Headroom = HeadroomOver is null
                    ? []
                    : DayHeadroom.Of(_counts, _forecast.Timeline, HeadroomOver, Width, _target),
            };
        }
    }
}
