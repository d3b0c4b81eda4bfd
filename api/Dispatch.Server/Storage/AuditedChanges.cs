using Dispatch.Contracts;
using Dispatch.Server.Access;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace Dispatch.Server.Storage;

/// <summary>The way in which a caller changes what is stored.</summary>
internal static class AuditedChanges
{
    private const int Attempts = 40;

    /// <summary>
    /// Reads, changes and saves in one transaction with the record of who did it. If another writer came between, it
    /// starts over.
    /// </summary>
    /// <param name="pathOfNew">Where the resource is that the change makes, for the audit log.</param>
    public static Task<T> ChangeAsync<T>(
        this DispatchDb db,
        Caller caller,
        TimeProvider clock,
        Func<Task<T>> change,
        Func<T, string>? pathOfNew = null
    ) => db.RecordAsync(clock, async () =>
        {
            var outcome = await change();
            if (db.ChangeTracker.HasChanges())
            {
                db.Audit.Add(
                    AuditRow.Of(pathOfNew is null ? caller : caller with { Resource = pathOfNew(outcome) }, clock)
                );
            }

            return outcome;
        });

    /// <summary>The same without the audit log, for what is a record itself, such as readings and events.</summary>
    public static Task RecordAsync(this DispatchDb db, TimeProvider clock, Func<Task> change) =>
        db.RecordAsync(clock, async () =>
        {
            await change();
            return true;
        });

    /// <inheritdoc cref="RecordAsync(DispatchDb, TimeProvider, Func{Task})"/>
    public static async Task<T> RecordAsync<T>(this DispatchDb db, TimeProvider clock, Func<Task<T>> change)
    {
        for (var attempt = 1; ; attempt++)
        {
            db.ChangeTracker.Clear();
            var outcome = await change();
            try
            {
                await db.SaveChangesAsync(CancellationToken.None);
                return outcome;
            }
            catch (DbUpdateException exception) when (IsRace(exception))
            {
                if (attempt == Attempts)
                {
                    throw new DispatchException(ProblemCodes.Conflict, "Others keep changing this. Try again.");
                }

                // At random, or the same writers would meet again.
                await Task.Delay(TimeSpan.FromMilliseconds(Random.Shared.Next(5 * attempt)), clock);
            }
        }
    }

    // A stale version, a duplicate key or a parent that is gone; on PostgreSQL also a deadlock.
    private static bool IsRace(DbUpdateException exception) =>
        exception is DbUpdateConcurrencyException
        || exception.InnerException
            is SqliteException { SqliteErrorCode: 19 }
                or PostgresException { SqlState: "23505" or "23503" or "40P01" };
}
