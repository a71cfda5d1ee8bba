namespace Carryover.Core.Requirements;

/// <summary>Converts between people on the schedule and people serving.</summary>
internal static class Shrinkage
{
    // 21 / 0.7 is a hair above 30 in doubles, which a bare ceiling turns into 31.
    private const double RoundingSlack = 1e-9;

    public static int Scheduled(int serving, double shrinkage) =>
        (int)Math.Ceiling((serving / (1 - shrinkage)) - RoundingSlack);

    public static int Serving(int scheduled, double shrinkage) =>
        (int)Math.Floor((scheduled * (1 - shrinkage)) + RoundingSlack);
}
