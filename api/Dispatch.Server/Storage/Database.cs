using System.Data.Common;
using Dispatch.Server.Errors;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace Dispatch.Server.Storage;

/// <summary>Where things are stored: PostgreSQL, or else SQLite in the data directory.</summary>
internal sealed class Database : IDisposable
{
    public const string SqliteFileName = "dispatch.db",
        KeyRingFolder = "key-ring";
    private const long StartLock = 0x4469737061746368;
    private readonly DbContextOptions options;
    private FileStream? ownership;

    public Database(string directory, string? postgres)
        : this(directory, postgres, Path.Combine(Path.GetFullPath(directory), SqliteFileName)) { }

    private Database(string directory, string? postgres, string sqliteFile)
    {
        (Directory, Postgres, SqliteFile) = (
            Path.GetFullPath(directory),
            string.IsNullOrWhiteSpace(postgres) ? null : WithDefaults(postgres),
            sqliteFile
        );
        Sqlite = new SqliteConnectionStringBuilder { DataSource = SqliteFile, ForeignKeys = true }.ToString();
        options = Postgres is null
            ? new DbContextOptionsBuilder<SqliteDb>()
                .UseSqlite(Sqlite)
                .AddInterceptors(SqliteConnections.Interceptor)
                .Options
            : new DbContextOptionsBuilder<PostgresDb>().UseNpgsql(Postgres).Options;
    }

    public string Directory { get; }

    /// <summary>The connection string, if that is the database.</summary>
    public string? Postgres { get; }

    public string SqliteFile { get; }

    public string Sqlite { get; }

    /// <summary>An SQLite database that lasts while one of its connections is open.</summary>
    public static Database InMemory() => new(Path.GetTempPath(), null, $"file:/{RandomIds.New()}?vfs=memdb");

    public static string CreatePrivateDirectory(string path) =>
        (
            OperatingSystem.IsWindows()
                ? System.IO.Directory.CreateDirectory(path)
                : System.IO.Directory.CreateDirectory(
                    path,
                    UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
                )
        ).FullName;

    public DispatchDb Open() =>
        options is DbContextOptions<SqliteDb> sqlite
            ? new SqliteDb(sqlite)
            : new PostgresDb((DbContextOptions<PostgresDb>)options);

    /// <summary>A connection without a context, not yet open.</summary>
    public DbConnection Connect()
    {
        var connection = Postgres is null ? SqliteConnections.Factory.CreateConnection() : new NpgsqlConnection();
        connection.ConnectionString = Postgres ?? Sqlite;
        return connection;
    }

    public async Task<bool> ExistsAsync()
    {
        await using var db = Open();
        return Postgres is null ? File.Exists(SqliteFile) : (await db.Database.GetAppliedMigrationsAsync()).Any();
    }

    public async Task RequireExistingAsync()
    {
        await using var db = Open();
        await (
            await ExistsAsync()
                ? RefuseNewerAsync(db)
                : throw new CommandException(
                    $"There is no database in {(Postgres is null ? Directory : "PostgreSQL")}. "
                        + "Give the same settings as the server has."
                )
        );
    }

    /// <summary>Migrates the database, and then does whatever else only one starting server may do at a time.</summary>
    public async Task PrepareAsync(Func<DispatchDb, Task> alone)
    {
        await using var db = Open();
        await using var turn = Postgres is null
            ? null
            : new NpgsqlConnection(
                new NpgsqlConnectionStringBuilder(Postgres) { Pooling = false, CommandTimeout = 600 }.ToString()
            );
        if (turn is null)
        {
            Own();
        }
        else
        {
            await turn.OpenAsync();
            await using var wait = new NpgsqlCommand($"SELECT pg_advisory_lock({StartLock})", turn);
            await wait.ExecuteNonQueryAsync();
        }

        await RefuseNewerAsync(db);
        if (turn is null)
        {
            // Readers then never wait for a writer. EF's own lock would outlive a crash, and is not needed beside ours.
            await db.Database.ExecuteSqlRawAsync("PRAGMA journal_mode = WAL; DROP TABLE IF EXISTS __EFMigrationsLock");
        }

        if ((await db.Database.GetPendingMigrationsAsync()).Any())
        {
            await db.Database.MigrateAsync();
        }

        await alone(db);
    }

    public void Dispose()
    {
        using var connection = new SqliteConnection(Sqlite);
        SqliteConnection.ClearPool(connection);
        ownership?.Dispose();
    }

    // Several nodes must fit within PostgreSQL's 100 connections, and few machines have Kerberos.
    private static string WithDefaults(string postgres)
    {
        try
        {
            return new NpgsqlConnectionStringBuilder(
                $"Maximum Pool Size=20;GSS Encryption Mode=Disable;{postgres}"
            ).ToString();
        }
        catch (Exception exception) when (exception is ArgumentException or KeyNotFoundException or FormatException)
        {
            throw new CommandException(
                "ConnectionStrings:Postgres must look like Host=...;Database=...;Username=...;Password=..."
            );
        }
    }

    private static async Task RefuseNewerAsync(DispatchDb db)
    {
        if (
            (await db.Database.GetAppliedMigrationsAsync()).Except(db.Database.GetMigrations()).FirstOrDefault() is
            { } unknown
        )
        {
            throw new CommandException(
                $"The database is from a newer version of Dispatch (migration {unknown}), and was left untouched. "
                    + "Run that version, or restore a backup."
            );
        }
    }

    // The system frees the file when its process dies, so whatever is marked as running at a start is known to have
    // been interrupted.
    public void Own()
    {
        var file = Path.Combine(CreatePrivateDirectory(Directory), "server.lock");
        try
        {
            ownership = new(file, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(file))
        {
            throw new CommandException(
                $"Another server is using {Directory}. "
                    + "Give each its own Dispatch:DataDirectory, or let them share PostgreSQL."
            );
        }
    }
}
