namespace Carryover.Core.Simulation;

/// <summary>All that a vector of queues carries from one period into the next.</summary>
internal sealed record QueueState(int[] Departures, int[] Exits, int[] Overtime, int[] WorkAhead)
{
    public static QueueState Empty { get; } = new([], [], [], []);

    public bool IsSameAs(QueueState other) =>
        Departures.AsSpan().SequenceEqual(other.Departures)
        && Exits.AsSpan().SequenceEqual(other.Exits)
        && Overtime.AsSpan().SequenceEqual(other.Overtime)
        && WorkAhead.AsSpan().SequenceEqual(other.WorkAhead);
}

/// <summary>A <see cref="VectorKernel{T, TVector}"/> of any width.</summary>
internal interface IVectorKernel
{
    /// <summary>The last period whose staff has had a bearing on the counts or the state.</summary>
    int Reach { get; }

    void Resume(StaffLevels levels, int period, QueueState state);

    /// <summary>
    /// Sets the counts of the batch's periods, which have to be the next ones. False where a crowd or a backlog
    /// outgrows 32 bits; the counts are then incomplete.
    /// </summary>
    bool TryRun(CustomerBatch batch);

    QueueState State();
}
