using Carryover.Core.Time;

namespace Carryover.Planning.Rosters.Lines;

/// <summary>
/// Under <c>start_spread</c> a week's shifts all start within one window, its lane. Within a lane the rule holds by
/// itself, so the shortest path needs no memory of starts.
/// </summary>
internal sealed class StartLanes
{
    private readonly Worker _worker;
    private readonly int _spread;

    // For each week, the earliest start of each of its lanes.
    private readonly int[][] _lanes;

    public StartLanes(Worker worker, int spread, Progress start)
    {
        _worker = worker;
        _spread = spread;
        _lanes = [.. Enumerable.Range(0, worker.Site.Weeks.Length).Select(LanesOf)];

        int[] LanesOf(int week)
        {
            var set = DaysOf(week)
                .Where(day => double.IsInfinity(worker.OffCosts[day]))
                .Select(day => worker.Offers[day][0].StartOfDay)
                .ToList();
            if (week == 0 && start.EarliestStart <= start.LatestStart)
            {
                set.AddRange([start.EarliestStart, start.LatestStart]);
            }

            // The two change places where the days before the plan are already further apart than the rule allows.
            int forTheFirst = set.DefaultIfEmpty(Timeline.MinutesPerDay).Min();
            int forTheLast = set.DefaultIfEmpty().Max() - spread;
            var (earliest, latest) = (Math.Min(forTheFirst, forTheLast), Math.Max(forTheFirst, forTheLast));
            var starts = DaysOf(week)
                .SelectMany(day => worker.Offers[day])
                .Select(offer => offer.StartOfDay)
                .DefaultIfEmpty();
            return [.. starts.Select(first => Math.Clamp(first, earliest, latest)).Distinct().Order()];
        }
    }

    /// <summary>For each week, its lanes from the most promising to the least.</summary>
    public int[][] Ranked(double[][] prices) =>
        [
            .. _lanes.Select(
                (lanes, week) =>
                    lanes.OrderBy(lane => DaysOf(week).Sum(day => Promise(day, lane, prices[day]))).ToArray()
            ),
        ];

    /// <summary>For each week, the lane that a line keeps to; null for a week off.</summary>
    public int?[] Of(Line line) =>
        [
            .. _lanes.Select(
                (_, week) =>
                    DaysOf(week)
                        .Where(day => line.Choices[day] != Line.Off)
                        .Min(day => (int?)_worker.Offers[day][line.Choices[day]].StartOfDay)
            ),
        ];

    /// <summary>Copies prices, and makes those outside each week's lane infinite.</summary>
    public void Narrow(double[][] prices, int[] laneOfWeek, double[][] narrowed)
    {
        for (int day = 0; day < prices.Length; day++)
        {
            int lane = laneOfWeek[_worker.WeekOf(day)];
            var offers = _worker.Offers[day];
            for (int index = 0; index < offers.Length; index++)
            {
                narrowed[day][index] =
                    IsIn(lane, offers[index]) || offers.Length == 1 ? prices[day][index] : double.PositiveInfinity;
            }
        }
    }

    private IEnumerable<int> DaysOf(int week) =>
        Enumerable
            .Range(_worker.Site.Weeks[week].FirstDay, RosterWeek.Days)
            .Where(day => day >= 0 && day < _worker.Days);

    private bool IsIn(int lane, Offer offer) => offer.StartOfDay >= lane && offer.StartOfDay <= lane + _spread;

    /// <summary>The day's lowest price within the lane. A lane without offers is as bad as the dearest shift.</summary>
    private double Promise(int day, int lane, double[] prices)
    {
        double lowest = double.PositiveInfinity;
        double highest = 0;
        var offers = _worker.Offers[day];
        for (int index = 0; index < offers.Length; index++)
        {
            lowest = IsIn(lane, offers[index]) ? double.MinNative(lowest, prices[index]) : lowest;
            highest = double.IsFinite(prices[index]) ? double.MaxNative(highest, prices[index]) : highest;
        }

        return Math.Min(lowest, highest);
    }
}
