using System.Runtime.InteropServices;
using Carryover.Core.Forecasting;
using Carryover.Core.Simulation;
using Carryover.Core.Statistics;
using Carryover.Core.Text;
using Carryover.Core.Time;
using Carryover.Input.Tables;

namespace Carryover.Input.History;

/// <summary>A history with one row a customer.</summary>
internal sealed class LogRows(SiteClock clock, int binMinutes, RowRules rules, bool keepCustomers)
    : SiteRows(clock, binMinutes, rules)
{
    // So many rows of one period, each with an exact twin, are no accident.
    private const int TellingTwins = 6;

    private readonly List<LoggedCustomer> _customers = [];
    private readonly HashSet<(DateOnly Day, string Id)> _met = [];
    private readonly Dictionary<DateOnly, (long WaitMs, int HungUp, float[]? HandleCounts)> _days = [];
    private readonly List<(Table Table, DateTime From, DateTime To)> _spans = [];
    private long _hungUpWithoutWait;

    /// <summary>Whether twin rows are explained, as two items of one sale.</summary>
    public bool HasItemLines { get; set; }

    /// <summary>Whether patience is left to the history to show.</summary>
    public bool EstimatesPatience { get; init; }

    /// <summary>
    /// Notes a customer's id, and returns whether it came before on the same day. A blank is nobody's.
    /// </summary>
    public bool HasMet(Stamp stamp, ReadOnlySpan<char> id)
    {
        var day = DateOnly.FromDateTime(Local(stamp).Time);
        return !id.IsEmpty && !_met.Add((day, id.ToString()));
    }

    /// <summary>Handle time and wait are NaN where blank.</summary>
    public void Add(Table table, Stamp stamp, double seconds, double wait, bool hungUp)
    {
        var (local, offset) = Local(stamp);
        if (!IsNew(table, local))
        {
            table.Skip("within an earlier file's span");
            return;
        }

        int handleMs = seconds > 0 && !hungUp ? (int)Math.Round(seconds * 1000) : 0;
        ref var day = ref CollectionsMarshal.GetValueRefOrAddDefault(_days, DateOnly.FromDateTime(local), out _);
        day.WaitMs += wait > 0 ? (long)Math.Round(wait * 1000) : 0;
        day.HungUp += hungUp && wait >= 0 ? 1 : 0;
        _hungUpWithoutWait += hungUp && double.IsNaN(wait) ? 1 : 0;
        if (handleMs > 0)
        {
            day.HandleCounts ??= new float[HandleHistogram.Bins];
            day.HandleCounts[HandleHistogram.BinOf(seconds)]++;
        }

        ref var bin = ref Bins.At(local);
        bin.Arrivals++;
        bin.Handled += handleMs > 0 ? 1 : 0;
        bin.HandleMs += handleMs;
        bin.Marks ^= new StreamKey((ulong)local.Ticks).Then(handleMs).Value;
        if (keepCustomers)
        {
            var utc =
                offset is { } minutes && Clock.Offsets.Length > 0 ? local.AddMinutes(-minutes) : Clock.ToUtc(local);
            _customers.Add(new(utc, handleMs));
        }
    }

    public override IEnumerable<string> Doubts()
    {
        bool showsPatience = _days.Values.Sum(day => day.HungUp) >= CustomerOptions.EnoughHangUps;
        if (EstimatesPatience && !showsPatience && _hungUpWithoutWait >= CustomerOptions.EnoughHangUps)
        {
            yield return $"{_hungUpWithoutWait:N0} customers hung up, but their waits are not given, so patience could "
                + "not be estimated and nobody hangs up in the simulation; set 'patience', such as 2m";
        }

        var doubled = Bins
            .Days.SelectMany(day =>
                day.Bins.Where(bin => bin.Arrivals >= TellingTwins && bin.Marks == 0).Select(_ => day.Date)
            )
            .ToList();
        if (doubled.Count >= 2 && !HasItemLines && Rules.Duplicates != Duplicates.Add)
        {
            yield return $"in {doubled.Count:N0} periods, from {doubled[0]:yyyy-MM-dd} on, every row is there twice, "
                + "and is counted twice; remove the copies, or set 'duplicates: add' if they are real";
        }
    }

    public override SiteHistory Finish(int usualMinutes)
    {
        foreach (var (date, bins) in Bins.Days)
        {
            var midnight = date.ToDateTime(TimeOnly.MinValue);
            bool clocksChange =
                Clock.OffsetMinutesAt(midnight.AddDays(-1)) != Clock.OffsetMinutesAt(midnight.AddDays(2));
            for (int bin = 0; bin < bins.Length; bin++)
            {
                bins[bin].Figures = (short)(
                    clocksChange ? Clock.Occurrences(midnight.AddMinutes(bin * Bins.BinMinutes)) : 1
                );
            }
        }

        var days = Array.ConvertAll(Bins.ToDays(span: 1, stampsAreEnds: false), day =>
            day with
            {
                WaitSeconds = _days[day.Date].WaitMs / 1000.0,
                HungUp = _days[day.Date].HungUp,
                HandleCounts = _days[day.Date].HandleCounts,
            }
        );
        return new(Bins.BinMinutes, days, IsLog: true, default, default)
        {
            Customers = keepCustomers
                ? [.. _customers.OrderBy(customer => customer.Utc).ThenBy(customer => customer.HandleMs)]
                : null,
        };
    }

    /// <summary>
    /// Whether a row lies outside the time that earlier files covered. Two customers may share the second at which one
    /// file ends and the next begins.
    /// </summary>
    private bool IsNew(Table table, DateTime time)
    {
        if (_spans.Count == 0 || _spans[^1].Table != table)
        {
            _spans.Add((table, time, time));
        }

        var spans = CollectionsMarshal.AsSpan(_spans);
        var earlierSpans = Rules.Duplicates == Duplicates.Add ? [] : spans[..^1];
        foreach (var (earlier, from, to) in earlierSpans)
        {
            if (Rules.Duplicates == Duplicates.First && from <= time && time <= to)
            {
                return false;
            }

            if (from < time && time < to)
            {
                throw new InputException(
                    $"{table.Name}, line {table.Line}",
                    $"{time:yyyy-MM-dd HH:mm:ss} lies within what {earlier.Name} covers for this site, "
                        + "so the files overlap; "
                        + "set duplicates (or --duplicates) to first if they hold the same customers or to add if "
                        + "they hold others, or 'site_from: file' if they are different sites"
                );
            }
        }

        ref var own = ref spans[^1];
        own.From = time < own.From ? time : own.From;
        own.To = time > own.To ? time : own.To;
        return true;
    }
}
