using Carryover.Core.Requirements;
using Carryover.Planning.Shifts;

namespace Carryover.Planning.Sites;

/// <summary>What one method makes of a forecast.</summary>
internal sealed record Staffing(StaffingMethod Method, StaffRequirements Requirements, Schedule Schedule, int[] Serving)
{
    /// <summary>What kept a search from the target.</summary>
    public string? Obstacle { get; init; }
}
