using Carryover.Core.Calendars;
using MathNet.Numerics.Statistics;

namespace Carryover.Core.Forecasting;

/// <summary>
/// Splits each past day's volume, in logarithms, into the level of the weeks around it, its weekday's part at that
/// time, and its own deviation. Only clear days make the first two.
/// </summary>
internal sealed class PastLevels
{
    private const int DaysEachSideOfALevel = 3;
    private const int WeeksEachSideOfAWeekday = 4;
    private const int DaysEachSideOfTheNoise = 28;
    private const int WeeksEachSideOfTheNoise = 12;
    private const double ClearlyNoisier = 1.4;
    private const double LeastNoise = 0.02;

    private readonly int _first;
    private readonly HistoryDay?[] _days;
    private readonly double[] _weekdaySizes;
    private readonly double[] _volumes;
    private readonly double[] _weekdayParts;
    private readonly double[] _levels;
    private readonly double[] _deviations;
    private readonly int[] _clear;
    private readonly int[][] _clearByWeekday;

    private PastLevels(HistoryDay[] days, HistoryDay[] clear)
    {
        _first = days[0].Date.DayNumber;
        _days = new HistoryDay?[days[^1].Date.DayNumber - _first + 1];
        _clear = Array.ConvertAll(clear, day => IndexOf(day.Date));
        _clearByWeekday =
        [
            .. Enum.GetValues<DayOfWeek>()
                .Select(weekday => Array.FindAll(_clear, index => DateOf(index).DayOfWeek == weekday)),
        ];
        double[][] profiles =
        [
            .. Enum.GetValues<DayOfWeek>()
                .Select(weekday =>
                    DaySums
                        .Of(clear.Where(day => day.Date.DayOfWeek == weekday), days[0].Arrivals.Length)
                        .MeanArrivals()
                ),
        ];
        _weekdaySizes = Array.ConvertAll(profiles, profile => Math.Log(Math.Max(1, profile.Sum())));
        _volumes = new double[_days.Length];
        foreach (var day in days)
        {
            _days[IndexOf(day.Date)] = day;
            _volumes[IndexOf(day.Date)] = Math.Log(day.RatioTo(profiles[(int)day.Date.DayOfWeek]));
        }

        // A site's week changes over the years, so each weekday is measured against a rough level first.
        double[] overRough = ByDay(index =>
            _volumes[index] - Middle(_volumes, Around(_clear, index, DaysEachSideOfALevel))
        );
        _weekdayParts = ByDay(index => Middle(overRough, SameWeekdaysAround(index, WeeksEachSideOfAWeekday)));
        double[] evened = ByDay(index => _volumes[index] - _weekdayParts[index]);
        _levels = ByDay(index => Middle(evened, Around(_clear, index, DaysEachSideOfALevel)));
        _deviations = ByDay(index => evened[index] - _levels[index]);
    }

    public DateOnly First => DateOf(0);

    public DateOnly Last => DateOf(_days.Length - 1);

    /// <summary>For every date from the first to the last.</summary>
    public IReadOnlyList<double> Levels => _levels;

    /// <summary>Null without a clear day.</summary>
    public static PastLevels? Of(SiteHistory history, SiteCalendar calendar)
    {
        var days = Array.FindAll(history.Days, day => day.Total() > 0);
        var clear = Array.FindAll(days, day => calendar.IsClear(day.Date));
        return clear.Length == 0 ? null : new(days, clear);
    }

    /// <summary>Null if nobody came, or if the site is not usually open on that weekday.</summary>
    public HistoryDay? Day(DateOnly date) =>
        date >= First && date <= Last && _clearByWeekday[(int)date.DayOfWeek].Length > 0 ? _days[IndexOf(date)] : null;

    /// <summary>Dates beyond the history have its last.</summary>
    public double Level(DateOnly date) => _levels[Math.Clamp(IndexOf(date), 0, _levels.Length - 1)];

    public double Deviation(DateOnly date) => _deviations[IndexOf(date)];

    /// <summary>How large a usual day of that weekday was then, or is now, apart from the level.</summary>
    public double WeekdaySize(DateOnly date) =>
        _weekdaySizes[(int)date.DayOfWeek] + _weekdayParts[Math.Max(0, IndexOf(Within(date)))];

    /// <summary>
    /// The standard deviation of clear days around a date, or of its weekday's if that is clearly more.
    /// </summary>
    public double Noise(DateOnly date)
    {
        double ofAll = Of(Around(_clear, IndexOf(date), DaysEachSideOfTheNoise));
        double ofItsWeekday = Of(SameWeekdaysAround(IndexOf(date), WeeksEachSideOfTheNoise));
        return Math.Max(LeastNoise, ofItsWeekday > ClearlyNoisier * ofAll ? ofItsWeekday : ofAll);

        double Of(ReadOnlySpan<int> days) =>
            OddDays.MadToDeviation
            * days.ToArray().Select(index => Math.Abs(_deviations[index])).DefaultIfEmpty().Median();
    }

    /// <summary>The clear days of a date's weekday that are nearest to it, without itself.</summary>
    public HistoryDay[] UsualDaysAround(DateOnly date) =>
        [
            .. SameWeekdaysAround(IndexOf(date), WeeksEachSideOfAWeekday)
                .ToArray()
                .Where(index => index != IndexOf(date))
                .Select(index => _days[index]!),
        ];

    /// <summary>The mean of the middle half, which is as safe as the median and steadier.</summary>
    private static double Middle(double[] values, ReadOnlySpan<int> indexes)
    {
        Span<double> sorted = stackalloc double[indexes.Length];
        for (int place = 0; place < sorted.Length; place++)
        {
            sorted[place] = values[indexes[place]];
        }

        sorted.Sort();
        int cut = (sorted.Length + 1) / 4;
        double sum = 0;
        foreach (double value in sorted[cut..^cut])
        {
            sum += value;
        }

        return sum / Math.Max(1, sorted.Length - (2 * cut));
    }

    private static ReadOnlySpan<int> Around(int[] indexes, int index, int eachSide)
    {
        int found = Array.BinarySearch(indexes, index);
        var (before, after) = found >= 0 ? (found, found + 1) : (~found, ~found);
        return indexes.AsSpan(Math.Max(0, before - eachSide)..Math.Min(indexes.Length, after + eachSide));
    }

    private ReadOnlySpan<int> SameWeekdaysAround(int index, int eachSide) =>
        Around(_clearByWeekday[(int)DateOf(index).DayOfWeek], index, eachSide);

    /// <summary>The date itself, or the last of its weekday in the history.</summary>
    private DateOnly Within(DateOnly date) =>
        date <= Last ? date : date.AddDays(-7 * ((date.DayNumber - Last.DayNumber + 6) / 7));

    private double[] ByDay(Func<int, double> of) => [.. Enumerable.Range(0, _days.Length).Select(of)];

    private int IndexOf(DateOnly date) => date.DayNumber - _first;

    private DateOnly DateOf(int index) => DateOnly.FromDayNumber(_first + index);
}
