using System.ComponentModel;
using System.Diagnostics;
using Dispatch.Server.Storage;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace Dispatch.Server.Commands;

/// <summary>A backup is a folder: a consistent copy of the database and, for SQLite, the key ring that participants' keys are encrypted with.</summary>
internal static class Backups
{
    private const string DumpFile = "dispatch.dump";

    public static async Task CreateAsync(IServiceProvider services, string folder)
    {
        var database = services.GetRequiredService<Database>();
        await database.RequireExistingAsync();
        folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new CommandException($"{folder} is not empty. A backup needs a new folder.");
        }

        // It gets its name only when it is whole.
        var partial = Database.CreatePrivateDirectory($"{folder}.partial-{Guid.NewGuid():N}");
        try
        {
            if (database.Postgres is { } postgres)
            {
                await RunAsync("pg_dump", postgres, "--format=custom", $"--file={Path.Combine(partial, DumpFile)}");
            }
            else
            {
                await using var db = database.Open();
                await db.Database.ExecuteSqlAsync($"VACUUM INTO {Path.Combine(partial, Database.SqliteFileName)}");
                CopyKeyRing(database.Directory, partial);
            }

            Directory.CreateDirectory(folder).Delete();
            Directory.Move(partial, folder);
        }
        catch
        {
            Directory.Delete(partial, recursive: true);
            throw;
        }

        Console.WriteLine($"Backed up to {folder}.");
    }

    public static async Task RestoreAsync(IServiceProvider services, string folder)
    {
        var database = services.GetRequiredService<Database>();
        var source = Path.Combine(folder, database.Postgres is null ? Database.SqliteFileName : DumpFile);
        if (!File.Exists(source))
        {
            throw new CommandException($"{source} does not exist. A backup is restored to the kind of database that it came from.");
        }

        if (await database.ExistsAsync())
        {
            throw new CommandException("There is already a database here, and it is left as it is. Restore into an empty data directory or database.");
        }

        if (database.Postgres is { } postgres)
        {
            await RunAsync("pg_restore", postgres, "--single-transaction", "--no-owner", "--no-privileges", Path.GetFullPath(source));
        }
        else
        {
            CheckWhole(source);
            CopyKeyRing(folder, Database.CreatePrivateDirectory(database.Directory));
            File.Copy(source, $"{database.SqliteFile}.partial", overwrite: true);
            File.Move($"{database.SqliteFile}.partial", database.SqliteFile);
        }

        Console.WriteLine($"Restored from {Path.GetFullPath(folder)}.");
    }

    private static void CheckWhole(string file)
    {
        using var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = file,
                Mode = SqliteOpenMode.ReadOnly,
                Pooling = false,
            }.ToString()
        );
        connection.Open();
        using var check = new SqliteCommand("PRAGMA quick_check", connection);
        if (check.ExecuteScalar() is not "ok")
        {
            throw new CommandException($"{file} is damaged.");
        }
    }

    private static void CopyKeyRing(string from, string to)
    {
        var (ring, copy) = (
            Directory.CreateDirectory(Path.Combine(from, Database.KeyRingFolder)),
            Directory.CreateDirectory(Path.Combine(to, Database.KeyRingFolder))
        );
        foreach (var file in ring.EnumerateFiles("*.xml"))
        {
            file.CopyTo(Path.Combine(copy.FullName, file.Name), overwrite: true);
        }
    }

    // The password goes through the environment, where other users cannot read it.
    private static async Task RunAsync(string tool, string connectionString, params string[] arguments)
    {
        var connection = new NpgsqlConnectionStringBuilder(connectionString);
        var start = new ProcessStartInfo(tool, ["--no-password", $"--dbname={connection.Database ?? connection.Username}", .. arguments])
        {
            RedirectStandardError = true,
        };
        (string Name, string? Value)[] settings =
        [
            ("PGHOST", connection.Host),
            ("PGPORT", $"{connection.Port}"),
            ("PGUSER", connection.Username),
            ("PGPASSWORD", connection.Password),
            ("PGSSLROOTCERT", connection.RootCertificate),
            ("PGSSLMODE", connection.SslMode.ToString().ToLowerInvariant().Replace("verify", "verify-", StringComparison.Ordinal)),
        ];
        foreach (var (name, value) in settings.Where(setting => setting.Value is not null))
        {
            start.Environment[name] = value;
        }

        try
        {
            using var process = Process.Start(start)!;
            var errors = await process.StandardError.ReadToEndAsync();
            await process.WaitForExitAsync();
            if (process.ExitCode != 0)
            {
                throw new CommandException($"{tool} failed: {errors.Trim()}");
            }
        }
        catch (Win32Exception)
        {
            throw new CommandException($"{tool} was not found. Install PostgreSQL's client tools.");
        }
    }
}
