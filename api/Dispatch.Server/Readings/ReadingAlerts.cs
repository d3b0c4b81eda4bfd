using Dispatch.Contracts;
using Dispatch.Series;
using Dispatch.Server.Alerts;
using Dispatch.Server.Storage;

namespace Dispatch.Server.Readings;

/// <summary>The conditions that readings start and end.</summary>
internal static class ReadingAlerts
{
    /// <summary>The age at which a reading is stale. By default it has stopped holding then.</summary>
    public static TimeSpan StaleAfter(Routine? routine, int stepMinutes) =>
        TimeSpan.FromMinutes(routine?.StaleMinutes ?? stepMinutes + 1);

    /// <param name="reading">The newest one, in the change that stores it.</param>
    public static async Task FollowAsync(DispatchDb db, ReadingRow reading, ReadingAnswer answer, TimeProvider clock)
    {
        var (alerts, setpoints) = (await NetworkAlerts.OfAsync(db, reading.NetworkId, clock), answer.Setpoints);
        Notice About(string kind, string message) =>
            new(kind, message) { Date = answer.Day.Date, Dispatch = setpoints.Dispatch };
        if (
            alerts.Find(EventKinds.ReadingsStale) is not null
            && (alerts.Now - reading.Time).Duration()
                < StaleAfter((await db.Routines.FindAsync(reading.NetworkId))?.Read(), reading.StepMinutes)
        )
        {
            await alerts.SetAsync(About(EventKinds.ReadingsStale, "Readings are coming again."), trouble: null);
        }

        await (
            setpoints.Dispatch is { } dispatch
                ? alerts.FindPlanAsync(answer.Day.Date, dispatch, LocalDay.DateAt(alerts.Now, answer.Day.Zone))
                : alerts.MissPlanAsync(answer.Day.Date, $"Readings come for {answer.Day.Date:O}, which has no plan.")
        );
        await alerts.SetAsync(
            About(EventKinds.ReadingsDoubted, "The readings are believed again."),
            setpoints.Doubted is null
                ? null
                : $"Readings are doubted. {string.Join(' ', setpoints.Warnings.Take(setpoints.Doubted.Length))}"
        );
        await alerts.SetAsync(
            About(EventKinds.Fallback, "The setpoints keep the plan again."),
            setpoints.Fallback ? $"The setpoints are a fallback. {setpoints.Warnings[^1]}" : null
        );

        if (setpoints.Participants is { } participants)
        {
            var lost = participants
                .Where(one => one.State is HelpStates.Stale or HelpStates.Failed)
                .Select(one => $"\"{one.Participant}\" ({one.State})")
                .ToList();
            await alerts.SetAsync(
                About(EventKinds.ParticipantLost, "All participants answer again.") with
                {
                    Subject = NetworkAlerts.OfHelp,
                },
                lost.Count == 0 ? null : $"The setpoints go without the help of {string.Join(", ", lost)}."
            );
        }

        // Without a power flow, nothing is known of limits.
        if (setpoints.Verdict == Verdicts.WithinLimits || setpoints.Violations.Length > 0)
        {
            await alerts.SetAsync(
                About(EventKinds.LimitsViolated, "The setpoints are within limits again."),
                Wording.OfLimits("The setpoints violate", setpoints.Violations)
            );
        }
    }
}
