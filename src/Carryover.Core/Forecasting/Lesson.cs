using MathNet.Numerics.Statistics;

namespace Carryover.Core.Forecasting;

/// <summary>How a special day differs from a usual one.</summary>
/// <param name="LogVolume">The logarithm of its multiple.</param>
/// <param name="Variance">Of the error in that.</param>
/// <param name="Shape">A further factor for each hour of the day, which moves customers but adds none.</param>
internal sealed record DayEffect(double LogVolume, double Variance, double[] Shape)
{
    /// <summary>Both causes at once.</summary>
    public DayEffect And(DayEffect other) =>
        new(
            LogVolume + other.LogVolume,
            Variance + other.Variance,
            [.. Shape.Zip(other.Shape, (own, its) => own * its)]
        );
}

/// <summary>What sites know of a holiday or an event, for others that have not seen it.</summary>
/// <param name="Name">Of the holiday or event.</param>
/// <param name="Date">The day at or near the holiday; null for an event.</param>
/// <param name="Effect">What it does.</param>
internal sealed record Lesson(string Name, DateOnly? Date, DayEffect Effect)
{
    public int Sites { get; init; } = 1;

    /// <summary>The first few of them.</summary>
    public string[] Lenders { get; init; } = [];
}

internal static class Lessons
{
    private const int MostLendersNamed = 3;

    // A site differs from its chain by at least this much, as a variance of logarithms.
    private const double LeastVarianceBetweenSites = 0.05 * 0.05;

    /// <summary>What one site's own past says of a plan's holidays, and of every event that it has had.</summary>
    public static Lesson[] Of(SiteHistory history, ForecastOptions options, DateOnly start, int days) =>
        [.. new Almanac(history, options, start.AddDays(days)).Lessons(start, days)];

    /// <summary>One lesson for each holiday's day and each event, for <see cref="ForecastOptions.Borrowed"/>.</summary>
    public static Lesson[] Pooled(IEnumerable<(string Site, Lesson[] Lessons)> sites) =>
        [
            .. sites
                .SelectMany(site => site.Lessons, (site, lesson) => (site.Site, Lesson: lesson))
                .GroupBy(lent => (lent.Lesson.Name, lent.Lesson.Date))
                .Select(same => new Lesson(
                    same.Key.Name,
                    same.Key.Date,
                    Middle([.. same.Select(lent => lent.Lesson.Effect)])
                )
                {
                    Sites = same.Count(),
                    Lenders = [.. same.Take(MostLendersNamed).Select(lent => lent.Site)],
                }),
        ];

    /// <summary>Medians, so that one unlike site does not decide.</summary>
    private static DayEffect Middle(DayEffect[] effects)
    {
        double volume = effects.Select(effect => effect.LogVolume).Median();
        double between = Math.Pow(
            OddDays.MadToDeviation * effects.Select(effect => Math.Abs(effect.LogVolume - volume)).Median(),
            2
        );
        return new(
            volume,
            effects.Select(effect => effect.Variance).Median() + Math.Max(LeastVarianceBetweenSites, between),
            [.. effects[0].Shape.Select((_, hour) => effects.Select(effect => effect.Shape[hour]).Median())]
        );
    }
}
