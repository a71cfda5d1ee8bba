using MathNet.Numerics.Statistics;

namespace Carryover.Core.Forecasting;

/// <summary>A past day that tells of one to come.</summary>
/// <param name="Day">That day.</param>
/// <param name="LogVolume">What it says of the other's volume against its usual.</param>
/// <param name="Weight">How like the other it is.</param>
/// <param name="HasNoWeekday">Both are days off, whose hours are their own whatever the weekday.</param>
internal sealed record LikeDay(HistoryDay Day, double LogVolume, double Weight, bool HasNoWeekday);

/// <summary>How a special day's customers spread over its hours, against a usual day's.</summary>
internal static class SpecialShape
{
    private const int Hours = 24;

    // An hour's factor is drawn towards 1 as if by so many usual customers, and by this share of the day's.
    private const double CustomersOfPrior = 5;
    private const double ShareOfPrior = 0.002;

    // Even of a clear difference in the hours, only so much comes again.
    private const double ShareThatRepeats = 0.7;

    public static double[] Usual { get; } = [.. Enumerable.Repeat(1.0, Hours)];

    /// <summary>
    /// Used as far as the like days differ from their usual by more than usual days do among themselves.
    /// </summary>
    public static double[] Of(DateOnly date, IReadOnlyList<LikeDay> likeDays, PastLevels past)
    {
        double[] usual = UsualShares(date, past);
        var shares = new double[Hours];
        double weight = 0;
        double chance = 0;
        foreach (var like in likeDays)
        {
            var peers = past.UsualDaysAround(like.Day.Date);
            if (peers.Length < 2)
            {
                continue;
            }

            double[] ofPeers = DaySums.Of(peers, like.Day.Arrivals.Length).MeanArrivals();
            double[] then = Shares(ofPeers);
            double[] now = like.HasNoWeekday
                ? UsualShares(date.AddDays(like.Day.Date.DayOfWeek - date.DayOfWeek), past)
                : usual;
            double[] own = SharesOf(like.Day, ofPeers);
            double prior = ShareOfPrior + (CustomersOfPrior / like.Day.Total());
            for (int hour = 0; hour < Hours; hour++)
            {
                shares[hour] += like.Weight * now[hour] * (own[hour] + prior) / (then[hour] + prior);
            }

            weight += like.Weight;
            chance += Math.Pow(like.Weight * peers.Select(peer => Distance(SharesOf(peer, ofPeers), then)).Median(), 2);
        }

        if (weight == 0 || shares.Sum() == 0)
        {
            return Usual;
        }

        shares = Shares(shares);
        double trust = Math.Max(
            0,
            1 - (chance / (weight * weight) / Math.Max(1e-12, Math.Pow(Distance(shares, usual), 2)))
        );
        return
        [
            .. shares.Zip(usual, (special, plain) =>
                double.Lerp(1, (special + ShareOfPrior) / (plain + ShareOfPrior), trust * ShareThatRepeats)
            ),
        ];
    }

    /// <summary>
    /// A profile with an effect's volume and shape. Short bins pass smoothly from one hour to the next.
    /// </summary>
    public static double[] Applied(DayEffect effect, double[] profile)
    {
        double[] shaped =
        [
            .. profile.Select(
                (arrivals, bin) =>
                {
                    double hour = Math.Clamp(((bin + 0.5) * Hours / profile.Length) - 0.5, 0, Hours - 1);
                    return arrivals
                        * double.Lerp(effect.Shape[(int)hour], effect.Shape[(int)Math.Ceiling(hour)], hour % 1);
                }
            ),
        ];
        double scale = shaped.Sum() > 0 ? Math.Exp(effect.LogVolume) * profile.Sum() / shaped.Sum() : 0;
        return Array.ConvertAll(shaped, arrivals => arrivals * scale);
    }

    private static double[] UsualShares(DateOnly date, PastLevels past) =>
        past.UsualDaysAround(date) is [var first, ..] days
            ? Shares(DaySums.Of(days, first.Arrivals.Length).MeanArrivals())
            : new double[Hours];

    /// <summary>Where the day has no figure, it is taken to be like its peers.</summary>
    private static double[] SharesOf(HistoryDay day, double[] usual)
    {
        double volume = day.RatioTo(usual);
        return Shares([.. day.Arrivals.Zip(usual, (came, expected) => float.IsNaN(came) ? volume * expected : came)]);
    }

    private static double[] Shares(double[] bins)
    {
        var shares = new double[Hours];
        double total = Math.Max(double.Epsilon, bins.Sum());
        int steps = bins.Length * Hours;
        for (int step = 0; step < steps; step++)
        {
            shares[step / bins.Length] += bins[step / Hours] / Hours / total;
        }

        return shares;
    }

    private static double Distance(double[] a, double[] b) => a.Zip(b, (one, other) => Math.Abs(one - other)).Sum();
}
