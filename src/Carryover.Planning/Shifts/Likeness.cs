namespace Carryover.Planning.Shifts;

/// <summary>How far a plan goes to stay close to an earlier one.</summary>
internal static class Likeness
{
    private const double AboutEqualCost = 1.01;

    /// <summary>
    /// What keeping a shift is worth, as a share of its cost. Each is tried until the plan is cheap enough.
    /// </summary>
    public static IReadOnlyList<double> Worths { get; } = [0.6, 0.15, 0.04, 0.005];

    public static bool CostsAboutAsLittle(double cost, double least) => cost <= least * AboutEqualCost;
}
