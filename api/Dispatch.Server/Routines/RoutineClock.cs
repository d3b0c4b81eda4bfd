using Dispatch.Server.Days;
using Dispatch.Server.Jobs;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Routines;

/// <summary>
/// Offers Quartz the duties of routines as they come due, and ends their runs. A duty stays due in its row until it is
/// done, so one that a crash or downtime has lost is simply offered again.
/// </summary>
internal sealed class RoutineClock(
    Database database,
    JobQueue queue,
    RunEndings endings,
    TimeProvider clock,
    ILogger<RoutineClock> logger
) : Heartbeat(clock, logger)
{
    private static readonly TimeSpan Ahead = TimeSpan.FromSeconds(3);

    public async Task OfferDueAsync()
    {
        await using var db = database.Open();
        var soon = Clock.GetUtcNow() + Ahead;
        Task OfferAsync(string name, string duty, DateTimeOffset? due, string group) =>
            due <= soon
                ? queue.OfferAsync<RoutineTicket>(new(name, $"{duty}-{due.Value.UtcTicks}"), due.Value, group)
                : Task.CompletedTask;
        var routines = db.Routines.Where(row => row.PlanDueAt <= soon || row.RevisionDueAt <= soon);
        foreach (
            var row in await routines
                .Select(row => new
                {
                    row.NetworkId,
                    row.PlanDueAt,
                    row.RevisionDueAt,
                })
                .ToListAsync()
        )
        {
            await OfferAsync(row.NetworkId, RoutineTicket.Opening, row.PlanDueAt, JobQueue.Planning);
            await OfferAsync(row.NetworkId, RoutineTicket.Revising, row.RevisionDueAt, JobQueue.Revising);
        }

        foreach (var run in await db.Runs.AsNoTracking().Where(run => run.DueAt <= soon).ToListAsync())
        {
            await OfferAsync(run.Id, RoutineTicket.Attempt, run.DueAt, JobQueue.Planning);
        }
    }

    protected override async Task BeatAsync(CancellationToken stopping)
    {
        await OfferDueAsync();
        await endings.CatchUpAsync(top: null);
    }
}
