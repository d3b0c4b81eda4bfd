using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Series;
using Dispatch.Server.Access;
using Dispatch.Server.Configuration;
using Dispatch.Server.Days;
using Dispatch.Server.Metering;
using Dispatch.Server.Networks;
using Dispatch.Server.Readings;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Routines;

/// <summary>Tells how a top network stands now. Its cost does not grow with what is stored.</summary>
internal sealed class StatusUseCases(
    DispatchDb db,
    RoutineUseCases routines,
    RunEndings runs,
    Limits limits,
    TimeProvider clock
)
{
    public async Task<NetworkStatus> GetAsync(string id, Caller caller)
    {
        await db.RequireScopeOverTreeAsync(id, caller, limits);
        await runs.CatchUpAsync(id);
        var network = await db.ReadNetworkAsync(id);
        var (zone, now) = (network.Zone, clock.GetUtcNow());
        var (today, routine) = (LocalDay.DateAt(now, zone), await routines.FindAsync(id, zone));
        var latest = await db.PresentReadingsOf(id, now).OrderByDescending(row => row.Time).FirstOrDefaultAsync();
        var conditions = db.Conditions.Where(row => row.NetworkId == id).Select(row => row.Kind);
        return new()
        {
            Network = id,
            Time = LocalDay.InZone(now, zone),
            Date = today,
            TimeZone = LocalDay.IanaName(zone)!,
            Connection = network.Connection,
            LatestReading = latest?.Read(),
            ReadingsStale =
                latest is null || now - latest.Time >= ReadingAlerts.StaleAfter(routine, latest.StepMinutes),
            Conditions = await conditions.Distinct().OrderBy(kind => kind).ToArrayAsync(),
            Today = await FindPlanAsync(id, today),
            Tomorrow = await FindPlanAsync(id, today.AddDays(1)),
            Routine = routine,
        };
    }

    private async Task<DayPlan?> FindPlanAsync(string id, DateOnly date)
    {
        var day = await db.Days.AsNoTracking().FirstOrDefaultAsync(day => day.NetworkId == id && day.Date == date);
        return day?.ReadPromise()?.Plans[^1];
    }
}
