namespace Carryover.Core;

/// <summary>A unit's result, or why it has none.</summary>
internal readonly record struct UnitOutcome<T>(int Unit, T? Result, string? Failure)
    where T : class;
