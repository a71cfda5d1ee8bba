namespace Carryover.Input.Control;

/// <summary>Somebody whom a manager names as absent.</summary>
/// <param name="Name">A person, or a shift's times.</param>
/// <param name="IsPerson">Which of the two.</param>
/// <param name="Arrives">On the wall clock; null if they do not come.</param>
internal sealed record Absentee(string Name, bool IsPerson, TimeSpan? Arrives);
