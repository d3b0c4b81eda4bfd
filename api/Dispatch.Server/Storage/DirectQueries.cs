using System.Data.Common;
using Dispatch.Contracts;

namespace Dispatch.Server.Storage;

/// <summary>
/// The two queries of every call for setpoints, in SQL that both databases take. Setting up a context and translating
/// a query would take ten times as long as running it.
/// </summary>
internal static class DirectQueries
{
    /// <summary>Null if the key is unknown or revoked.</summary>
    public static Task<KeyRow?> FindKeyAsync(this Database database, string hash, CancellationToken cancellation) =>
        FirstOrDefaultAsync(
            database,
            """
            SELECT "Id", "Name", "Role", "Networks", "ExpiresAt" FROM "Keys" WHERE "Hash" = @key AND NOT "Revoked"
            """,
            hash,
            row => new KeyRow
            {
                Id = row.GetString(0),
                Hash = hash,
                Name = row.GetString(1),
                Role = row.GetString(2),
                Networks = row.IsDBNull(3) ? null : row.GetString(3),
                ExpiresAt = row.IsDBNull(4) ? null : new DateTimeOffset(row.GetInt64(4), TimeSpan.Zero),
            },
            cancellation
        );

    /// <summary>0 if it has no revision, and null if the job is gone or has no result.</summary>
    public static Task<int?> FindLatestRevisionNumberAsync(this Database database, string jobId) =>
        FirstOrDefaultAsync<int?>(
            database,
            $"""
            SELECT (SELECT MAX(revision."Number") FROM "Revisions" revision WHERE revision."JobNumber" = job."Number")
            FROM "Jobs" job WHERE job."Id" = @key AND job."State" = '{JobStates.Succeeded}'
            """,
            jobId,
            row => row.IsDBNull(0) ? 0 : row.GetInt32(0),
            CancellationToken.None
        );

    private static async Task<T?> FirstOrDefaultAsync<T>(
        Database database,
        string sql,
        string key,
        Func<DbDataReader, T> read,
        CancellationToken cancellation
    )
    {
        await using var connection = database.Connect();
        await connection.OpenAsync(cancellation);
        await using var command = connection.CreateCommand();
        var parameter = command.CreateParameter();
        (command.CommandText, parameter.ParameterName, parameter.Value) = (sql, "@key", key);
        command.Parameters.Add(parameter);
        await using var rows = await command.ExecuteReaderAsync(cancellation);
        return await rows.ReadAsync(cancellation) ? read(rows) : default;
    }
}
