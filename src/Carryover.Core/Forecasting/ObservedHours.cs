using Carryover.Core.Time;

namespace Carryover.Core.Forecasting;

/// <summary>
/// Reads opening hours off a history: stray customers do not open a site, and a lull does not close it.
/// </summary>
internal static class ObservedHours
{
    private const int RecentWeeks = 8;
    private const int DaysThatShowAChange = 3;
    private const int LongestLullMinutes = 120;

    public static OpenStretch[] On(DayOfWeek weekday, TradingDays trading)
    {
        var days = trading.IsUnseen(weekday) ? trading.All : RegularDays(weekday, trading);
        if (days.Length == 0)
        {
            return [];
        }

        var history = trading.History;
        double[] mean = DayProfile.MeanOf(days, history.Bins).Arrivals;
        bool[] open = RegularBins(days, mean, history.IsLog);
        FollowChange(open, days, history.BinMinutes, toOpen: true);
        if (history.IsLog)
        {
            CloseStrayEdges(open, mean);
        }

        HistoryDay[] sameWeeks = [.. trading.All.Where(day => day.Date >= days[0].Date.AddDays(-6))];
        BridgeChanceGaps(open, new GapEvidence(days, sameWeeks, history.Bins));
        BridgeLulls(open, mean, days, history);
        FollowChange(open, days, history.BinMinutes, toOpen: false);
        return
        [
            .. Runs.Where(open.Length, bin => open[bin])
                .Select(run => new OpenStretch(run.From * history.BinMinutes, run.To * history.BinMinutes)),
        ];
    }

    /// <summary>
    /// The latest days of a weekday, or none where it opened in under a third of the weeks that the site traded.
    /// </summary>
    private static HistoryDay[] RegularDays(DayOfWeek weekday, TradingDays trading)
    {
        if (trading.All.Length == 0)
        {
            return [];
        }

        int last = trading.All[^1].Date.DayNumber;
        var weeks = trading.All.Select(WeeksAgo).Distinct().TakeLast(RecentWeeks).ToList();
        HistoryDay[] days = [.. trading.On(weekday).Where(day => WeeksAgo(day) <= weeks[0])];
        return days.Length * 3 >= weeks.Count ? days : [];

        int WeeksAgo(HistoryDay day) => (last - day.Date.DayNumber) / 7;
    }

    private static bool[] RegularBins(HistoryDay[] days, double[] mean, bool isLog)
    {
        // At a quiet site even an open bin is empty on most days, so the bar drops with the typical rate.
        double typicalRate = mean.Sum(rate => rate * rate) / mean.Sum();
        double bar = (isLog ? 0.5 : 1 / 3.0) * (1 - Math.Exp(-typicalRate)) * days.Length;
        var open = new bool[mean.Length];
        for (int bin = 0; bin < open.Length; bin++)
        {
            open[bin] = days.Count(day => day.Arrivals[bin] > 0) >= bar;
        }

        return open;
    }

    /// <summary>
    /// Two hours or more that were open, or closed, on each of the last few days have changed for good.
    /// </summary>
    private static void FollowChange(bool[] open, HistoryDay[] days, int binMinutes, bool toOpen)
    {
        var latest = days[^Math.Min(DaysThatShowAChange, days.Length)..];
        foreach (
            var (from, to) in Runs.Where(open.Length, bin =>
                Array.TrueForAll(latest, day => toOpen ? day.Arrivals[bin] > 0 : float.IsNaN(day.Arrivals[bin]))
            )
        )
        {
            if (days.Length > latest.Length && (to - from) * binMinutes >= LongestLullMinutes)
            {
                open.AsSpan(from..to).Fill(toOpen);
            }
        }
    }

    /// <summary>A customer or two just before opening or just after closing.</summary>
    private static void CloseStrayEdges(bool[] open, double[] mean)
    {
        foreach (var (from, to) in Runs.Where(open.Length, bin => open[bin]).Where(run => run.To - run.From > 4))
        {
            open[from] = (from == 0 && open[^1]) || !IsStray(mean[from], mean[(from + 1)..(from + 5)]);
            open[to - 1] = to == open.Length || !IsStray(mean[to - 1], mean[(to - 5)..(to - 1)]);
        }

        static bool IsStray(double edge, double[] inside) => edge < 3 && edge < inside.Average() / 3;
    }

    /// <summary>The closed stretches; one across midnight ends past the last bin.</summary>
    private static List<(int From, int To)> Gaps(bool[] open)
    {
        var gaps = Runs.Where(open.Length, bin => !open[bin]);
        if (gaps.Count > 1 && gaps[0].From == 0 && gaps[^1].To == open.Length)
        {
            gaps[^1] = (gaps[^1].From, open.Length + gaps[0].To);
            gaps.RemoveAt(0);
        }

        return gaps;
    }

    /// <summary>A gap of over a quarter of the day is a night, however few customers there are.</summary>
    private static void BridgeChanceGaps(bool[] open, GapEvidence evidence)
    {
        foreach (var gap in Gaps(open).Where(gap => gap.To - gap.From <= open.Length / 4))
        {
            var (from, to) = evidence.Trimmed(gap.From, gap.To);
            bool isClosure = from < to && !evidence.MayBeChance(from, to);
            for (int bin = gap.From; bin < gap.To; bin++)
            {
                open[bin % open.Length] = !isClosure || bin < from || bin >= to;
            }
        }
    }

    private static void BridgeLulls(bool[] open, double[] mean, HistoryDay[] days, SiteHistory history)
    {
        int bins = open.Length;
        int hour = Math.Max(1, 60 / history.BinMinutes);
        foreach (var (from, to) in Gaps(open).Where(gap => gap.To - gap.From < bins))
        {
            var gap = Enumerable.Range(from, to - from).Select(bin => bin % bins).ToList();
            double rateAround = Math.Min(MeanOver(from - hour, hour), MeanOver(to, hour));
            double rateInside = MeanOver(from, gap.Count);

            bool isShort = gap.Count * history.BinMinutes <= LongestLullMinutes;
            bool stillTrading =
                rateInside > rateAround / 8
                && (isShort || gap.Sum(bin => days.Count(day => day.Arrivals[bin] > 0)) > days.Length);
            bool reportedQuiet =
                !history.IsLog
                && from > 0
                && to < bins
                && isShort
                && gap.TrueForAll(bin => days.Count(day => day.Arrivals[bin] >= 0) * 2 > days.Length);
            if ((history.IsLog && stillTrading) || reportedQuiet)
            {
                gap.ForEach(bin => open[bin] = true);
            }
        }

        double MeanOver(int from, int count) => Enumerable.Range(from + bins, count).Average(bin => mean[bin % bins]);
    }
}
