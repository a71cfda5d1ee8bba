namespace Carryover.Core.Forecasting;

/// <summary>What a site's own past says of one cause on one date.</summary>
/// <param name="LogVolume">As far as it is supported.</param>
/// <param name="Variance">Of the error in that.</param>
/// <param name="LikeDays">For its shape.</param>
/// <param name="Evidence">What they are.</param>
/// <param name="Count">How many years, events or holidays.</param>
internal sealed record Learnt(double LogVolume, double Variance, List<LikeDay> LikeDays, Evidence Evidence, int Count)
{
    // Even a well-known effect differs from one time to the next: by this share of itself, up to a limit.
    private const double ShareThatVaries = 0.35;
    private const double MostThatVaries = 0.15;
    private const double MostVariance = 0.1;

    /// <param name="together">Of the like days.</param>
    /// <param name="noise">The standard deviation of usual days.</param>
    /// <param name="likeDays">Those days.</param>
    /// <param name="evidence">What they are.</param>
    /// <param name="count">How many years, events or holidays.</param>
    /// <param name="doubt">How many times its error an effect has to pass to count at all.</param>
    public static Learnt From(
        Consensus together,
        double noise,
        List<LikeDay> likeDays,
        Evidence evidence,
        int count,
        double doubt = 1
    )
    {
        double error = together.Error(noise * noise);
        double volume = together.Supported(doubt * error);
        double varies = Math.Min(MostThatVaries, ShareThatVaries * Math.Abs(together.Mean));
        double unexplained = Math.Max(0, together.Spread - (noise * noise));
        double variance =
            (varies * varies) + unexplained + (volume == 0 ? 0 : error) + Math.Pow(together.Mean - volume, 2);
        return new(volume, Math.Min(MostVariance, variance), likeDays, evidence, count);
    }
}
