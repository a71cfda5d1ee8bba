namespace Carryover.Planning.Control;

/// <summary>When a day calls for action, and how much is simulated to find it.</summary>
internal static class ControlParameters
{
    /// <summary>Customers simulated in a trial, of which a search runs up to a few hundred.</summary>
    public const double TrialCustomers = 150e3;
    public const int MostTrialReplicates = 128;

    /// <summary>The days that an action's gain is measured on are so many times as many.</summary>
    public const int UnseenDaysForATrialDay = 4;

    /// <summary>A day that is heading for less than this under its target is left alone.</summary>
    public const double ShortfallLeftAlone = 0.02;

    /// <summary>The same for a period and its floor, which a single day's luck moves much further.</summary>
    public const double ShortfallOfAPeriodLeftAlone = 0.1;

    /// <summary>Actions that bring a day this near to its target have saved it.</summary>
    public const double NearEnough = 0.05;

    /// <summary>
    /// To save a day, the rest of it is asked for no more than this share of the way from the target to 100%.
    /// </summary>
    public const double MostOfTheWayToPerfect = 0.6;

    /// <summary>Nobody is sent home unless the work still to come is down to this share of the forecast.</summary>
    public const double QuietShareOfWork = 0.92;

    /// <summary>
    /// Nor unless the targets would hold with so many deviations more to come: on all but one day in twenty.
    /// </summary>
    public const double DeviationsAllowedForWhenSendingHome = 1.65;

    /// <summary>An hour's pay has to serve in time this share of the customers that an average paid hour has.</summary>
    public const double LeastYield = 0.6;

    /// <summary>
    /// That share falls to this for a day that is so far under its target, since a bad day is worth more to avoid.
    /// </summary>
    public const double LeastYieldWhenDeep = 0.15;
    public const double DeepShortfall = 0.1;

    /// <summary>
    /// Any action has to serve in time this share of the day's customers, to be worth anybody's trouble.
    /// </summary>
    public const double LeastGain = 0.001;

    /// <summary>Of each kind of action, so many of the most promising are simulated at each step.</summary>
    public const int TriedOfAKind = 3;

    /// <summary>
    /// What making a change at all counts for, in hours' pay. The first search is thrifty. If it runs out of changes,
    /// the second goes for the largest gains.
    /// </summary>
    public static IReadOnlyList<double> HoursOfAChange { get; } = [0.5, 20];
}
