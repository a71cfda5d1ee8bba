namespace Carryover.Core.Forecasting;

internal enum ServiceTimeShape
{
    Exponential,
    Lognormal,
    Resampled,
}

/// <summary>
/// How real days and customers differ from a forecast's means. The default is the textbook's: in none of these ways.
/// </summary>
internal sealed record CustomerModel
{
    public static CustomerModel Textbook { get; } = new();

    /// <summary>The coefficient of variation of a factor on each day's volume.</summary>
    public double DayVariation { get; init; }

    /// <summary>The same for each day of the timeline, where days differ in it.</summary>
    public double[]? DayVariations { get; init; }

    /// <summary>The correlation between the factors of one day and the next: from 0 to below 1.</summary>
    public double DayCorrelation { get; init; }

    /// <summary>The same for a further factor on each period, beyond Poisson's own variation.</summary>
    public double[]? PeriodVariation { get; init; }

    /// <summary>
    /// For each period: what the day up to its start says of the rest. The rest is expected at its forecast times the
    /// ratio so far of actual to forecast, to this power.
    /// </summary>
    public double[]? MorningWeights { get; init; }

    /// <summary>
    /// For each period: the variation of a factor on the day's volume from then on, once that is allowed for.
    /// </summary>
    public double[]? RestVariation { get; init; }

    /// <summary>The periods whose arrivals are not expected but have been counted, and so do not vary.</summary>
    public bool[]? Counted { get; init; }

    /// <summary>The coefficient of variation of a factor on each day's mean handle time.</summary>
    public double HandleDayVariation { get; init; }

    public ServiceTimeShape ServiceTimes { get; init; }

    /// <summary>The coefficient of variation of service times.</summary>
    public double HandleVariation { get; init; } = 1;

    /// <summary>What resampled service times are drawn from; see <see cref="HandleHistogram"/>.</summary>
    public float[]? HandleCounts { get; init; }

    /// <summary>The mean of an exponential patience; null where nobody hangs up.</summary>
    public double? PatienceSeconds { get; init; }

    /// <summary>The most who can wait; null for any number.</summary>
    public int? WaitingRoom { get; init; }

    /// <summary>The site's <see cref="Pace"/> in each period; null for the usual throughout.</summary>
    public int[]? SitePace { get; init; }

    /// <summary>The mean pace of the site's people, at which anybody serves who is not named.</summary>
    public int TeamPace { get; init; } = Pace.Usual;

    /// <param name="day">Counted from the timeline's first.</param>
    public double VariationOn(int day) => DayVariations?[day] ?? DayVariation;

    public string Describe() =>
        string.Join(
            "; ",
            (DayVariations ?? [DayVariation]).Concat(PeriodVariation ?? []).Any(variation => variation > 0)
                ? "volume varies by day and period"
                : "Poisson arrivals",
            $"{$"{ServiceTimes}".ToLowerInvariant()} service "
                + $"times{(HandleDayVariation > 0 ? " whose mean varies by day" : "")}",
            DescribeQueue()
        );

    public string DescribeQueue()
    {
        List<string> parts =
        [
            PatienceSeconds is { } patience ? $"customers hang up after {patience:0} s on average" : "nobody hangs up",
        ];
        if (WaitingRoom is { } room)
        {
            parts.Add(room == 0 ? "nobody can wait" : $"at most {room} can wait");
        }

        if (SitePace is not null)
        {
            parts.Add("the site's pace applies");
        }

        if (TeamPace != Pace.Usual)
        {
            parts.Add($"the team's mean pace is {TeamPace}%");
        }

        return string.Join("; ", parts);
    }
}
