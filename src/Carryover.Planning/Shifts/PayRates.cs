using System.Collections.Concurrent;
using Carryover.Core.Forecasting;
using Carryover.Core.Time;

namespace Carryover.Planning.Shifts;

/// <summary>Times at which work is paid a multiple of the wage.</summary>
internal sealed record PayAtTimes(WeeklyTimes When, double Rate);

/// <summary>
/// The multiple of the wage that each minute on a timeline is paid at, also before and after its days. Every price of a
/// stretch of time comes from here.
/// </summary>
internal sealed class PayRates
{
    // Premiums are added up as whole numbers, so that like shifts have exactly the same price on any day.
    private const int Parts = 1_000_000;
    private const int BlockMinutes = Timeline.MinutesPerDay;

    private readonly IReadOnlyList<PayAtTimes> _pay;
    private readonly Func<int, long[]> _sumsOfBlock;
    private readonly ConcurrentDictionary<int, long[]>? _sums;

    /// <param name="timeline">Has the clock.</param>
    /// <param name="pay">Where several apply, the highest counts.</param>
    /// <param name="calendar">Says which dates are holidays.</param>
    public PayRates(Timeline timeline, IReadOnlyList<PayAtTimes> pay, ForecastOptions calendar)
    {
        _pay = pay;
        _sumsOfBlock = block => RunningSums(timeline, block * BlockMinutes, calendar);
        _sums = pay.Count == 0 ? null : new();
    }

    /// <summary>The wage at all hours.</summary>
    public static PayRates Plain { get; } = new(new(DateOnly.FromDateTime(DateTime.UnixEpoch), 1, 60), [], new());

    public bool IsPlain => _sums is null;

    public double Highest => _pay.Select(entry => entry.Rate).Append(1).Max();

    /// <summary>The mean between two minutes.</summary>
    public double Over(int from, int to) => Mean(Premium(from, to), to - from);

    /// <summary>The mean of each period.</summary>
    public double[] ByPeriod(Timeline timeline)
    {
        int length = timeline.PeriodMinutes;
        return [.. Enumerable.Range(0, timeline.Count).Select(period => Over(period * length, (period + 1) * length))];
    }

    /// <summary>The mean over a shift's paid minutes. Its type, if known, says which breaks are unpaid.</summary>
    public double Over(ScheduledShift shift, ShiftType? type)
    {
        if (IsPlain)
        {
            return 1;
        }

        long premium = Premium(shift.StartMinute, shift.EndMinute);
        int minutes = shift.EndMinute - shift.StartMinute;
        foreach (var (start, end) in UnpaidBreaks(shift, type))
        {
            premium -= Premium(start, end);
            minutes -= end - start;
        }

        return Mean(premium, minutes);
    }

    /// <summary>Of one person: the type's own cost, or else the paid hours at the wage, times the rate.</summary>
    public double CostOf(ScheduledShift shift, ShiftType? type, double wage) =>
        (type?.Cost ?? (shift.PaidMinutes * wage / 60)) * Over(shift, type);

    /// <summary>The same shift at its lowest price: with each break in the dearest part of its window.</summary>
    public ScheduledShift WithCheapestBreaks(ScheduledShift shift, IReadOnlyList<BreakRule> rules, int stepMinutes)
    {
        return IsPlain ? shift : shift with { Breaks = [.. rules.Select(Dearest)] };

        ScheduledBreak Dearest(BreakRule rule) =>
            Enumerable
                .Range(0, ((rule.LatestAfterMinutes - rule.EarliestAfterMinutes) / stepMinutes) + 1)
                .Select(place => shift.StartMinute + rule.EarliestAfterMinutes + (place * stepMinutes))
                .Select(start => new ScheduledBreak(start, start + rule.LengthMinutes))
                .MaxBy(rest => Premium(rest.StartMinute, rest.EndMinute));
    }

    private static double Mean(long premium, int minutes) => minutes > 0 ? 1 + ((double)premium / Parts / minutes) : 1;

    /// <summary>Where the type does not account for the unpaid time, the longest breaks that fit into it.</summary>
    private static List<ScheduledBreak> UnpaidBreaks(ScheduledShift shift, ShiftType? type)
    {
        int left = shift.EndMinute - shift.StartMinute - shift.PaidMinutes;
        if (type?.Breaks.Count == shift.Breaks.Length && type.UnpaidMinutes == left)
        {
            return [.. shift.Breaks.Where((_, index) => !type.Breaks[index].Paid)];
        }

        List<ScheduledBreak> unpaid = [];
        foreach (var rest in shift.Breaks.OrderByDescending(rest => rest.EndMinute - rest.StartMinute))
        {
            int length = rest.EndMinute - rest.StartMinute;
            if (length <= left)
            {
                unpaid.Add(rest);
                left -= length;
            }
        }

        return unpaid;
    }

    /// <summary>The pay beyond the wage between two minutes, in parts of a minute's wage.</summary>
    private long Premium(int from, int to)
    {
        long premium = 0;
        while (_sums is not null && from < to)
        {
            int block = (int)Math.Floor((double)from / BlockMinutes);
            int first = block * BlockMinutes;
            int end = Math.Min(to, first + BlockMinutes);
            long[] sums = _sums.GetOrAdd(block, _sumsOfBlock);
            premium += sums[end - first] - sums[from - first];
            from = end;
        }

        return premium;
    }

    /// <summary>Each real minute is paid by what the wall clock shows, so a repeated hour is paid twice.</summary>
    private long[] RunningSums(Timeline timeline, int firstMinute, ForecastOptions calendar)
    {
        var sums = new long[BlockMinutes + 1];
        DateOnly? date = null;
        int[] premiums = [];
        for (int minute = 0; minute < BlockMinutes; minute++)
        {
            var local = timeline.LocalAt(firstMinute + minute);
            if (DateOnly.FromDateTime(local) != date)
            {
                date = DateOnly.FromDateTime(local);
                premiums = PremiumsOn(date.Value, calendar);
            }

            sums[minute + 1] = sums[minute] + premiums[(int)local.TimeOfDay.TotalMinutes];
        }

        return sums;
    }

    private int[] PremiumsOn(DateOnly date, ForecastOptions calendar)
    {
        var premiums = new int[Timeline.MinutesPerDay];
        foreach (var (when, rate) in _pay.OrderBy(entry => entry.Rate))
        {
            int premium = (int)Math.Round((rate - 1) * Parts);
            bool[] applies = OpeningHours.Minutes(StretchesOn(when, date), StretchesOn(when, date.AddDays(-1)));
            for (int minute = 0; minute < premiums.Length; minute++)
            {
                premiums[minute] = applies[minute] ? premium : premiums[minute];
            }
        }

        return premiums;

        // Unlike a task, a rate also holds on a closed holiday, which a night shift may run into.
        OpenStretch[] StretchesOn(WeeklyTimes when, DateOnly day) =>
            (calendar.IsHoliday(day) ? when.OnHolidays : null) ?? when.Weekly.GetValueOrDefault(day.DayOfWeek) ?? [];
    }
}
