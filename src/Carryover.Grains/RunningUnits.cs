namespace Carryover.Grains;

/// <summary>Counts the units under way in this process, and lets it stop taking more.</summary>
internal sealed class RunningUnits
{
    private int _running;
    private volatile bool _isDraining;

    public bool IsDraining => _isDraining;

    public void Enter() => Interlocked.Increment(ref _running);

    public void Leave() => Interlocked.Decrement(ref _running);

    /// <summary>Turns new units away, and waits for those under way for as long as allowed.</summary>
    public async Task Drain(TimeSpan limit)
    {
        _isDraining = true;
        using var deadline = new CancellationTokenSource(limit);
        while (Volatile.Read(ref _running) > 0 && !deadline.IsCancellationRequested)
        {
            await Task.Delay(50);
        }
    }
}
