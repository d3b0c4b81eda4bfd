using System.Data;
using System.Data.Common;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Dispatch.Server.Storage;

/// <summary>
/// Makes connections that wait for another writer in SQLite's own steps, which start at a millisecond. The driver
/// would sleep for 150 ms at a time.
/// </summary>
internal sealed class SqliteConnections : DbProviderFactory
{
    // After that the driver takes over, until the command's time is up.
    private const int PatienceMilliseconds = 1000;

    /// <summary>For Quartz and direct queries.</summary>
    public static SqliteConnections Factory { get; } = new();

    /// <summary>For Entity Framework, which makes its own.</summary>
    public static IInterceptor Interceptor { get; } = new CreationInterceptor();

    public override DbConnection CreateConnection() => WithShortWaits(new SqliteConnection());

    public override DbCommand CreateCommand() => new SqliteCommand();

    public override DbParameter CreateParameter() => new SqliteParameter();

    private static DbConnection WithShortWaits(DbConnection connection)
    {
        connection.StateChange += static (sender, change) =>
        {
            if (change.CurrentState == ConnectionState.Open)
            {
                _ = SQLitePCL.raw.sqlite3_busy_timeout(((SqliteConnection)sender).Handle, PatienceMilliseconds);
            }
        };
        return connection;
    }

    private sealed class CreationInterceptor : DbConnectionInterceptor
    {
        public override DbConnection ConnectionCreated(ConnectionCreatedEventData eventData, DbConnection result) =>
            WithShortWaits(result);
    }
}
