using Carryover.Core.Time;

namespace Carryover.Core.Forecasting;

/// <summary>What has come on one day, by the periods of its forecast.</summary>
/// <param name="Now">A minute on the day's timeline. Nothing here is from after it.</param>
/// <param name="Arrivals">NaN where it is not known.</param>
/// <param name="Handled">Those of them whose handle time is known.</param>
/// <param name="HandleSeconds">Their total handle time.</param>
/// <param name="Warnings">Of figures that were left out.</param>
internal sealed record Actuals(int Now, double[] Arrivals, double[] Handled, double[] HandleSeconds, string[] Warnings)
{
    // Silence is taken for a broken feed where so many were due; by chance it happens once in 3,000 times.
    private const double UnmissableCustomers = 8;

    // A last interval is taken as partly over if it has under this share of its due, by so many standard errors.
    private const double ShareOfAPartInterval = 0.6;
    private const double ErrorsOfAPartInterval = 3;

    /// <param name="day">Null if nothing is known of the site.</param>
    /// <param name="planned">The forecast of that day alone.</param>
    /// <param name="now">A minute on its timeline.</param>
    /// <param name="isNowGuessed">It is only where the figures end, so their last interval may not be over.</param>
    public static Actuals Of(HistoryDay? day, Forecast planned, int now, bool isNowGuessed = false)
    {
        var timeline = planned.Timeline;
        double[] arrivals = [.. Enumerable.Repeat(double.NaN, timeline.Count)];
        var actuals = new Actuals(now, arrivals, new double[timeline.Count], new double[timeline.Count], []);
        int bins = Timeline.MinutesPerDay / timeline.PeriodMinutes;
        day ??= HistoryDay.Empty(timeline.FirstDay, bins) with { Arrivals = [.. Enumerable.Repeat(float.NaN, bins)] };
        var intervals = Interval.AllOf(day, planned);
        var over = intervals.FindAll(interval => interval.End <= now);
        List<string> warnings = [];
        if (intervals.Find(interval => interval.Start < now && now < interval.End) is { Expected: > 0 } running)
        {
            warnings.Add($"the interval from {Clock(running.Start)} is not over at {Clock(now)}, and is left out");
        }

        var silent = over[(over.FindLastIndex(interval => interval.Came > 0) + 1)..];
        if (
            silent.Sum(interval => interval.Expected) >= UnmissableCustomers
            || silent.Exists(interval => interval.Expected > 0 && double.IsNaN(interval.Came))
        )
        {
            int stopped = silent.Find(interval => interval.Expected > 0)!.Start;
            warnings.Add(
                $"the actuals show nobody from {Clock(stopped)} to {Clock(now)}, "
                    + $"when {silent.Sum(interval => interval.Expected):N0} were due; "
                    + "that is taken as a feed that has stopped, not as a quiet day"
            );
            over.RemoveAll(silent.Contains);
        }
        else if (isNowGuessed && over.Count > 1 && IsPartlyOver(over))
        {
            warnings.Add(
                $"the last interval, from {Clock(over[^1].Start)}, "
                    + "has far too few and is taken as only partly over; give --now if it is whole"
            );
            over.RemoveAt(over.Count - 1);
        }

        foreach (var (from, to) in Runs.Where(over.Count, index => !(over[index].Came > 0)).ToList())
        {
            if (over[from..to].Sum(interval => interval.Expected) >= 2 * UnmissableCustomers)
            {
                warnings.Add(
                    $"the actuals show nobody from {Clock(over[from].Start)} to {Clock(over[to - 1].End)}; "
                        + "that is taken as a gap in the feed"
                );
                over[from..to].ForEach(interval => interval.Came = double.NaN);
            }
        }

        over.ForEach(interval => interval.AddTo(actuals, planned));
        return actuals with { Warnings = [.. warnings] };

        string Clock(int minute) => $"{timeline.LocalAt(minute):HH:mm}";
    }

    private static bool IsPartlyOver(List<Interval> over)
    {
        var before = over[..^1].FindAll(interval => interval.Came >= 0);
        double due =
            over[^1].Expected * before.Sum(interval => interval.Came) / before.Sum(interval => interval.Expected);
        return over[^1].Came < Math.Min(ShareOfAPartInterval * due, due - (ErrorsOfAPartInterval * Math.Sqrt(due)));
    }

    /// <summary>The shortest stretch that is made of both whole periods and whole bins.</summary>
    private sealed class Interval(int[] periods, int length)
    {
        public int Start => periods[0] * length;

        public int End => (periods[^1] + 1) * length;

        public double Came { get; set; }

        public double Expected { get; private init; }

        private double Handled { get; init; }

        private double Seconds { get; init; }

        /// <summary>An hour that the clocks repeat is two intervals, and the day holds their mean.</summary>
        public static List<Interval> AllOf(HistoryDay day, Forecast planned)
        {
            var timeline = planned.Timeline;
            int bin = Math.Max(1, Timeline.MinutesPerDay / day.Arrivals.Length);
            int minutes =
                bin
                * timeline.PeriodMinutes
                / (int)System.Numerics.BigInteger.GreatestCommonDivisor(bin, timeline.PeriodMinutes);
            List<Interval> intervals = [];
            for (int first = 0; first < timeline.Count; first += intervals[^1].PeriodCount)
            {
                int minute = (int)timeline.StartOf(first).TimeOfDay.TotalMinutes;
                int from = minute / minutes * minutes;
                int count = Math.Clamp((from + minutes - minute) / timeline.PeriodMinutes, 1, timeline.Count - first);
                var bins = Math.Min(from / bin, day.Arrivals.Length - 1)..Math.Min(
                    (from + minutes) / bin,
                    day.Arrivals.Length
                );
                intervals.Add(
                    new([.. Enumerable.Range(first, count)], timeline.PeriodMinutes)
                    {
                        Came = day.Arrivals[bins].Sum(),
                        Handled = day.Handled[bins].Sum(),
                        Seconds = day.HandleSeconds[bins].Sum(),
                        Expected = planned.Arrivals[first..(first + count)].Sum(),
                    }
                );
            }

            return intervals;
        }

        private int PeriodCount => periods.Length;

        /// <summary>Shared out as the forecast is. Customers who came while the plan is closed are left out.</summary>
        public void AddTo(Actuals actuals, Forecast planned)
        {
            foreach (int period in periods)
            {
                double share = Expected > 0 ? planned.Arrivals[period] / Expected : 0;
                actuals.Arrivals[period] = share * Came;
                actuals.Handled[period] = Came > 0 ? share * Handled : 0;
                actuals.HandleSeconds[period] = Came > 0 ? share * Seconds : 0;
            }
        }
    }
}
