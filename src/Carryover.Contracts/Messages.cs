namespace Carryover.Contracts;

/// <summary>Asks for one unit of a job to be worked out and stored.</summary>
/// <param name="JobId">The job.</param>
/// <param name="Unit">Its number within the job.</param>
/// <param name="IsRetry">It may have been started before, so this attempt counts against its limit.</param>
/// <param name="Spread">Other silos are idle, so its replicates should go to them too.</param>
[GenerateSerializer, Immutable, Alias("UnitOrder")]
internal sealed record UnitOrder(
    [property: Id(0)] string JobId,
    [property: Id(1)] int Unit,
    [property: Id(2)] bool IsRetry,
    [property: Id(3)] bool Spread
);

[GenerateSerializer, Alias("UnitStatus")]
internal enum UnitStatus
{
    /// <summary>The store has its result, or the reason why it has none.</summary>
    Stored = 0,

    /// <summary>It failed in a way that another attempt may not.</summary>
    Faulted = 1,

    /// <summary>It was not started.</summary>
    Declined = 2,

    /// <summary>It is still being worked out; ask again.</summary>
    Working = 3,

    /// <summary>The store refused. Any result is kept, and asking again tries the store again.</summary>
    HeldUp = 4,
}

/// <summary>The figures of one replicate, or why it has none.</summary>
[GenerateSerializer, Immutable, Alias("ReplicateFigures")]
internal sealed record ReplicateFigures([property: Id(0)] double[] Figures, [property: Id(1)] string? Failure);

/// <param name="Status">How the attempt ended.</param>
/// <param name="Threads">How many compute threads the answering silo has to offer; 0 while it drains.</param>
/// <param name="Cause">Why it was declined or is held up.</param>
[GenerateSerializer, Immutable, Alias("UnitReport")]
internal sealed record UnitReport(
    [property: Id(0)] UnitStatus Status,
    [property: Id(1)] int Threads,
    [property: Id(2)] string? Cause = null
);
