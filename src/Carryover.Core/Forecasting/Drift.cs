using MathNet.Numerics.Statistics;

namespace Carryover.Core.Forecasting;

/// <summary>One past day against what a model expected of it.</summary>
/// <param name="Date">The day.</param>
/// <param name="WeeksAhead">0 within a week of the model's last day.</param>
/// <param name="Miss">Actual over expected, less 1.</param>
/// <param name="Size">The customers expected.</param>
internal readonly record struct DayMiss(DateOnly Date, int WeeksAhead, double Miss, double Size);

/// <summary>
/// How a site's errors grow with distance, how they run from day to day, and whether its level has just moved.
/// </summary>
internal sealed class Drift
{
    // Until the past shows otherwise: each further week adds this share of the first week's variance, and days have
    // this correlation. They count for so many days, and pairs of days, that were tried.
    private const double UsualGrowth = 0.7;
    private const double DaysOfPrior = 300;
    private const double UsualCorrelation = 0.4;
    private const double PairsOfPrior = 14;
    private const double MostCorrelation = 0.9;

    // A level wanders, but not without end: the variance grows with the weeks to this power.
    private const double PowerOfWeeks = 0.75;
    private const double MostDeviations = 3;

    // This share of an unusual miss over the last week may be still to come, or be undone.
    private const double ShareOfAChangeInDoubt = 0.7;

    // From the first day to the seventh the variance rises by this share of the week's.
    private const double RiseInTheFirstWeek = 0.5;

    // A weekday whose variance is over so many times that of all days keeps the excess, once it has been seen enough.
    private const double ClearlyLessSure = 1.5;
    private const double WeekdaysOfPrior = 4;

    private readonly double[] _ofWeekdays = new double[7];
    private readonly double _firstWeek;
    private readonly double _growth;
    private readonly double _ofAChange;

    /// <param name="misses">From each model that was tried, to the history's end.</param>
    /// <param name="firstWeek">The variance of a day's factor within a week.</param>
    public Drift(List<DayMiss> misses, double firstWeek)
    {
        _firstWeek = firstWeek;
        _growth = UsualGrowth * firstWeek;
        var near = misses.FindAll(day => day.WeeksAhead == 0).OrderBy(day => day.Date).ToList();
        if (near.Count == 0)
        {
            return;
        }

        double nearVariance = Variance(near);
        var far = misses
            .Where(day => day.WeeksAhead > 0)
            .GroupBy(day => day.WeeksAhead)
            .Select(week => (Days: week.Count(), Reach: Reach(week.Key), More: Variance([.. week]) - nearVariance))
            .ToList();
        if (far.Count > 0)
        {
            double days = far.Sum(week => week.Days);
            double shown = Math.Max(
                0,
                far.Sum(week => week.Days * week.More) / far.Sum(week => week.Days * week.Reach)
            );
            _growth = double.Lerp(_growth, shown, days / (days + DaysOfPrior));
        }

        foreach (var weekday in near.GroupBy(day => day.Date.DayOfWeek).Select(days => days.ToList()))
        {
            double byChance = (1 / weekday.Average(day => day.Size)) - (1 / near.Average(day => day.Size));
            double more = Variance(weekday) - byChance - (ClearlyLessSure * nearVariance);
            _ofWeekdays[(int)weekday[0].Date.DayOfWeek] =
                Math.Max(0, more) * weekday.Count / (weekday.Count + WeekdaysOfPrior);
        }

        double cap = Cap(near);
        var pairs = near.Zip(near.Skip(1))
            .Where(pair => pair.Second.Date.DayNumber - pair.First.Date.DayNumber == 1)
            .Select(pair => Math.Clamp(pair.First.Miss, -cap, cap) * Math.Clamp(pair.Second.Miss, -cap, cap))
            .ToList();
        double ofPairs = firstWeek > 0 ? pairs.Sum() / Math.Max(firstWeek, nearVariance / 2) : 0;
        Correlation = Math.Clamp(
            ((PairsOfPrior * UsualCorrelation) + ofPairs) / (PairsOfPrior + pairs.Count),
            0,
            MostCorrelation
        );

        double lastWeek = near.Where(day => near[^1].Date.DayNumber - day.Date.DayNumber < 7)
            .Select(day => day.Miss)
            .Median();
        _ofAChange =
            Math.Pow(ShareOfAChangeInDoubt, 2)
            * Math.Max(0, Math.Pow(Math.Clamp(lastWeek, -0.5, 0.5), 2) - nearVariance);
    }

    public double Correlation { get; } = UsualCorrelation;

    /// <summary>Of the factor on a usual day, so many days after the last that was learnt from.</summary>
    public double VarianceAt(int daysAhead, DayOfWeek weekday)
    {
        double withinTheWeek = 1 + (RiseInTheFirstWeek * (Math.Clamp(daysAhead, 1, 7) - 4) / 6);
        return (_firstWeek * withinTheWeek)
            + _ofAChange
            + _ofWeekdays[(int)weekday]
            + (_growth * Reach(Math.Max(0, daysAhead - 7) / 7.0));
    }

    private static double Reach(double weeks) => Math.Pow(weeks, PowerOfWeeks);

    private static double Cap(List<DayMiss> days) =>
        MostDeviations * OddDays.MadToDeviation * days.Select(day => Math.Abs(day.Miss)).Median();

    private static double Variance(List<DayMiss> days)
    {
        double cap = Cap(days);
        return days.Sum(day => day.Size * Math.Pow(Math.Clamp(day.Miss, -cap, cap), 2)) / days.Sum(day => day.Size);
    }
}
