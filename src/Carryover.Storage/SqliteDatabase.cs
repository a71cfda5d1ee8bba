using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;

namespace Carryover.Storage;

/// <summary>A store in one file, which several processes may use at once.</summary>
internal sealed class SqliteDatabase(string folder) : Database
{
    private const int SecondsToWaitForOthers = 120;

    private readonly string _connection = new SqliteConnectionStringBuilder
    {
        DataSource = Path.Combine(folder, "carryover.db"),
        ForeignKeys = true,
        DefaultTimeout = SecondsToWaitForOthers,
    }.ToString();

    private bool _isSetUp;

    /// <summary>CARRYOVER_HOME, or else the user's own data folder.</summary>
    public static string Home =>
        Environment.GetEnvironmentVariable("CARRYOVER_HOME") is { Length: > 0 } home
            ? home
            : Path.Combine(
                Environment.GetFolderPath(
                    Environment.SpecialFolder.LocalApplicationData,
                    Environment.SpecialFolderOption.DoNotVerify
                ),
                "carryover"
            );

    public override string Name => $"the store in {folder} (set by CARRYOVER_HOME)";

    public override string BytesType => "blob";

    // Every transaction here takes the write lock as it begins.
    public override string MigrationLock => "select 1";

    public override string CountVersionTables => "select count(*) from sqlite_master where name = 'schema_versions'";

    // SQLite's asynchronous calls block, so they must not run on a grain's scheduler.
    public override Task<T> Use<T>(Func<DbConnection, Task<T>> work, CancellationToken cancellation) =>
        Task.Run(
            async () =>
            {
                try
                {
                    using var connection = Open();
                    return await work(connection);
                }
                catch (Exception error) when (error is SqliteException or IOException or UnauthorizedAccessException)
                {
                    throw new StoreException($"cannot use {Name}: {error.Message}", error);
                }
            },
            cancellation
        );

    public override void Dispose()
    {
        using var connection = new SqliteConnection(_connection);
        SqliteConnection.ClearPool(connection);
    }

    private SqliteConnection Open()
    {
        if (!_isSetUp)
        {
            Directory.CreateDirectory(folder);
        }

        var connection = new SqliteConnection(_connection);
        connection.Open();

        // With a write-ahead log a killed process loses nothing, and a power cut at most the last few results.
        connection.Execute(
            _isSetUp ? "pragma synchronous = normal" : "pragma journal_mode = wal; pragma synchronous = normal"
        );
        _isSetUp = true;
        return connection;
    }
}
