namespace Carryover.Core.Forecasting;

/// <summary>How a special day differs from a usual one.</summary>
/// <param name="LogVolume">The logarithm of its multiple.</param>
/// <param name="Variance">Of the error in that.</param>
/// <param name="Shape">A further factor for each hour of the day, which moves customers but adds none.</param>
internal sealed record DayEffect(double LogVolume, double Variance, double[] Shape);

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
    /// <summary>What one site's own past says of a plan's holidays, and of every event that it has had.</summary>
    public static Lesson[] Of(SiteHistory history, ForecastOptions options, DateOnly start, int days) => [];

    /// <summary>One lesson for each holiday's day and each event, for <see cref="ForecastOptions.Borrowed"/>.</summary>
    public static Lesson[] Pooled(IEnumerable<(string Site, Lesson[] Lessons)> sites) => [];
}
