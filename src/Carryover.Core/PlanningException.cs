namespace Carryover.Core;

/// <summary>
/// A site cannot be planned as given. The message says why, in a planner's words; trying again will not help.
/// </summary>
/// <param name="message">The cause, and what would be accepted.</param>
public sealed class PlanningException(string message) : Exception(message);
