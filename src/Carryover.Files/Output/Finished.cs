namespace Carryover.Files.Output;

/// <summary>A unit's result, or why it has none.</summary>
internal readonly record struct Finished<T>(int Unit, T? Result, string? Failure)
    where T : class;
