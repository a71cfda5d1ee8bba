using Carryover.Core.Time;

namespace Carryover.Core.Forecasting;

/// <summary>
/// A history with its closures taken out, so that a closed day or afternoon does not count as one without demand.
/// </summary>
internal sealed class TradingDays
{
    private const int ShortestClosureMinutes = 120;

    // The chance that none of this many expected customers comes is about two in a billion.
    private const double UnmissableCustomers = 20;

    private readonly ILookup<DayOfWeek, HistoryDay> _byWeekday;

    public TradingDays(SiteHistory history)
    {
        History = history;
        var open = history.Days.Where(day => day.Total() > 0).ToList();
        var means = open.GroupBy(day => day.Date.DayOfWeek)
            .ToDictionary(days => days.Key, days => DayProfile.MeanOf(days, history.Bins));
        All = [.. open.Select(day => WithoutClosures(day, means[day.Date.DayOfWeek].Arrivals))];
        _byWeekday = All.ToLookup(day => day.Date.DayOfWeek);
    }

    public SiteHistory History { get; }

    public HistoryDay[] All { get; }

    public HistoryDay[] On(DayOfWeek weekday) => [.. _byWeekday[weekday]];

    /// <summary>
    /// Whether the history is so short that it says nothing of this weekday, not even that it is closed.
    /// </summary>
    public bool IsUnseen(DayOfWeek weekday) =>
        ((int)weekday - (int)History.From.DayOfWeek + 7) % 7 > History.To.DayNumber - History.From.DayNumber;

    private HistoryDay WithoutClosures(HistoryDay day, double[] usual)
    {
        float[]? arrivals = null;
        foreach (var (from, to) in Runs.Where(usual.Length, bin => !(day.Arrivals[bin] > 0)))
        {
            if (
                (to - from) * History.BinMinutes >= ShortestClosureMinutes
                && usual[from..to].Sum() >= UnmissableCustomers
            )
            {
                arrivals ??= [.. day.Arrivals];
                arrivals.AsSpan(from..to).Fill(float.NaN);
            }
        }

        return arrivals is null ? day : day with { Arrivals = arrivals };
    }
}
