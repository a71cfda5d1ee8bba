using Carryover.Core.Simulation;

namespace Carryover.Tests.Core;

internal sealed record Customer(long Arrival, int Service, int Patience = CustomerBatch.LongestTime);

/// <summary>The rules of the queue written out plainly, event by event, with no thought for speed.</summary>
internal static class ReferenceSimulator
{
    /// <summary>When each customer starts; null for one who hangs up.</summary>
    public static long?[] Starts(
        IReadOnlyList<Customer> customers,
        Func<long, int> serversAt,
        int periodMs,
        bool hangUp
    )
    {
        var starts = new long?[customers.Count];
        List<int> waiting = [];
        List<long> serving = [];
        int next = 0;
        long now = 0;
        while (next < customers.Count || waiting.Count > 0)
        {
            while (next < customers.Count && customers[next].Arrival == now)
            {
                waiting.Add(next++);
            }

            waiting.RemoveAll(index => hangUp && now - customers[index].Arrival > customers[index].Patience);
            serving.RemoveAll(end => end <= now);
            while (waiting.Count > 0 && serving.Count < serversAt(now))
            {
                starts[waiting[0]] = now;
                serving.Add(now + customers[waiting[0]].Service);
                waiting.RemoveAt(0);

                // A service that takes no time frees its server at once.
                serving.RemoveAll(end => end <= now);
            }

            now = serving
                .Append(((now / periodMs) + 1) * periodMs)
                .Append(next < customers.Count ? customers[next].Arrival : long.MaxValue)
                .Min();
        }

        return starts;
    }

    public static void Count(
        IReadOnlyList<Customer> customers,
        bool[] open,
        int[] staff,
        int periodMs,
        int waitLimitMs,
        bool hangUp,
        LaneCounts counts,
        int lane
    )
    {
        long?[] starts = Starts(customers, moment => Servers(open, staff, moment / periodMs), periodMs, hangUp);
        List<(long Moment, int Change)> events =
        [
            .. Enumerable.Range(0, open.Length + 1).Select(period => ((long)period * periodMs, 0)),
        ];
        foreach (var (customer, start) in customers.Zip(starts))
        {
            int cell = ((int)(customer.Arrival / periodMs) * counts.Width) + lane;
            counts.Arrived[cell]++;
            counts.Abandoned[cell] += start is null ? 1 : 0;
            counts.InTime[cell] += start - customer.Arrival <= waitLimitMs ? 1 : 0;
            counts.Wait[cell] += start - customer.Arrival ?? customer.Patience;
            counts.Work[cell] += start is null ? 0 : customer.Service;
            if (start is { } from)
            {
                events.Add((from, +1));
                events.Add((from + customer.Service, -1));
            }
        }

        events.Sort();
        long horizon = (long)open.Length * periodMs;
        int inService = 0;
        for (int index = 0; index + 1 < events.Count && events[index].Moment < horizon; index++)
        {
            inService += events[index].Change;
            long length = events[index + 1].Moment - events[index].Moment;
            long period = events[index].Moment / periodMs;
            counts.Busy[(period * counts.Width) + lane] += inService * length;
            counts.Overtime[(period * counts.Width) + lane] +=
                Math.Max(0, inService - Servers(open, staff, period)) * length;
        }
    }

    public static int Servers(bool[] open, int[] staff, long period)
    {
        if (period < open.Length && open[period])
        {
            return staff[period];
        }

        int lastOpen = Array.LastIndexOf(open, true, (int)Math.Min(period, open.Length - 1));
        return Math.Max(1, staff.ElementAtOrDefault(lastOpen));
    }
}
