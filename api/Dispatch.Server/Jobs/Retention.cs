using Dispatch.Server.Configuration;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Jobs;

/// <summary>Deletes what is past its retention, a little at a time. Days and history stay.</summary>
internal static class Retention
{
    private const int JobsAtOnce = 20,
        RowsAtOnce = 2000;

    // Looking first spares SQLite a write lock at every sweep.
    public static async Task ApplyAsync(DispatchDb db, Settings settings, DateTimeOffset now)
    {
        if (settings.RetentionDays is > 0 and < 100_000 and var days)
        {
            await DeleteJobsAsync(db, now.AddDays(-days));
            await DeleteEventsAsync(db, now.AddDays(-days));
        }

        if (settings.ReadingRetentionDays is > 0 and < 100_000 and var readingDays)
        {
            await DeleteReadingsAsync(db, now.AddDays(-readingDays));
        }
    }

    private static async Task DeleteJobsAsync(DispatchDb db, DateTimeOffset cutoff)
    {
        var expired = db.Jobs.Where(job =>
            job.FinishedAt < cutoff
            && !db.DayDispatches.Any(day => day.JobNumber == job.Number)
            && !db.Runs.Any(run => run.JobId == job.Id)
        );
        if (await expired.AnyAsync())
        {
            await expired.OrderBy(job => job.Number).Take(JobsAtOnce).ExecuteDeleteAsync();
        }
    }

    // The last one stays, since the next takes its number from it.
    private static async Task DeleteEventsAsync(DispatchDb db, DateTimeOffset cutoff)
    {
        var expired = db.Events.Where(row =>
            row.Time < cutoff
            && row.Number < db.Events.Max(last => last.Number)
            && !db.Deliveries.Any(delivery => delivery.EventNumber == row.Number)
        );
        if (await expired.AnyAsync())
        {
            await expired.OrderBy(row => row.Time).Take(RowsAtOnce).ExecuteDeleteAsync();
        }
    }

    // None goes before it is in its day and in the history.
    private static async Task DeleteReadingsAsync(DispatchDb db, DateTimeOffset cutoff)
    {
        var expired = db.Readings.Where(row =>
            row.ReceivedAt < cutoff
            && !db.Backlog.Any(waiting => waiting.NetworkId == row.NetworkId && waiting.Time == row.Time)
        );
        if (await expired.AnyAsync())
        {
            await expired.OrderBy(row => row.ReceivedAt).Take(RowsAtOnce).ExecuteDeleteAsync();
        }
    }
}
