namespace Carryover.Planning.Verifying;

/// <summary>
/// The verified search's limits on work, which are fixed so that its result does not depend on the machine.
/// </summary>
internal static class SearchParameters
{
    /// <summary>Customers simulated for each week of a trial. The search runs some fifty trials.</summary>
    public const double TrialCustomers = 1.4e6;
    public const int FewestTrialReplicates = 48;
    public const int MostTrialReplicates = 320;

    /// <summary>At a site with more customers a week, a single block says enough.</summary>
    public const double CustomersOfAVeryLargeSite = 1.2e6;

    /// <summary>Long strides need only so many of a trial's replicates.</summary>
    public const double ShareOfARoughTrial = 0.25;

    /// <summary>The customers of a check, of which it runs a few.</summary>
    public const double CheckCustomers = 60e6;

    /// <summary>A chance takes more days to pin down than a mean does.</summary>
    public const double CheckCustomersForAChance = 240e6;
    public const double TrialCustomersForAChance = 2.4e6;
    public const int FewestCheckReplicates = 64;
    public const int MostCheckReplicates = 1024;

    /// <summary>Steps that may cut anywhere. The first half find the shape, and the second settle on it.</summary>
    public const int FreeSteps = 8;

    /// <summary>Days that never close are one large program, whose steps cost several times as much.</summary>
    public const int FreeStepsRoundTheClock = 4;

    /// <summary>The share of the free steps after which strides are down to single people.</summary>
    public const double StepsWithLongStrides = 0.625;

    /// <summary>
    /// The share of a goal's surplus that one step may give up, since the curves are only roughly right.
    /// </summary>
    public const double SurplusSpentInAStep = 0.8;

    /// <summary>
    /// A goal that keeps being missed is aimed above by this share of its customers, times its misses squared.
    /// </summary>
    public const double AimAboveAfterAMiss = 0.001;

    public const int MostRepairSteps = 8;

    /// <summary>The first repairs may still move people within a day that has a miss. Later ones only add.</summary>
    public const int RepairStepsThatMayCut = 3;

    public const int MostChecks = 5;

    /// <summary>After so many steps that could not meet even the curves, the site has too few people.</summary>
    public const int MostRosterStepsThatFallShort = 2;

    /// <summary>
    /// Missing a day's goal by what one person adds in so many slots is as bad as one slot below its least.
    /// </summary>
    public const double GoalUnitsInAShortfall = 4;
    public const int MostDroppingRounds = 14;
    public const int MostEveningRounds = 5;

    /// <summary>How far a change of staff is felt, before and after.</summary>
    public const int NearMinutes = 120;

    /// <summary>
    /// The search aims this many of a report's standard errors above each limit, so that a report on other customers,
    /// or anybody's own simulation, finds it met too.
    /// </summary>
    public const double ErrorsAimedAbove = 3;

    /// <summary>A check asks for a little less, so that its own noise does not set off repair after repair.</summary>
    public const double ErrorsRequiredByACheck = 2.3;

    /// <summary>Shifts that a planner wants to keep are left alone unless they come this near to a limit.</summary>
    public const double ErrorsRequiredOfKeptShifts = 1;

    /// <summary>No margin takes more than this share of the way from a service level to a perfect one.</summary>
    public const double MostMarginOfService = 0.25;

    /// <summary>Nor more than this on a day's chance of meeting its target.</summary>
    public const double MostMarginOfChance = 0.015;

    /// <summary>Nor more than this share of a limit on mean wait or on hanging up.</summary>
    public const double MostMarginOfOtherLimits = 0.3;
}
