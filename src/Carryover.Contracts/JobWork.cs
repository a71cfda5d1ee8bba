using Carryover.Core;
using Carryover.Core.Simulation;

namespace Carryover.Contracts;

/// <summary>The grain that a stage's units run on, which is what a trace calls them.</summary>
internal enum UnitGrainType
{
    Site,
    Cell,
}

/// <summary>
/// Units that may run side by side. A stage starts when every unit before it is stored. To combine results between two
/// fan-outs, put a stage of one unit between them.
/// </summary>
internal sealed record Stage(int Units, UnitGrainType Grain = UnitGrainType.Site);

/// <summary>A job's stages. Its units are numbered from 0, stage after stage.</summary>
internal sealed class Stages(params Stage[] stages)
{
    public int Count => stages.Length;

    public int Units => FirstUnitOf(stages.Length);

    /// <summary>The one whose results are written.</summary>
    public Stage Last => stages[^1];

    public Stage this[int stage] => stages[stage];

    public Stages After(params Stage[] earlier) => new([.. earlier, .. stages]);

    public int FirstUnitOf(int stage) => stages.Take(stage).Sum(earlier => earlier.Units);

    public int StageOf(int unit) => Enumerable.Range(0, stages.Length).First(stage => unit < FirstUnitOf(stage + 1));
}

/// <summary>What grains need of a stored job, whatever its kind.</summary>
internal interface IJobWork
{
    Stages Stages { get; }

    /// <summary>Returns the result to store. The same unit must always give the same result.</summary>
    /// <exception cref="PlanningException">Its input allows no result; the message is stored instead.</exception>
    Task<byte[]> WorkOut(IUnit unit);

    /// <summary>One of the runs that a unit asks for with <see cref="IUnit.RunReplicates"/>.</summary>
    double[] RunReplicate(int unit, int replicate, CancellationToken cancellation) =>
        throw new NotSupportedException("This kind of job has no replicates of its own.");
}

/// <summary>Finds the work of a stored job.</summary>
/// <exception cref="PlanningException">There is no such kind.</exception>
internal delegate IJobWork OpenWork(string kind, byte[] spec);

/// <summary>The results that a job has stored.</summary>
internal interface IStageResults
{
    /// <summary>Those of a finished stage, in order, numbered from 0 within it.</summary>
    IAsyncEnumerable<UnitOutcome<T>> Of<T>(int stage)
        where T : class;

    /// <summary>One of them.</summary>
    Task<UnitOutcome<T>> Of<T>(int stage, int index)
        where T : class;
}

/// <summary>One unit that is being worked out, and what the cluster offers it.</summary>
internal interface IUnit : IWorkers
{
    int Stage { get; }

    /// <summary>Its number within its stage.</summary>
    int Index { get; }

    CancellationToken Cancellation { get; }

    IStageResults EarlierResults { get; }

    /// <summary>One of the inputs that the job was stored with.</summary>
    Task<T> Input<T>(int index);

    /// <summary>Runs <see cref="IJobWork.RunReplicate"/> so many times, and returns the figures in order.</summary>
    Task<double[][]> RunReplicates(int count);
}
