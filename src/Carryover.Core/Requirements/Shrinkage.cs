namespace Carryover.Core.Requirements;

/// <summary>Converts between people on the schedule and people serving.</summary>
internal static class Shrinkage
{
    // 21 / 0.7 is a hair above 30 in doubles, which a bare ceiling turns into 31.
    private const double RoundingSlack = 1e-9;

    /// <summary>The formulas' rule: rounded up, so that no period is short.</summary>
    public static int Scheduled(int serving, double shrinkage) =>
        (int)Math.Ceiling((serving / (1 - shrinkage)) - RoundingSlack);

    /// <summary>Those serving on average, to the nearest person.</summary>
    public static int Serving(int onDuty, double shrinkage) =>
        (int)Math.Floor((onDuty * (1 - shrinkage)) + 0.5 + RoundingSlack);

    /// <summary>The fewest on duty of whom so many are <see cref="Serving"/>.</summary>
    public static int OnDutyFor(int serving, double shrinkage) =>
        serving == 0 ? 0 : (int)Math.Ceiling(((serving - 0.5) / (1 - shrinkage)) - RoundingSlack);
}
