using Npgsql;

namespace Dispatch.Testing;

/// <summary>Throwaway databases.</summary>
public static class PostgresDatabases
{
    /// <summary>The connection string of a new, empty one on a server.</summary>
    public static string Create(string server)
    {
        var name = $"test_{Guid.NewGuid():N}";
        using var source = NpgsqlDataSource.Create($"{server};GSS Encryption Mode=Disable");
        source.CreateCommand($"CREATE DATABASE {name}").ExecuteNonQuery();
        return $"{server};Database={name}";
    }
}
