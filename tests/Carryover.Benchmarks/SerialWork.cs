using System.Collections.Concurrent;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Carryover.Storage;

namespace Carryover.Benchmarks;

/// <summary>
/// Measures the processor time that more cores would not shorten: that of the thread which leads some work, and that
/// of the store. Unlike wall time, it is the same on a busy machine. It needs Linux.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A late continuation may still be posted.")]
internal sealed class SerialWork : SynchronizationContext
{
    private readonly BlockingCollection<Action> _continuations = [];
    private long _storeNanoseconds;

    /// <summary>The store, with its time counted.</summary>
    public Database Counting(SqliteDatabase store) => new CountedStore(store, this);

    /// <summary>Runs some work on this thread, to which each of its awaits returns.</summary>
    public double Seconds(Func<Task> work)
    {
        long before = ThreadNanoseconds() + _storeNanoseconds;
        SetSynchronizationContext(this);
        var task = work();
        task.ContinueWith(_ => _continuations.Add(() => { }), TaskScheduler.Default);
        while (!task.IsCompleted)
        {
            _continuations.Take()();
        }

        SetSynchronizationContext(null);
        task.GetAwaiter().GetResult();
        return (ThreadNanoseconds() + _storeNanoseconds - before) / 1e9;
    }

    public override void Post(SendOrPostCallback d, object? state) => _continuations.Add(() => d(state));

    private static long ThreadNanoseconds() =>
        long.Parse(File.ReadAllText("/proc/thread-self/schedstat").Split(' ')[0], CultureInfo.InvariantCulture);

    private sealed class CountedStore(SqliteDatabase store, SerialWork counter) : Database
    {
        public override string Name => store.Name;

        public override string BytesType => store.BytesType;

        public override string MigrationLock => store.MigrationLock;

        public override string CountVersionTables => store.CountVersionTables;

        // SQLite's calls end on the thread that makes them.
        public override Task<T> Use<T>(Func<DbConnection, Task<T>> work, CancellationToken cancellation) =>
            store.Use(
                async connection =>
                {
                    long before = ThreadNanoseconds();
                    var result = await work(connection);
                    Interlocked.Add(ref counter._storeNanoseconds, ThreadNanoseconds() - before);
                    return result;
                },
                cancellation
            );

        public override void Dispose() => store.Dispose();
    }
}
