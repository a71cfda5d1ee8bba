using System.Data.Common;
using System.Diagnostics;
using Dapper;

namespace Carryover.Storage;

/// <summary>The store cannot be used, for a reason that the message gives in a user's words.</summary>
internal sealed class StoreException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>False for an outage, which may be over in a moment.</summary>
    public bool NeedsMending { get; init; } = true;

    /// <summary>The message without the store's address, for callers who have shown no token.</summary>
    public string Reason => InnerException?.Message ?? Message;
}

/// <summary>The little that differs between the databases that a store can live in.</summary>
internal abstract class Database : IDisposable
{
    // Held-up work tries again every few seconds, so a fault that is not renewed for this long is over.
    private static readonly TimeSpan FaultIsRememberedFor = TimeSpan.FromSeconds(6);

    private volatile WriteFault? _lastWriteFault;

    /// <summary>Names it in messages, without any secret.</summary>
    public abstract string Name { get; }

    public abstract string BytesType { get; }

    /// <summary>A statement that makes other migrations wait until this transaction ends.</summary>
    public abstract string MigrationLock { get; }

    /// <summary>A query that gives 1 if the table of schema versions exists, else 0.</summary>
    public abstract string CountVersionTables { get; }

    /// <summary>A statement to begin each transaction with.</summary>
    protected virtual string? TransactionSettings => null;

    /// <summary>Runs some work on a connection of its own, never on the caller's thread.</summary>
    public abstract Task<T> Use<T>(Func<DbConnection, Task<T>> work, CancellationToken cancellation);

    /// <summary>Runs some work in a transaction of its own.</summary>
    public async Task<T> Write<T>(Func<DbConnection, Task<T>> work, CancellationToken cancellation)
    {
        try
        {
            return await Use(connection => InTransaction(connection, work, cancellation), cancellation);
        }
        catch (StoreException error)
        {
            _lastWriteFault = new(error.Reason, Stopwatch.GetTimestamp());
            throw;
        }
    }

    /// <summary>Why jobs cannot be stored; null if they can. A full disk shows only when real work meets it.</summary>
    public async Task<string?> WhyUnusable(CancellationToken cancellation)
    {
        if (_lastWriteFault is { } fault && Stopwatch.GetElapsedTime(fault.At) < FaultIsRememberedFor)
        {
            return fault.Reason;
        }

        try
        {
            await Probe(connection => InTransaction(connection, WriteNothing, cancellation), cancellation)
                .WaitAsync(cancellation);
            return null;
        }
        catch (StoreException error)
        {
            return error.Reason;
        }
        catch (OperationCanceledException)
        {
            return "it does not answer";
        }
    }

    public abstract void Dispose();

    /// <summary>As <see cref="Use"/>, without waiting for a fault to pass.</summary>
    protected virtual Task<T> Probe<T>(Func<DbConnection, Task<T>> work, CancellationToken cancellation) =>
        Use(work, cancellation);

    /// <summary>Changes no row, but needs a writable store and the rights that jobs need.</summary>
    private static Task<int> WriteNothing(DbConnection connection)
    {
        string[] tables = ["jobs", "inputs", "results", "attempts"];
        var inserts = tables.Select(table => $"insert into {table} select * from {table} where 1 = 0;");
        return connection.ExecuteAsync($"{string.Concat(inserts)} update jobs set finished = finished where 1 = 0");
    }

    private async Task<T> InTransaction<T>(
        DbConnection connection,
        Func<DbConnection, Task<T>> work,
        CancellationToken cancellation
    )
    {
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        if (TransactionSettings is { } settings)
        {
            await connection.ExecuteAsync(settings);
        }

        var result = await work(connection);
        await transaction.CommitAsync(cancellation);
        return result;
    }

    private sealed record WriteFault(string Reason, long At);
}
