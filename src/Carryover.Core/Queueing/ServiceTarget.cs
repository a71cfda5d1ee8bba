namespace Carryover.Core.Queueing;

/// <summary>A share of customers are to wait no longer than a limit, such as 80% within 20 seconds.</summary>
/// <param name="Share">Above 0 and below 1: no finite staff serves everybody in time.</param>
/// <param name="WaitSeconds">0 to a day.</param>
public sealed record ServiceTarget(double Share, double WaitSeconds)
{
    /// <summary>The share to be served in time.</summary>
    public double Share { get; } = Require.InRange(Share, double.Epsilon, Math.BitDecrement(1.0));

    /// <summary>The longest wait that counts as in time.</summary>
    public double WaitSeconds { get; } = Require.InRange(WaitSeconds, 0, Limits.HandleSeconds);

    /// <summary>A further limit on the mean wait of those let in: above 0, up to a day. Default: none.</summary>
    public double? MaxMeanWaitSeconds
    {
        get;
        init => field = value is { } seconds ? Require.InRange(seconds, 0.001, Limits.HandleSeconds) : null;
    }

    /// <summary>
    /// A further limit on the share who hang up or are turned away: above 0, up to 1. Default: none.
    /// </summary>
    public double? MaxAbandoned
    {
        get;
        init => field = value is { } share ? Require.InRange(share, 1e-6, 1) : null;
    }

    /// <summary>The mean wait of those let in, from that of all who came.</summary>
    internal static double WaitOfThoseLetIn(double meanWaitSeconds, double turnedAway) =>
        meanWaitSeconds == 0 ? 0 : meanWaitSeconds / (1 - turnedAway);

    /// <summary>Turning people away helps to meet none of the limits.</summary>
    internal bool IsMetBy(double serviceLevel, double meanWaitSeconds, double abandoned, double turnedAway = 0) =>
        serviceLevel >= Share
        && !(WaitOfThoseLetIn(meanWaitSeconds, turnedAway) > MaxMeanWaitSeconds)
        && !(abandoned + turnedAway > MaxAbandoned);

    /// <summary>The target as planners write it, such as 80/20s.</summary>
    public override string ToString()
    {
        bool isWholeMinutes = WaitSeconds >= 60 && WaitSeconds % 60 == 0;
        double wait = isWholeMinutes ? WaitSeconds / 60 : WaitSeconds;
        return FormattableString.Invariant($"{Share * 100:0.###}/{wait:0.###}{(isWholeMinutes ? 'm' : 's')}");
    }
}
