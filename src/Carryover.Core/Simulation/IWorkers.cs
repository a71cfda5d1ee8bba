namespace Carryover.Core.Simulation;

/// <summary>Where heavy work is done: on a cluster's compute threads, or by the caller.</summary>
internal interface IWorkers
{
    Task<T> Compute<T>(Func<T> work);

    /// <summary>Runs the blocks in any order, and returns their tallies in theirs.</summary>
    Task<ServiceTally[][]> Simulate(SimulationBlock[] blocks);
}

internal sealed class ThisThread(CancellationToken cancellation = default) : IWorkers
{
    public Task<T> Compute<T>(Func<T> work) => Task.FromResult(work());

    public Task<ServiceTally[][]> Simulate(SimulationBlock[] blocks) =>
        Task.FromResult(Array.ConvertAll(blocks, block => block.Run(cancellation)));
}
