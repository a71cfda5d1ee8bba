using Carryover.Core.Simulation;
using Orleans.Concurrency;

namespace Carryover.Contracts;

/// <summary>Sees one job through. Its key is the job's id.</summary>
[Alias("Coordinator")]
internal interface ICoordinatorGrain : IGrainWithStringKey
{
    /// <summary>Starts on whatever the store says is missing, unless already at it, and returns at once.</summary>
    [Alias("Attend")]
    Task Attend();

    /// <summary>Why the job stands still; null if nothing is known to hold it up.</summary>
    [Alias("WhyStalled")]
    Task<string?> WhyStalled();
}

/// <summary>Works out and stores one unit. Its key is the job's id and the unit's number.</summary>
[Alias("Unit")]
internal interface IUnitGrain : IGrainWithStringKey
{
    /// <summary>
    /// Starts the unit, or joins the attempt that is under way. A unit may take any time: the call returns
    /// <see cref="UnitStatus.Working"/> long before it would time out, so that slow is never taken for dead.
    /// </summary>
    [Alias("Run"), ResponseTimeout("00:02:00")]
    Task<UnitReport> Run(UnitOrder order, CancellationToken cancellation);
}

[Alias("Site")]
internal interface ISiteGrain : IUnitGrain;

[Alias("Cell")]
internal interface ICellGrain : IUnitGrain;

/// <summary>Simulates one block of a site's replicates, and keeps nothing.</summary>
[Alias("Replicate")]
internal interface IReplicateGrain : IGrainWithStringKey
{
    // A block may queue behind hours of work. Calls to a silo that dies are broken off without any timeout.
    [Alias("Simulate"), ResponseTimeout("20.00:00:00")]
    Task<Immutable<ServiceTally[]>> Simulate(
        string jobId,
        [Immutable] SimulationBlock block,
        CancellationToken cancellation
    );
}

/// <summary>Runs one replicate of a cell, on the caller's silo.</summary>
[Alias("CellReplicate")]
internal interface ICellReplicateGrain : IGrainWithIntegerKey
{
    [Alias("Run"), ResponseTimeout("20.00:00:00")]
    Task<ReplicateFigures> Run(string jobId, int unit, int replicate, CancellationToken cancellation);
}
