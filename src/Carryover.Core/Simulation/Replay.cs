using Carryover.Core.Statistics;
using Carryover.Core.Time;

namespace Carryover.Core.Simulation;

/// <summary>A customer of a log.</summary>
/// <param name="Utc">The moment of arrival; as written where the site has no time zone.</param>
/// <param name="HandleMs">0 where it is not known, as for one who hung up.</param>
internal readonly record struct LoggedCustomer(DateTime Utc, int HandleMs);

/// <summary>Runs the customers who really came through a staffing.</summary>
internal static class Replay
{
    /// <summary>
    /// Replays the customers who came while open, and counts those on the timeline who did not. A customer without a
    /// handle time gets that of another, picked by seed, or failing that an exponential one.
    /// </summary>
    public static (ServiceReport Report, int WhileClosed) Run(
        LoggedCustomer[] log, Timeline timeline, bool[] open, int[] staff, double waitLimitSeconds, double? handleSeconds, StreamKey key)
    {
        int[] known = [.. log.Select(customer => customer.HandleMs).Where(handle => handle > 0)];
        if (known.Length == 0 && handleSeconds is null)
        {
            throw new PlanningException("the log has no handle times; give one with --handle-time 3m, or handle_time in the settings");
        }

        var roster = new Roster(timeline.PeriodMinutes, open, staff, waitLimitSeconds);
        var batch = new CustomerBatch(0, width: 1, hasPatience: false, expectedRows: 1024);
        int next = Math.Max(0, Array.FindLastIndex(log, customer => customer.Utc < timeline.UtcAt(0)) + 1), whileClosed = 0;
        for (int period = 0; period < timeline.Count; period++)
        {
            DateTime start = timeline.UtcAt(period * timeline.PeriodMinutes), end = start.AddMinutes(timeline.PeriodMinutes);
            var random = new RandomStream(key.Then(start.Ticks));
            for (int nth = 0; next < log.Length && log[next].Utc < end; next++)
            {
                if (!open[period])
                {
                    whileClosed++;
                    continue;
                }

                double service = log[next].HandleMs > 0 ? log[next].HandleMs
                    : known.Length > 0 ? known[(int)(random.NextUniform() * known.Length)]
                    : random.NextExponential() * handleSeconds!.Value * 1000;
                batch.Set(0, nth++, (int)(log[next].Utc - start).TotalMilliseconds, (int)Math.Min(service, CustomerBatch.LongestTime));
            }

            batch.EndOfPeriod();
        }

        var counts = QueueKernel.Run([batch], roster, new LaneCounts(timeline.Count, width: 1));
        return (ServiceReport.Of(ServiceTally.Of(counts, open, replicates: 1), timeline, staff), whileClosed);
    }
}
