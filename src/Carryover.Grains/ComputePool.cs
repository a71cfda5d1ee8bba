using System.Diagnostics;

namespace Carryover.Grains;

/// <summary>
/// One dedicated thread a core, for all heavy work. On the grain scheduler or the thread pool it would hold up the
/// silo's pings until its peers declared it dead. Jobs take turns, so a small one is not stuck behind a large one.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    private const int QueuedPerThread = 1024;

    private readonly Dictionary<string, Queue<Action>> _byJob = [];
    private readonly Queue<string> _turns = [];
    private readonly SemaphoreSlim _room;
    private bool _isStopped;

    /// <param name="threads">
    /// By default as many as .NET sees processors, which in a container follows its CPU limit.
    /// </param>
    public ComputePool(int? threads = null)
    {
        Threads = threads ?? Environment.ProcessorCount;
        _room = new SemaphoreSlim(Threads * QueuedPerThread);
        for (int index = 0; index < Threads; index++)
        {
            new Thread(Work) { IsBackground = true, Name = $"compute-{index}" }.Start();
        }
    }

    public int Threads { get; }

    /// <summary>Pieces of work that are waiting or running.</summary>
    public int Queued => (Threads * QueuedPerThread) - _room.CurrentCount;

    public async Task<T> Run<T>(string job, Func<T> work, CancellationToken cancellation)
    {
        await _room.WaitAsync(cancellation).ConfigureAwait(false);
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        var span = Activity.Current;
        Enqueue(job, () =>
        {
            Activity.Current = span;
            try
            {
                cancellation.ThrowIfCancellationRequested();
                done.SetResult(work());
            }
            catch (Exception error)
            {
                done.SetException(error);
            }
        });
        try
        {
            return await done.Task.ConfigureAwait(false);
        }
        finally
        {
            _room.Release();
        }
    }

    public void Dispose()
    {
        lock (_turns)
        {
            _isStopped = true;
            Monitor.PulseAll(_turns);
        }
    }

    private void Enqueue(string job, Action work)
    {
        lock (_turns)
        {
            if (!_byJob.TryGetValue(job, out var queue))
            {
                _byJob[job] = queue = [];
                _turns.Enqueue(job);
            }

            queue.Enqueue(work);
            Monitor.Pulse(_turns);
        }
    }

    private void Work()
    {
        while (Take() is { } work)
        {
            work();
        }
    }

    private Action? Take()
    {
        lock (_turns)
        {
            while (_turns.Count == 0 && !_isStopped)
            {
                Monitor.Wait(_turns);
            }

            if (_isStopped)
            {
                return null;
            }

            string job = _turns.Dequeue();
            var work = _byJob[job].Dequeue();
            if (_byJob[job].Count > 0)
            {
                _turns.Enqueue(job);
            }
            else
            {
                _byJob.Remove(job);
            }

            return work;
        }
    }
}
