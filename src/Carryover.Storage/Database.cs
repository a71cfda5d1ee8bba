using System.Data.Common;

namespace Carryover.Storage;

/// <summary>The store cannot be used, for a reason that the message gives in a user's words.</summary>
internal sealed class StoreException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The little that differs between the databases that a store can live in.</summary>
internal abstract class Database : IDisposable
{
    /// <summary>Names it in messages, without any secret.</summary>
    public abstract string Name { get; }

    public abstract string BytesType { get; }

    /// <summary>A statement that makes other migrations wait until this transaction ends.</summary>
    public abstract string MigrationLock { get; }

    /// <summary>Runs some work on a connection of its own, never on the caller's thread.</summary>
    public abstract Task<T> Use<T>(Func<DbConnection, Task<T>> work, CancellationToken cancellation);

    /// <summary>Runs some work in a transaction of its own.</summary>
    public Task<T> Write<T>(Func<DbConnection, Task<T>> work, CancellationToken cancellation)
    {
        return Use(InTransaction, cancellation);

        async Task<T> InTransaction(DbConnection connection)
        {
            await using var transaction = await connection.BeginTransactionAsync(cancellation);
            var result = await work(connection);
            await transaction.CommitAsync(cancellation);
            return result;
        }
    }

    public abstract void Dispose();
}
