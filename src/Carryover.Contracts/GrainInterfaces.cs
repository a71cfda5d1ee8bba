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
}

/// <summary>Works out and stores one unit. Its key is the job's id and the unit's number.</summary>
[Alias("Unit")]
internal interface IUnitGrain : IGrainWithStringKey
{
    // A call that times out is simply made again, and waits its turn behind the first.
    [Alias("Run"), ResponseTimeout("00:10:00")]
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
    [Alias("Simulate"), ResponseTimeout("01:00:00")]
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
    [Alias("Run"), ResponseTimeout("01:00:00")]
    Task<ReplicateFigures> Run(string jobId, int unit, int replicate, CancellationToken cancellation);
}
