using Dispatch.Grid;
using Dispatch.Planning.Metering;
using Dispatch.Series;
using Dispatch.Server.Alerts;
using Dispatch.Server.Capacity;
using Dispatch.Server.Jobs;
using Dispatch.Server.Metering;
using Dispatch.Server.Monitoring;
using Dispatch.Server.Networks;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Routines;

/// <summary>Looks at each top network every few seconds, for its gauges and for what is absent.</summary>
internal sealed class DailyWatch(
    Database database,
    DailyGauges gauges,
    ModelCache cache,
    TimeProvider clock,
    ILogger<DailyWatch> logger
) : Heartbeat(clock, logger)
{
    protected override TimeSpan Interval => TimeSpan.FromSeconds(5);

    /// <summary>Brings the gauges up to date, as far as the database lets it.</summary>
    public Task MeasureAsync() => GuardAsync(() => LookAsync(raisesAlerts: false));

    protected override Task BeatAsync(CancellationToken stopping) => LookAsync(raisesAlerts: true);

    // Those with a routine, and those that are run by hand these days.
    private async Task LookAsync(bool raisesAlerts)
    {
        await using var db = database.Open();
        var begun = Clock.GetTimestamp();
        var since = DateOnly.FromDateTime(Clock.GetUtcNow().UtcDateTime).AddDays(-2);
        var watched = await db
            .Networks.Where(network =>
                db.Routines.Any(routine => routine.NetworkId == network.Id)
                || db.Days.Any(day => day.NetworkId == network.Id && day.Date >= since)
                || db.Backlog.Any(row => row.NetworkId == network.Id)
            )
            .Select(network => new { network.Id, network.Version })
            .ToListAsync();
        List<NetworkGauges> measured = [];
        foreach (var network in watched)
        {
            // A large network takes long to read, and only its zone is needed.
            var zone = cache.Find<string>($"zone {network.Version}") ?? (await db.ReadNetworkAsync(network.Id)).Zone;
            cache.Keep($"zone {network.Version}", zone, zone.Length);
            measured.Add(await db.RecordAsync(Clock, () => LookAtAsync(db, network.Id, zone, raisesAlerts)));
        }

        gauges.Show(measured, begun);
    }

    private async Task<NetworkGauges> LookAtAsync(DispatchDb db, string id, string zone, bool raisesAlerts)
    {
        var now = Clock.GetUtcNow();
        var (today, tomorrow) = (LocalDay.DateAt(now, zone), LocalDay.DateAt(now, zone).AddDays(1));
        var planned = await db
            .Days.Where(day => day.NetworkId == id && day.Promise != null && day.Date >= today && day.Date <= tomorrow)
            .Select(day => day.Date)
            .ToListAsync();
        var latest = await db.FindPresentAsync(id, now);
        if (raisesAlerts)
        {
            var (alerts, routine) = (await NetworkAlerts.OfAsync(db, id, Clock), await db.Routines.FindAsync(id));
            if (routine?.PlanDueAt is not null)
            {
                // The network's zone may have been changed.
                var times = new Timetable(routine.Read(), zone);
                routine.PlanDueAt = times.PlanningTimeOf(routine.NextDate);
                await Absences.WatchPlansAsync(alerts, routine, times, [.. new[] { today, tomorrow }.Except(planned)]);
            }

            if (routine?.PlanDueAt is not null || planned.Contains(today))
            {
                await Absences.WatchReadingsAsync(db, alerts, id, routine?.Read(), latest, zone);
            }
        }

        return new(
            id,
            latest is null ? null : await ErrorKwAsync(db, id, latest),
            (now - latest?.Time)?.TotalSeconds,
            planned.Contains(tomorrow)
        );
    }

    private static async Task<double?> ErrorKwAsync(DispatchDb db, string id, Sample latest)
    {
        var day = await db.FindDayAtAsync(id, latest.Time);
        var kw = new Channel(id, Quantity.ConnectionKw).In(latest);
        return double.IsNaN(kw) ? null : kw - day?.ReadPromise()?.PlanKw[id][day.Steps.IndexAt(latest.Time)];
    }
}
