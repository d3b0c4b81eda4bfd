using Dispatch.Contracts;
using Dispatch.Server.Configuration;
using Dispatch.Server.Monitoring;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Jobs;

/// <summary>
/// Takes over the jobs of dead servers, offers again what Quartz has lost, and deletes what is past its retention.
/// </summary>
internal sealed partial class Sweeper(
    Database database,
    JobQueue queue,
    JobRunner runner,
    Outcomes outcomes,
    Settings settings,
    TimeProvider clock,
    ILogger<Sweeper> logger
) : Heartbeat(clock, logger)
{
    private const int Batch = 20;

    /// <summary>
    /// With SQLite there is one server, so whatever is marked as running when it starts was interrupted.
    /// </summary>
    public async Task RecoverAtStartAsync()
    {
        await using var db = database.Open();
        await (database.Postgres is null ? RecoverAsync(db, DateTimeOffset.MaxValue) : Task.CompletedTask);
    }

    protected override async Task BeatAsync(CancellationToken stopping)
    {
        await using var db = database.Open();
        var now = Clock.GetUtcNow();

        // No node could give a sign of life while the database was gone.
        if (now.AddSeconds(-settings.TakeoverSeconds) is var silentSince && silentSince > ReachableSince)
        {
            await RecoverAsync(db, silentSince);
        }

        await CountAndOfferAsync(db);
        await Retention.ApplyAsync(db, settings, now);
    }

    private async Task CountAndOfferAsync(DispatchDb db)
    {
        var waiting = db.Jobs.AsNoTracking().Where(job => job.State == JobStates.Queued);
        (outcomes.Queued, outcomes.Running) = (
            await waiting.CountAsync(),
            await db.Jobs.CountAsync(job => job.State == JobStates.Running)
        );
        var oldest = outcomes.Queued == 0 ? [] : await waiting.OrderBy(job => job.Number).Take(Batch).ToListAsync();
        foreach (var job in oldest)
        {
            await queue.OfferAsync(job);
        }
    }

    private async Task RecoverAsync(DispatchDb db, DateTimeOffset silentSince)
    {
        var (alive, abandonedSince) = (
            runner.Running.ToList(),
            Clock.GetUtcNow().AddSeconds(-settings.Limits.MaxDispatchSeconds)
        );
        var silent = db.Jobs.Where(job =>
            job.State == JobStates.Running
            && !alive.Contains(job.Id)
            && job.HeardAt < (job.CoordinatedBy == null ? silentSince : abandonedSince)
        );
        foreach (var job in await silent.ToListAsync())
        {
            RequeueOrFail(job);
            try
            {
                await db.SaveChangesAsync();
                LogRecovered(Logger, job.Id, job.State);
                if (job.HasEnded)
                {
                    outcomes.Ended(job.Ending());
                }
            }
            catch (DbUpdateConcurrencyException)
            {
                db.Entry(job).State = EntityState.Detached;
            }
        }
    }

    private void RequeueOrFail(JobRow job)
    {
        void Fail(string detail) =>
            job.End(JobStates.Failed, Clock, new() { Code = ProblemCodes.Interrupted, Detail = detail });
        if (job.CoordinatedBy is not null)
        {
            Fail("The aggregator stopped calling before the coordination had finished.");
        }
        else if (++job.Interruptions > settings.Limits.MaxInterruptions)
        {
            Fail(
                $"It was interrupted {job.Interruptions} times, more than the limit of "
                    + $"{settings.Limits.MaxInterruptions} (Dispatch:Limits:MaxInterruptions)."
            );
        }
        else
        {
            (job.State, job.Turn, job.Progress) = (JobStates.Queued, job.Turn + 1, null);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Job {DispatchId} was interrupted, and is now {State}")]
    private static partial void LogRecovered(ILogger logger, string dispatchId, string state);
}
