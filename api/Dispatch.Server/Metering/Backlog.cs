using Dispatch.Server.Errors;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Metering;

/// <summary>
/// Works off the readings that wait to go into days or into the history. Whoever reads those calls this first, so
/// they are never behind.
/// </summary>
internal sealed class Backlog(Database database, TimeProvider clock)
{
    private const int MostAtOnce = 3000;
    private static readonly TimeSpan LongestBatch = TimeSpan.FromDays(2);

    /// <summary>While the database takes no writes they wait on, and what is stored can still be read.</summary>
    /// <param name="use">One of those of <see cref="BacklogRow"/>.</param>
    /// <param name="apply">Makes its changes in the batch's transaction.</param>
    public async Task WorkOffAsync(string top, string use, Func<DispatchDb, ReadingBatch, Task> apply)
    {
        await using var db = database.Open();
        try
        {
            DateTimeOffset? after = DateTimeOffset.MinValue;
            while (after is { } done)
            {
                after = await db.RecordAsync(clock, () => TakeAsync(db, top, use, done, apply));
            }
        }
        catch (DbUpdateException exception) when (Problems.IsStorageFailure(exception))
        {
            // The sweeper warns of the database.
        }
    }

    // Returns the time of the last reading that it took, or null if none is left.
    private async Task<DateTimeOffset?> TakeAsync(
        DispatchDb db,
        string top,
        string use,
        DateTimeOffset after,
        Func<DispatchDb, ReadingBatch, Task> apply
    )
    {
        var waiting = await db
            .Backlog.Where(row => row.NetworkId == top && row.Use == use && row.Time > after)
            .OrderBy(row => row.Time)
            .Take(MostAtOnce)
            .ToListAsync();
        if (waiting.Count == 0)
        {
            return null;
        }

        var rows = waiting.FindAll(row => row.Time - waiting[0].Time < LongestBatch);
        var batch = await ReadingBatch.OfAsync(db, rows, clock.GetUtcNow());
        await apply(db, batch);
        rows[^1].IsCounted = true;
        db.Backlog.RemoveRange(batch.IsClosed ? rows : rows[..^1]);
        return rows.Count == waiting.Count && waiting.Count < MostAtOnce ? null : rows[^1].Time;
    }
}
