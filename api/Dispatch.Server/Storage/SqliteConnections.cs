using System.Data;
using System.Data.Common;
using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Dispatch.Server.Storage;

/// <summary>
/// Makes connections that wait for another writer a millisecond at a time. The driver would sleep for 150 ms. SQLite's
/// own steps grow to 100 ms, so whoever has waited longest would miss the most gaps between other writers.
/// </summary>
internal sealed class SqliteConnections : DbProviderFactory
{
    // After that the driver takes over, until the command's time is up.
    private const int MostWaits = 1000;

    // In a field, since SQLite holds no reference that keeps it alive.
    private static readonly BusyHandler WaitBriefly = static (_, waits) =>
    {
        Thread.Sleep(1);
        return waits < MostWaits ? 1 : 0;
    };

    /// <returns>1 to try again, or 0 to give up.</returns>
    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate int BusyHandler(nint state, int waits);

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
                _ = SetBusyHandler(((SqliteConnection)sender).Handle!, WaitBriefly, 0);
            }
        };
        return connection;
    }

    // The driver's bindings leave this one out.
    [DllImport("e_sqlite3", EntryPoint = "sqlite3_busy_handler", CallingConvention = CallingConvention.Cdecl)]
    private static extern int SetBusyHandler(SafeHandle connection, BusyHandler handler, nint state);

    private sealed class CreationInterceptor : DbConnectionInterceptor
    {
        public override DbConnection ConnectionCreated(ConnectionCreatedEventData eventData, DbConnection result) =>
            WithShortWaits(result);
    }
}
