namespace Carryover.Planning.Rosters.Search;

/// <summary>The roster search's limits on work at a <c>solver_effort</c> of 1, in about seconds of one core.</summary>
internal static class SearchLimits
{
    public const double SecondsForGivenShifts = 40;

    /// <summary>For each hundred people and week, and at the least.</summary>
    public const double SecondsToCover = 6;

    public const double MostSecondsToCover = 120;

    /// <summary>A cover that is proven within this share of the least cost is good enough.</summary>
    public const double CloseEnough = 0.002;

    public static (int Sweeps, double ShareOfWork) FirstVerifiedStep => (160, 0.35);

    /// <summary>It starts from the team and the prices of the step before.</summary>
    public static (int Sweeps, double ShareOfWork) LaterVerifiedStep => (50, 0.1);
}
