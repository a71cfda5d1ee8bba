namespace Carryover.Core.Forecasting;

/// <summary>A profile for each weekday, times a level that follows the latest days.</summary>
internal sealed class WeekModel
{
    // Two weekdays are alike if less than this share of one's customers would have to move to give the other's shape.
    private const double MostUnlike = 0.18;
    private const double TrendDamping = 0.97;
    private const double TrendHalfLifeDays = 21;

    private readonly Recipe _recipe;
    private readonly HistoryDay[] _days;
    private readonly Dictionary<double, double[][]> _handleByWeight = [];
    private readonly bool[][] _open;
    private readonly DaySums[] _sums;
    private readonly DaySums _all;
    private readonly double[][] _profiles;
    private readonly int _lastDay;
    private readonly (double Level, double Slope) _recent = (1, 0);

    /// <summary>
    /// Takes at least one day, in order and already rid of odd ones if the recipe says so, and each weekday's open
    /// bins.
    /// </summary>
    public WeekModel(HistoryDay[] days, Recipe recipe, bool[][] open)
    {
        int bins = open[0].Length;
        _recipe = recipe;
        _days = days;
        _open = open;
        _lastDay = days[^1].Date.DayNumber;
        _all = new DaySums(bins);
        var own = new DaySums?[7];
        foreach (var day in days)
        {
            double weight = Fade(day, recipe.HalfLifeWeeks * 7);
            (own[(int)day.Date.DayOfWeek] ??= new DaySums(bins)).Add(day, weight);
            _all.Add(day, weight);
        }

        _sums = Array.ConvertAll(own, sums => sums ?? _all);
        double[][] means = Array.ConvertAll(_sums, sums => sums.MeanArrivals());
        _profiles =
        [
            .. means.Select(
                (mean, weekday) =>
                    Smoothing.Diffuse(
                        recipe.Pooling > 0 ? Pooled(mean, means, open[weekday]) : mean,
                        open[weekday],
                        recipe.Passes
                    )
            ),
        ];
        if (recipe.LevelHalfLifeDays > 0 || recipe.Trend)
        {
            _recent = RecentLevel(days);
        }
    }

    public double[] ArrivalsOn(DateOnly date)
    {
        double ahead = Math.Max(-7, Position(date));
        double level = Math.Max(
            _recent.Level / 4,
            _recent.Level + (_recent.Slope * TrendDamping * (1 - Math.Pow(TrendDamping, ahead)) / (1 - TrendDamping))
        );
        return Array.ConvertAll(_profiles[(int)date.DayOfWeek], arrivals => arrivals * level);
    }

    /// <summary>Each weekday's mean handle times, at the level of the latest days.</summary>
    public double[][] HandleSeconds(HandleRecipe recipe)
    {
        double[][] profiles = _handleByWeight.GetValueOrDefault(recipe.Weight)
            ?? (
                _handleByWeight[recipe.Weight] = [
                    .. _sums.Zip(_open, (sums, open) => HandleProfile(sums, open, recipe.Weight)),
                ]
            );
        double spent = 0;
        double expected = 0;
        foreach (var day in recipe.LevelHalfLifeDays > 0 ? _days : [])
        {
            var work = day.Work(profiles[(int)day.Date.DayOfWeek]);
            spent += Fade(day, recipe.LevelHalfLifeDays) * work.Spent;
            expected += Fade(day, recipe.LevelHalfLifeDays) * work.Expected;
        }

        return expected > 0
            ? Array.ConvertAll(profiles, profile => Array.ConvertAll(profile, seconds => seconds * spent / expected))
            : profiles;
    }

    /// <summary>Drawn towards the same hours of all weekdays, and those towards the site's mean.</summary>
    private double[] HandleProfile(DaySums sums, bool[] open, double prior)
    {
        double dayMean = sums.MeanHandleSeconds;
        double siteMean = _all.MeanHandleSeconds;
        double[] around = Smoothing.Shrink(
            Smoothing.Diffuse(_all.HandleSeconds, open, 6),
            Smoothing.Diffuse(_all.Handled, open, 6),
            _ => siteMean,
            prior
        );
        return Smoothing.Shrink(sums.HandleSeconds, sums.Handled, bin => prior > 0 ? around[bin] : dayMean, prior);
    }

    /// <summary>
    /// Days after the history's end, less the part of a trend that the weekday's own profile already holds.
    /// </summary>
    private double Position(DateOnly date) =>
        date.DayNumber - _lastDay - (_sums[(int)date.DayOfWeek].MeanDay - _all.MeanDay);

    private double Fade(HistoryDay day, double halfLifeDays) =>
        halfLifeDays > 0 ? Math.Pow(0.5, (_lastDay - day.Date.DayNumber) / halfLifeDays) : 1;

    private double[] Pooled(double[] own, double[][] all, bool[] open)
    {
        double total = TotalOf(own, open);
        var shared = new double[own.Length];
        int alike = 0;
        foreach (double[] other in all)
        {
            double scale = total / TotalOf(other, open);
            double moved = 0;
            for (int bin = 0; bin < own.Length; bin++)
            {
                moved += open[bin] ? Math.Abs(own[bin] - (other[bin] * scale)) / 2 : 0;
            }

            if (moved <= MostUnlike * total)
            {
                alike++;
                for (int bin = 0; bin < own.Length; bin++)
                {
                    shared[bin] += other[bin] * scale;
                }
            }
        }

        for (int bin = 0; bin < own.Length; bin++)
        {
            shared[bin] =
                open[bin] && alike > 0 ? double.Lerp(own[bin], shared[bin] / alike, _recipe.Pooling) : own[bin];
        }

        return shared;
    }

    private static double TotalOf(double[] profile, bool[] open)
    {
        double total = 0;
        for (int bin = 0; bin < profile.Length; bin++)
        {
            total += open[bin] ? profile[bin] : 0;
        }

        return total;
    }

    /// <summary>
    /// A weighted line through each day's volume over its profile. A day counts by its size, so a short one does not
    /// swing the week.
    /// </summary>
    private (double Level, double Slope) RecentLevel(HistoryDay[] days)
    {
        var points = Array.ConvertAll(days, day =>
            (
                Day: day,
                X: Position(day.Date),
                Y: day.RatioTo(_profiles[(int)day.Date.DayOfWeek]),
                Size: day.Expected(_profiles[(int)day.Date.DayOfWeek])
            )
        );
        double meanX = Mean(TrendHalfLifeDays, (x, _) => x);
        double meanY = Mean(TrendHalfLifeDays, (_, y) => y);
        double spread = Mean(TrendHalfLifeDays, (x, _) => (x - meanX) * (x - meanX));
        double slope =
            _recipe.Trend && spread > 0 ? Mean(TrendHalfLifeDays, (x, y) => (x - meanX) * (y - meanY)) / spread : 0;
        return Mean(_recipe.LevelHalfLifeDays, (x, y) => y - (slope * x)) is > 0 and var level
            ? (level, slope)
            : (1, 0);

        double Mean(double halfLife, Func<double, double, double> of) =>
            points.Sum(point => Fade(point.Day, halfLife) * point.Size * of(point.X, point.Y))
            / points.Sum(point => Fade(point.Day, halfLife) * point.Size);
    }
}
