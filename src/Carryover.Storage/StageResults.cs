using Carryover.Contracts;
using Carryover.Core;

namespace Carryover.Storage;

/// <summary>The job was deleted, or its results were dropped by a resume, while it was being read.</summary>
internal sealed class JobGoneException(string id)
    : Exception($"job {id} was deleted or resumed while it was being read");

internal sealed class StageResults(ResultStore store, string job, Stages stages, CancellationToken cancellation)
    : IStageResults
{
    public IAsyncEnumerable<UnitOutcome<T>> Of<T>(int stage)
        where T : class => Read<T>(stage, 0, stages[stage].Units);

    public async Task<UnitOutcome<T>> Of<T>(int stage, int index)
        where T : class => await Read<T>(stage, index, index + 1).SingleAsync(cancellation);

    private async IAsyncEnumerable<UnitOutcome<T>> Read<T>(int stage, int from, int to)
        where T : class
    {
        int first = stages.FirstUnitOf(stage);
        int count = 0;
        var stored = store.Read(job, first + from, first + to, cancellation);
        await foreach (var outcome in stored.SelectSideBySide(Unpacked))
        {
            count++;
            yield return outcome;
        }

        if (count != to - from)
        {
            throw new JobGoneException(job);
        }

        UnitOutcome<T> Unpacked(UnitResult result) =>
            new(result.Unit - first, result.Body is null ? null : Payload.Unpack<T>(result.Body), result.Failure);
    }
}
