using Carryover.Contracts;

namespace Carryover.Grains;

/// <summary>A unit on its way to a silo.</summary>
/// <param name="Unit">Its number within the job.</param>
/// <param name="IsRetry">An attempt at it may have failed before.</param>
/// <param name="IsSuspect">Two have, so it may be what kills silos. It runs alone, to be told from bystanders.</param>
internal readonly record struct Turn(int Unit, bool IsRetry, bool IsSuspect);

/// <summary>The units of one stage that are still to be handed out.</summary>
internal sealed class UnitQueue(Stage stage, int firstUnit)
{
    // More than one, so that a thread has its next unit while the last is stored and reported.
    private const int SitesPerThread = 2;

    // A cell can take less time than its messages and its commit, so more of them have to be under way.
    private const int CellsPerThread = 32;

    private readonly Queue<Turn> _suspects = [];
    private readonly Queue<Turn> _again = [];
    private readonly Queue<Turn> _fresh = [];

    public Stage Stage => stage;

    public int FirstUnit => firstUnit;

    public int UnitsPerThread => stage.Grain == UnitGrainType.Cell ? CellsPerThread : SitesPerThread;

    public int Count => _suspects.Count + _again.Count + _fresh.Count;

    public bool NextIsSuspect => _suspects.Count > 0;

    /// <summary>Null if the store has every unit of the job.</summary>
    public static async Task<UnitQueue?> OfFirstUnfinishedStage(Job job, Stages stages, SiloContext silo)
    {
        var stored = await silo.Results.StoredUnits(job.Id);
        var missing = Enumerable.Range(0, job.Units).Where(unit => !stored.Contains(unit)).ToList();
        if (missing.Count == 0)
        {
            return null;
        }

        int stage = stages.StageOf(missing[0]);
        int stageEnd = stages.FirstUnitOf(stage + 1);
        var queue = new UnitQueue(stages[stage], stages.FirstUnitOf(stage));
        var retries = await silo.Results.Retries(job.Id);

        // Units go out in order, so those that an earlier coordinator had in flight are the first that are missing.
        int window = silo.ActiveSilos.Count * silo.Compute.Threads * queue.UnitsPerThread;
        int maybeStarted = job.Attended is null ? 0 : window;
        foreach (int unit in missing.TakeWhile(unit => unit < stageEnd))
        {
            bool isSuspect = retries.ContainsKey(unit);
            queue.Add(new(unit, IsRetry: isSuspect || queue._again.Count < maybeStarted, isSuspect));
        }

        silo.Log.JobAttended(job.Id, missing.Count, job.Units);
        return queue;
    }

    public Turn Take() => _suspects.TryDequeue(out var turn) || _again.TryDequeue(out turn) ? turn : _fresh.Dequeue();

    /// <summary>Takes back a unit that was not started, which says nothing against it.</summary>
    public void Declined(Turn turn) => (turn.IsSuspect ? _suspects : _again).Enqueue(turn);

    public void Faulted(Turn turn) => Add(new(turn.Unit, IsRetry: true, IsSuspect: turn.IsRetry));

    private void Add(Turn turn)
    {
        if (turn.IsSuspect)
        {
            _suspects.Enqueue(turn);
        }
        else if (turn.IsRetry)
        {
            _again.Enqueue(turn);
        }
        else
        {
            _fresh.Enqueue(turn);
        }
    }
}
