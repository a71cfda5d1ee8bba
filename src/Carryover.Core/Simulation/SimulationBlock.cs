using Carryover.Core.Forecasting;
using Carryover.Core.Queueing;
using Carryover.Core.Statistics;

namespace Carryover.Core.Simulation;

/// <summary>
/// Up to sixteen replicates of one forecast, run against each of several staffings on the same customers.
/// </summary>
internal sealed record SimulationBlock(
    Forecast Forecast,
    int[][] Staffings,
    double WaitLimitSeconds,
    StreamKey Key,
    int FirstReplicate,
    int Replicates
)
{
    private const int Width = CustomerBatch.FullWidth,
        MostReplicates = 96;
    private const double CustomersWorthSimulating = 4e6;

    /// <summary>The chance that somebody on duty is away in a period.</summary>
    public double Shrinkage { get; init; }

    /// <summary>If set, the days that meet it are counted.</summary>
    public ServiceTarget? Target { get; init; }

    /// <summary>Whether it is also kept how far each day is from that target.</summary>
    public bool KeepsHeadroom { get; init; }

    /// <summary>For each staffing, its people where they differ in pace; empty if none has such.</summary>
    public Lineup?[] Lineups { get; init; } = [];

    /// <summary>A busy site gets fewer, since each says more.</summary>
    public static int UsualReplicates(Forecast forecast) =>
        Width
        * (int)
            Math.Clamp(
                CustomersWorthSimulating / Width / Math.Max(1, forecast.Arrivals.Sum()),
                2,
                MostReplicates / Width
            );

    public static SimulationBlock[] Split(
        Forecast forecast,
        int[][] staffings,
        double waitLimitSeconds,
        StreamKey key,
        int? replicates
    )
    {
        int total = replicates ?? UsualReplicates(forecast);
        return
        [
            .. Enumerable
                .Range(0, (total + Width - 1) / Width)
                .Select(block => new SimulationBlock(
                    forecast,
                    staffings,
                    waitLimitSeconds,
                    key,
                    block * Width,
                    Math.Min(Width, total - (block * Width))
                )),
        ];
    }

    /// <summary>Adds up the blocks' tallies, in order, for each staffing.</summary>
    public static ServiceTally[] Merge(IEnumerable<ServiceTally[]> blocks)
    {
        List<ServiceTally[]> all = [.. blocks];
        return [.. all[0].Select((_, staffing) => ServiceTally.Sum(all.ConvertAll(block => block[staffing])))];
    }

    public ServiceTally[] Run(CancellationToken cancellation = default)
    {
        using var span = Telemetry.Child("simulate");
        var demand = Demand.Of(Forecast);
        var absences = Absences.For(Shrinkage, Forecast.Timeline, Key, FirstReplicate);
        StaffLevels[] levels =
        [
            .. Staffings.Select(
                (staff, index) =>
                    StaffLevels.For(Forecast, staff, WaitLimitSeconds, absences, Lineups.ElementAtOrDefault(index))
            ),
        ];
        var customers = DrawnCustomers.Passing(demand, Key, FirstReplicate, Replicates, cancellation);
        LaneCounts[] counts = LaneCounts.OfThisThread(Forecast.Timeline.Count, levels.Length);
        QueueKernel.RunTogether(customers, levels, counts);
        return Array.ConvertAll(counts, Tally);
    }

    private ServiceTally Tally(LaneCounts counts) =>
        ServiceTally.Of(counts, Forecast.Timeline, Forecast.Open, Replicates, Target) with
        {
            DayCorrelation = Forecast.Customers.DayCorrelation,
            Headroom = KeepsHeadroom
                ? DayHeadroom.Of(counts, Forecast.Timeline, Forecast.Open, Replicates, Target!)
                : [],
        };
}
