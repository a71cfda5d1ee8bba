using System.Runtime.InteropServices;
using Carryover.Core;
using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Core.Time;
using Carryover.Files.Tables;

namespace Carryover.Files.History;

/// <summary>A history with one row a customer.</summary>
internal sealed class LogRows(SiteClock clock, int binMinutes, bool keepCustomers) : SiteRows(clock, binMinutes)
{
    private readonly List<LoggedCustomer> _customers = [];
    private readonly Dictionary<DateOnly, (long WaitMs, int HungUp, float[]? HandleCounts)> _days = [];

    public override void Add(Table table, HistoryColumns columns, Stamp stamp)
    {
        var outcome = table[columns.Outcome];
        bool hungUp = outcome.Equals("abandoned", StringComparison.OrdinalIgnoreCase);
        if (!hungUp && !outcome.IsEmpty && !outcome.Equals("answered", StringComparison.OrdinalIgnoreCase))
        {
            throw table.Expected(columns.Outcome, "answered or abandoned");
        }

        double seconds = table.Number(columns.Handle, Limits.HandleSeconds);
        int handleMs = seconds > 0 && !hungUp ? (int)Math.Round(seconds * 1000) : 0;
        double wait = table.Number(columns.Wait, Limits.HandleSeconds);
        var local = Local(stamp);
        ref var day = ref CollectionsMarshal.GetValueRefOrAddDefault(_days, DateOnly.FromDateTime(local), out _);
        day.WaitMs += wait > 0 ? (long)Math.Round(wait * 1000) : 0;
        day.HungUp += hungUp && wait >= 0 ? 1 : 0;
        if (handleMs > 0)
        {
            (day.HandleCounts ??= new float[HandleHistogram.Bins])[HandleHistogram.BinOf(seconds)]++;
        }

        ref var bin = ref Bins.At(local);
        bin.Arrivals++;
        bin.Handled += handleMs > 0 ? 1 : 0;
        bin.HandleMs += handleMs;
        if (keepCustomers)
        {
            _customers.Add(new(stamp.OffsetMinutes is { } offset && Clock.Offsets.Length > 0 ? stamp.Written.AddMinutes(-offset) : Clock.ToUtc(local), handleMs));
        }
    }

    public override SiteHistory Finish(DateOnly from, DateOnly to, int usualMinutes)
    {
        foreach (var (date, bins) in Bins.Days)
        {
            var midnight = date.ToDateTime(TimeOnly.MinValue);
            bool clocksChange = Clock.OffsetMinutesAt(midnight.AddDays(-1)) != Clock.OffsetMinutesAt(midnight.AddDays(2));
            for (int bin = 0; bin < bins.Length; bin++)
            {
                bins[bin].Figures = clocksChange ? Clock.Occurrences(midnight.AddMinutes(bin * Bins.BinMinutes)) : 1;
            }
        }

        var days = Array.ConvertAll(Bins.ToDays(span: 1), day =>
            day with { WaitSeconds = _days[day.Date].WaitMs / 1000.0, HungUp = _days[day.Date].HungUp, HandleCounts = _days[day.Date].HandleCounts });
        return new(Bins.BinMinutes, days, IsLog: true, from, to)
        {
            Customers = keepCustomers ? [.. _customers.OrderBy(customer => customer.Utc).ThenBy(customer => customer.HandleMs)] : null,
        };
    }
}
