using Carryover.Core.Forecasting;
using Carryover.Core.Statistics;

namespace Carryover.Core.Simulation;

/// <summary>Measures what a staffing delivers, by simulating one first-come-first-served queue.</summary>
public static class QueueSimulator
{
    /// <summary>Simulates customers drawn from a forecast. The same arguments give the same report.</summary>
    /// <param name="forecast">The demand.</param>
    /// <param name="staff">Staff serving in each period: 0 to 20,000.</param>
    /// <param name="waitLimitSeconds">The longest wait that counts as in time: 0 to a day.</param>
    /// <param name="seed">Picks the customers. Staffings simulated with one seed meet the same ones.</param>
    /// <param name="replicates">
    /// How often to simulate the timeline; by default 32 to 96, fewer the busier it is.
    /// </param>
    public static ServiceReport Simulate(
        Forecast forecast,
        int[] staff,
        double waitLimitSeconds,
        long seed = 1,
        int? replicates = null
    )
    {
        ArgumentNullException.ThrowIfNull(forecast);
        Array.ForEach(Require.Length(staff, forecast.Timeline.Count), count =>
            Require.InRange(count, 0, Limits.Staff, nameof(staff))
        );
        Require.InRange(waitLimitSeconds, 0, Limits.HandleSeconds);
        Require.InRange(replicates ?? 1, 1, int.MaxValue, nameof(replicates));
        var blocks = SimulationBlock.Split(forecast, [staff], waitLimitSeconds, StreamKey.Of(seed), replicates);
        return ServiceReport.Of(
            SimulationBlock.Merge(blocks.Select(block => block.Run()))[0],
            forecast.Timeline,
            staff
        );
    }

    /// <summary>As <see cref="Simulate"/>, where those who find a waiting room full are turned away.</summary>
    /// <param name="forecast">The demand.</param>
    /// <param name="staff">Staff serving in each period: 0 to 20,000.</param>
    /// <param name="waitingRoom">The most who can wait: 0 to 10,000.</param>
    /// <param name="waitLimitSeconds">The longest wait that counts as in time: 0 to a day.</param>
    /// <param name="seed">Picks the customers, who are the same with any room.</param>
    /// <param name="replicates">How often to simulate the timeline.</param>
    public static ServiceReport SimulateWithRoom(
        Forecast forecast,
        int[] staff,
        int waitingRoom,
        double waitLimitSeconds,
        long seed = 1,
        int? replicates = null
    )
    {
        ArgumentNullException.ThrowIfNull(forecast);
        var customers = forecast.Customers with { WaitingRoom = Require.InRange(waitingRoom, 0, Limits.WaitingRoom) };
        return Simulate(forecast with { Customers = customers }, staff, waitLimitSeconds, seed, replicates);
    }
}
