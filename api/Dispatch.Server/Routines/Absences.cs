using Dispatch.Contracts;
using Dispatch.Series;
using Dispatch.Server.Alerts;
using Dispatch.Server.Metering;
using Dispatch.Server.Readings;
using Dispatch.Server.Storage;

namespace Dispatch.Server.Routines;

/// <summary>Starts the conditions that only the clock can notice. A plan or a reading ends them.</summary>
internal static class Absences
{
    private static readonly TimeSpan Overdue = TimeSpan.FromMinutes(30);

    public static async Task WatchPlansAsync(
        NetworkAlerts alerts,
        RoutineRow routine,
        Timetable times,
        DateOnly[] unplanned
    )
    {
        foreach (var date in unplanned.Where(date => date >= routine.FirstDate))
        {
            var due = new[] { times.PlanningTimeOf(date), routine.SetAt }.Max();
            if (alerts.Now >= due + Overdue || alerts.Now >= times.StartOf(date))
            {
                var message = $"{date:O} has no plan, which was due at {Wording.Minute(times.PlanningTimeOf(date))}.";
                await alerts.MissPlanAsync(date, message);
            }
        }
    }

    /// <summary>Before the first reading, they are missed once a routine's plan is running.</summary>
    public static async Task WatchReadingsAsync(
        DispatchDb db,
        NetworkAlerts alerts,
        string id,
        Routine? routine,
        Sample? latest,
        string zone
    )
    {
        var today = latest is null && routine is not null ? await db.FindDayAtAsync(id, alerts.Now) : null;
        var since = latest?.Time
            ?? (today?.ReadPromise() is { } promise ? new[] { today.Start, promise.Plans[0].Since }.Max() : null);
        if (
            since is { } time
            && alerts.Now - time >= ReadingAlerts.StaleAfter(routine, latest?.StepMinutes ?? today!.StepMinutes)
        )
        {
            var message = $"There has been no reading since {Wording.Minute(LocalDay.InZone(time, zone))}.";
            await alerts.StartAsync(
                new(EventKinds.ReadingsStale, message) { Date = LocalDay.DateAt(alerts.Now, zone) }
            );
        }
    }
}
