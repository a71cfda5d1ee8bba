using Carryover.Core.Forecasting;
using Carryover.Core.Requirements;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;

namespace Carryover.Planning.Verifying;

/// <summary>
/// The simulated days that a search judges every staffing on. They are the same each time, so differences are the
/// staffing's own.
/// </summary>
internal sealed class Trials
{
    private const int Width = CustomerBatch.FullWidth,
        FewestBlocks = 3,
        MostBlocks = 20;

    // Per simulation and week. With the search's fixed number of steps, this is its limit on work.
    private const double CustomersAWeek = 2.4e6,
        MostCustomersKept = 25e6;

    // What a period costs to simulate even when empty, in customers.
    private const double PeriodOverhead = 3;

    private readonly Forecast _forecast;
    private readonly StaffingRules _rules;
    private readonly List<IEnumerable<CustomerBatch>> _blocks;
    private readonly LaneCounts _counts;
    private readonly CancellationToken _cancellation;

    public Trials(Forecast forecast, StaffingRules rules, StreamKey key, CancellationToken cancellation)
    {
        (_forecast, _rules, _cancellation) = (forecast, rules, cancellation);
        double customers = forecast.Arrivals.Sum(),
            week = (customers + (PeriodOverhead * forecast.Timeline.Count)) * 7 / forecast.Timeline.Days;
        int blocks = (int)
            Math.Clamp(CustomersAWeek / Width / week, week > CustomersAWeek / 2 ? 1 : FewestBlocks, MostBlocks);
        var demand = Demand.Of(forecast) with { Strata = blocks * Width };
        _blocks =
        [
            .. Enumerable
                .Range(0, blocks)
                .Select(block => DrawnCustomers.Draw(demand, key, block * Width, Width, cancellation))
                .Select((block, index) => customers * Width * (index + 1) <= MostCustomersKept ? [.. block] : block),
        ];
        _counts = new LaneCounts(forecast.Timeline.Count, Width);
    }

    public ServiceTally With(int[] onDuty)
    {
        var levels = new StaffLevels(
            _forecast.Timeline.PeriodMinutes,
            _forecast.Open,
            Array.ConvertAll(onDuty, staff => Shrinkage.Serving(staff, _rules.Shrinkage)),
            _rules.Target.WaitSeconds
        );
        return _blocks
            .Select(customers =>
            {
                _cancellation.ThrowIfCancellationRequested();
                return ServiceTally.Of(
                    QueueKernel.Run(customers, levels, _counts),
                    _forecast.Timeline,
                    _forecast.Open,
                    Width
                );
            })
            .Aggregate((sum, block) => sum + block);
    }
}
