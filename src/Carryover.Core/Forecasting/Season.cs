using MathNet.Numerics.Statistics;

namespace Carryover.Core.Forecasting;

/// <summary>
/// The yearly season: how the level moved between the same dates in earlier years. The slow swing of the year and the
/// quick one of single weeks are each trusted as far as they would have foretold the last year.
/// </summary>
internal sealed class Season
{
    private const double DaysInAYear = 365.25;
    private const int DaysEachSideOfTheSlowSwing = 21;
    private const int MostYears = 5;
    private const int DaysOfLikeness = 90;
    private const double WeightOfAYearOlder = 0.8;

    // Each swing is tried on its changes over so many days.
    private const int SlowStepDays = 42;
    private const int QuickStepDays = 14;

    // Until the past shows otherwise, a swing is trusted so far. That counts for so many weeks of trying.
    private const double TrustAtFirst = 0.8;
    private const double WeeksOfPrior = 8;

    // A year that collapsed counts as one that missed by this much, in logarithms.
    private const double MostMissOfAYear = 0.2;

    private readonly IReadOnlyList<double> _levels;
    private readonly Swing[] _swings;
    private readonly double[] _slow;
    private readonly int _first;

    private Season(PastLevels past)
    {
        _first = past.First.DayNumber;
        _levels = past.Levels;
        _slow = Smoothed(past.Levels);
        double[] quick = [.. past.Levels.Zip(_slow, (level, slow) => level - slow)];
        _swings =
        [
            new(_slow, TrustIn(_slow, SlowStepDays), IsFromToday: true),
            new(quick, TrustIn(quick, QuickStepDays), IsFromToday: false),
        ];
    }

    private int Today => _slow.Length - 1;

    /// <summary>Null with no more than a year of history.</summary>
    public static Season? Of(PastLevels past) => past.Levels.Count > DaysInAYear ? new(past) : null;

    /// <summary>
    /// The logarithm of a date's level over that at the history's end, as far as the season explains it.
    /// </summary>
    public double On(DateOnly date)
    {
        int day = date.DayNumber - _first;
        return _swings.Sum(swing => swing.Trust * Foretold(swing.Levels, Today, day, swing.IsFromToday).Change);
    }

    /// <summary>
    /// How far earlier years moved from today to a date, other than as expected. An unlike year is a poor guide, but
    /// still shows when the year is restless, so here it counts for more.
    /// </summary>
    public double VarianceOn(DateOnly date)
    {
        int day = date.DayNumber - _first;
        double expected = On(date) - On(DateOnly.FromDayNumber(_first + Today));
        double weight = 0;
        double squares = 0;
        foreach (int back in DaysBack(Today, day))
        {
            double miss = _levels[Math.Max(0, day - back)] - _levels[Today - back] - expected;
            double likeness = Math.Sqrt(Likeness(Today, back));
            weight += likeness;
            squares += likeness * Math.Pow(Math.Min(Math.Abs(miss), MostMissOfAYear), 2);
        }

        return squares / Math.Max(1, weight);
    }

    /// <summary>To each earlier year that was known on one day, and covers both it and another.</summary>
    private static IEnumerable<int> DaysBack(int today, int day) =>
        Enumerable
            .Range(1, MostYears)
            .Select(year => (int)Math.Round(year * DaysInAYear))
            .Where(back => today - back >= 0 && day - back <= today);

    private static double[] Smoothed(IReadOnlyList<double> levels)
    {
        var sums = new double[levels.Count + 1];
        for (int day = 0; day < levels.Count; day++)
        {
            sums[day + 1] = sums[day] + levels[day];
        }

        return
        [
            .. Enumerable
                .Range(0, levels.Count)
                .Select(day =>
                {
                    int from = Math.Max(0, day - DaysEachSideOfTheSlowSwing);
                    int to = Math.Min(levels.Count, day + DaysEachSideOfTheSlowSwing + 1);
                    return (sums[to] - sums[from]) / (to - from);
                }),
        ];
    }

    /// <summary>What the years before one day say of another, as far as they agree and were like the present.</summary>
    private (double Change, double Support) Foretold(double[] swing, int today, int day, bool isFromToday)
    {
        List<(double Value, double Weight)> years = [];
        foreach (int back in DaysBack(today, day))
        {
            double change = swing[Math.Max(0, day - back)] - (isFromToday ? swing[today - back] : 0);
            years.Add((change, Math.Pow(WeightOfAYearOlder, (back / DaysInAYear) - 1) * Likeness(today, back)));
        }

        var together = Consensus.Of(years);
        double support = Math.Min(1, years.Sum(year => year.Weight));
        return (together.Supported(together.Error(leastVariance: 0)) * Math.Min(1, 2 * support), support);
    }

    /// <summary>A year that was collapsing may pass through today's level, so the months before count too.</summary>
    private double Likeness(int today, int back)
    {
        int before = Math.Min(DaysOfLikeness, today - back);
        return Math.Min(
            Consensus.Likeness(_slow[today] - _slow[today - back]),
            Consensus.Likeness(_slow[today - before] - _slow[today - before - back])
        );
    }

    /// <summary>
    /// A regression of the last year's changes on those foretold. A week counts as far as it had like years to go by,
    /// and however wild it was, for no more than any other with a clear change.
    /// </summary>
    private double TrustIn(double[] swing, int stepDays)
    {
        List<(double Foretold, double Came, double Support)> weeks = [];
        for (int day = Today; day > Today - DaysInAYear && day - stepDays > DaysInAYear; day -= 7)
        {
            var (foretold, support) = Foretold(swing, day - stepDays, day, isFromToday: true);
            weeks.Add((foretold, swing[day] - swing[day - stepDays], support));
        }

        double usual = weeks.Select(week => week.Came * week.Came).DefaultIfEmpty().Median();
        double agreement = WeeksOfPrior * TrustAtFirst;
        double spread = WeeksOfPrior;
        foreach (var (foretold, came, support) in weeks.Where(week => week.Foretold != 0))
        {
            double weight = support * support / (usual + (foretold * foretold) + (came * came / 4));
            agreement += weight * foretold * came;
            spread += weight * foretold * foretold;
        }

        return Math.Clamp(agreement / spread, 0, 1);
    }

    /// <summary>The slow one is measured from today. The quick one lies around zero by itself.</summary>
    private sealed record Swing(double[] Levels, double Trust, bool IsFromToday);
}
