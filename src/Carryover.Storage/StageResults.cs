using Carryover.Contracts;
using Carryover.Core;

namespace Carryover.Storage;

/// <summary>The job was deleted, or its results were dropped by a resume, while it was being read.</summary>
internal sealed class JobGoneException(string id)
    : Exception($"job {id} was deleted or resumed while it was being read");

internal sealed class StageResults(ResultStore store, string job, Stages stages, CancellationToken cancellation)
    : IStageResults
{
    public async IAsyncEnumerable<UnitOutcome<T>> Of<T>(int stage)
        where T : class
    {
        int first = stages.FirstUnitOf(stage);
        int count = 0;
        await foreach (var result in store.Read(job, first, first + stages[stage].Units, cancellation))
        {
            count++;
            yield return new(
                result.Unit - first,
                result.Body is null ? null : Payload.Unpack<T>(result.Body),
                result.Failure
            );
        }

        if (count != stages[stage].Units)
        {
            throw new JobGoneException(job);
        }
    }
}
