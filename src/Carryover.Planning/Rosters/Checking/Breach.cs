namespace Carryover.Planning.Rosters.Checking;

/// <summary>A rule that a roster breaks.</summary>
/// <param name="Person">Empty where it is nobody's own.</param>
/// <param name="Date">Of the shift at fault, or the first of the days at fault.</param>
/// <param name="Rule">The setting's key.</param>
/// <param name="Detail">In a planner's words.</param>
internal sealed record Breach(string Person, DateOnly Date, string Rule, string Detail)
{
    /// <summary>Something is lacking, so that more shifts could mend it.</summary>
    public bool IsOfALeast { get; init; }
}
