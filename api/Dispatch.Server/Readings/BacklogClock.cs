using Dispatch.Server.Days;
using Dispatch.Server.History;
using Dispatch.Server.Jobs;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Readings;

/// <summary>Works off the backlog of readings now and then, also where nobody reads days or history.</summary>
internal sealed class BacklogClock(
    Database database,
    DayMeans means,
    HistoryLearning learning,
    TimeProvider clock,
    ILogger<BacklogClock> logger
) : Heartbeat(clock, logger)
{
    protected override TimeSpan Interval => TimeSpan.FromMinutes(15);

    protected override async Task BeatAsync(CancellationToken stopping)
    {
        await using var db = database.Open();
        foreach (var top in await db.Backlog.Select(row => row.NetworkId).Distinct().ToListAsync(stopping))
        {
            await GuardAsync(() => means.CatchUpAsync(top));
            await GuardAsync(() => learning.CatchUpAsync(top));
        }
    }
}
