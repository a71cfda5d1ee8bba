using Carryover.Core.Time;

namespace Carryover.Core.Forecasting;

/// <summary>What a planner should know before trusting a forecast.</summary>
internal static class ForecastWarnings
{
    private const int EnoughDays = 3;
    private const int StaleAfterDays = 14;
    private const double NotableShare = 0.02;

    public static IEnumerable<string> For(Forecast forecast, TradingDays trading, Func<DateOnly, bool[]> openMinutes)
    {
        if (trading.All.Length == 0)
        {
            yield return "the history has no arrivals";
            yield break;
        }

        var weekdays = Enumerable
            .Range(0, forecast.Timeline.Count)
            .Where(period => forecast.Open[period])
            .Select(period => forecast.Timeline.StartOf(period).DayOfWeek)
            .Distinct()
            .ToList();
        if (weekdays.Count == 0)
        {
            yield return "closed on every day of the plan; if it should be open, set its hours with 'open'";
        }

        if (weekdays.FindAll(weekday => trading.On(weekday).Length is > 0 and < EnoughDays) is { Count: > 0 } thin)
        {
            yield return $"little history: fewer than {EnoughDays} past days for {Names(thin)}, "
                + "so the forecast is rough";
        }

        if (weekdays.FindAll(weekday => trading.On(weekday).Length == 0) is { Count: > 0 } unseen)
        {
            yield return $"no history for {Names(unseen)}; planned like an average day";
        }

        if (forecast.HandleSeconds.Max() is > 0 and < 1 and var seconds)
        {
            yield return $"its handle times are at most {seconds:0.###} seconds; "
                + "if the history has them in days or minutes, convert them to seconds or h:mm:ss";
        }

        var last = trading.All[^1].Date;
        if (trading.History.To.DayNumber - last.DayNumber >= StaleAfterDays)
        {
            yield return $"no arrivals since {last:yyyy-MM-dd}, "
                + $"though the history runs to {trading.History.To:yyyy-MM-dd}; check that the site is still open";
        }

        if (ShareOutside(trading, openMinutes) is > NotableShare and var outside)
        {
            yield return $"{outside * 100:0}% of past arrivals came outside the planned opening hours and get no "
                + "staff; set the hours with 'open' if that is wrong";
        }
    }

    public static string[] OfUnvisitedHours(Timeline timeline, Func<int, bool> isUnvisited)
    {
        var first = Runs.Where(timeline.Count, period => isUnvisited(period))
            .Find(run => (run.To - run.From) * timeline.PeriodHours >= 2);
        return first.To == 0
            ? []
            :
            [
                $"open at hours in which nobody came before, first on {timeline.StartOf(first.From):ddd HH:mm}; "
                    + "hardly anybody is expected then",
            ];
    }

    /// <summary>The gaps between the stretches of a day, with the days that have each.</summary>
    public static string[] OfClosures(IEnumerable<(DayOfWeek Weekday, OpenStretch[] Hours)> inferred)
    {
        var closures = inferred
            .SelectMany(day =>
                day.Hours.Zip(day.Hours.Skip(1), (before, after) =>
                    (day.Weekday, Gap: $"{Clock(before.ToMinute)}-{Clock(after.FromMinute)}")
                )
            )
            .GroupBy(closure => closure.Gap, closure => closure.Weekday)
            .Select(gap => $"{gap.Key} on {Names([.. gap])}")
            .ToList();
        return closures.Count == 0
            ? []
            :
            [
                $"taken as closed within the day, as hardly anybody came then: {string.Join("; ", closures)}; "
                    + "set the hours with 'open' if that is wrong",
            ];

        static string Clock(int minute) => $"{minute / 60:00}:{minute % 60:00}";
    }

    public static string[] OfSpikes(List<Spike> spikes, bool areLeftOut)
    {
        if (spikes is not [var largest, .. var others])
        {
            return [];
        }

        string more = others.Count > 0 ? $" (and {others.Count:N0} more like it)" : "";
        string fate = areLeftOut
            ? "is left out as a spike; if such rushes will come again, list their dates under 'holidays' with a volume"
            : "is kept in the forecast; correct it if it is a slip";
        return
        [
            $"the count of {largest.Count:N0} at {largest.At:yyyy-MM-dd HH:mm}{more}, "
                + $"where {largest.Usual:N0} is usual, {fate}",
        ];
    }

    /// <summary>One for each holiday or event, at its first day.</summary>
    public static IEnumerable<string> OfUnknownDays(SpecialDay[] days, Func<string, bool> wasClosedOn)
    {
        foreach (
            var day in days.Where(day => day.Evidence != Evidence.Settings)
                .OrderBy(day => day.DaysAfter != 0)
                .DistinctBy(day => day.Name)
        )
        {
            string when = $"{day.Name} ({day.Date:ddd d MMM})";
            if (day.DaysAfter == 0 && wasClosedOn(day.Name))
            {
                yield return $"nobody came on earlier days like {when}, but it is planned as open; "
                    + "if the site closes, list the date under 'holidays'";
            }
            else if (day.Evidence == Evidence.None)
            {
                yield return $"nothing to learn {when} from, so it is planned as a usual day with more "
                    + "uncertainty; if you know better, list the date under 'holidays' with a volume";
            }
        }
    }

    private static string Names(List<DayOfWeek> weekdays) =>
        weekdays.Count == 7 ? "every weekday" : string.Join(", ", weekdays);

    private static double ShareOutside(TradingDays trading, Func<DateOnly, bool[]> openMinutes)
    {
        int binMinutes = trading.History.BinMinutes;
        double outside = 0;
        foreach (var day in trading.All)
        {
            bool[] open = openMinutes(day.Date);
            for (int bin = 0; bin < day.Arrivals.Length; bin++)
            {
                outside +=
                    day.Arrivals[bin] > 0 && !open.AsSpan(bin * binMinutes, binMinutes).Contains(true)
                        ? day.Arrivals[bin]
                        : 0;
            }
        }

        return outside / trading.All.Sum(day => day.Total());
    }
}
