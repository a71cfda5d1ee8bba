using Carryover.Contracts;

namespace Carryover.Jobs;

/// <summary>Work that is a single fan-out.</summary>
internal sealed class OneStage(Stage stage, Func<IUnit, Task<byte[]>> workOut) : IJobWork
{
    public Stages Stages => new(stage);

    public Task<byte[]> WorkOut(IUnit unit) => workOut(unit);
}
