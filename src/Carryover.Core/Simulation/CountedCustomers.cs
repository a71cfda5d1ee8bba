using Carryover.Core.Statistics;

namespace Carryover.Core.Simulation;

/// <summary>The customers of a period that is past: just so many as were counted, at random moments.</summary>
internal static class CountedCustomers
{
    public static void Fill(CustomerBatch batch, DayToDraw day, int period)
    {
        int ofTheDay = period - day.Demand.Timeline.PeriodsOf(day.Day).From;
        for (int lane = 0; lane < day.Replicates; lane++)
        {
            Fill(batch, lane, day.Demand, period, day.KeyOf(lane).Then(DayToDraw.CountedBranch).Then(ofTheDay));
        }
    }

    /// <summary>Exponential gaps, scaled to the period, give the moments in order.</summary>
    private static void Fill(CustomerBatch batch, int lane, Demand demand, int period, StreamKey key)
    {
        var random = new RandomStream(key);
        var patience = new RandomStream(key.Then(DayToDraw.PatienceBranch));
        int count = (int)(demand.Arrivals[period] + random.NextUniform());
        var gaps = new RandomStream(new(random.NextBits()));
        var sameGaps = gaps;
        double total = 0;
        for (int gap = 0; gap <= count; gap++)
        {
            total += sameGaps.NextExponential();
        }

        int periodMs = demand.Timeline.PeriodMinutes * 60_000;
        double handleMs = demand.HandleSeconds[period] * 1000;
        double patienceMs = (demand.Customers.PatienceSeconds ?? 0) * 1000;
        double position = 0;
        for (int nth = 0; nth < count; nth++)
        {
            position += gaps.NextExponential();
            batch.Set(
                lane,
                nth,
                Math.Min((int)(position / total * periodMs), periodMs - 1),
                CustomerBatch.Milliseconds(random.NextService(demand.ServiceTimes) * handleMs),
                patienceMs > 0 ? CustomerBatch.Milliseconds(patience.NextExponential() * patienceMs) : 0
            );
        }
    }
}
