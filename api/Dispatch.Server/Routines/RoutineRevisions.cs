using Dispatch.Contracts;
using Dispatch.Planning.Metering;
using Dispatch.Planning.Tracking;
using Dispatch.Series;
using Dispatch.Server.Alerts;
using Dispatch.Server.Capacity;
using Dispatch.Server.Days;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Errors;
using Dispatch.Server.Metering;
using Dispatch.Server.Monitoring;
using Dispatch.Server.Readings;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Routines;

/// <summary>Revises the plan in force when a window's lead time begins, from the stored readings.</summary>
internal sealed class RoutineRevisions(
    DispatchDb db,
    RevisionUseCases revisions,
    RunEndings endings,
    ModelCache cache,
    Outcomes outcomes,
    TimeProvider clock
)
{
    private const int MostLookedAt = 10;

    // A revision that is later than this counts its lead time from now, and so leaves out the window's first steps.
    private static readonly TimeSpan Grace = TimeSpan.FromMinutes(2);

    /// <summary>Once, however many were missed. Without a recent reading there is nothing to go by.</summary>
    public async Task ReviseDueAsync(string id, CancellationToken stopping)
    {
        var now = clock.GetUtcNow();
        if (
            await db
                .Routines.AsNoTracking()
                .FirstOrDefaultAsync(row => row.NetworkId == id && row.RevisionDueAt <= now, stopping)
            is not { } row
        )
        {
            return;
        }

        var times = await db.ReadTimetableAsync(row);
        var time = times.LastRevisionBy(now) is { } due && now - due <= Grace ? due : now;
        var (hasRevised, problem) = (false, (Problem?)null);
        try
        {
            await endings.CatchUpAsync(id);
            hasRevised = await ReviseAsync(row, time, times.AfterLead(time), stopping);
        }
        catch (Exception exception)
            when (exception is not OperationCanceledException && !Problems.IsStorageFailure(exception))
        {
            outcomes.RoutineFailed(
                id,
                problem = Problems.Describe(exception),
                exception is DispatchException ? null : exception
            );
        }

        await db.RecordAsync(clock, async () =>
        {
            if (await db.Routines.FindAsync(id) is not { } same || same.Version != row.Version)
            {
                return;
            }

            same.RevisionDueAt = times.NextRevisionAfter(now);
            if (hasRevised || problem is not null)
            {
                var notice = new Notice(EventKinds.PlanFailed, "Revisions work again.")
                {
                    Subject = RevisedDays.Subject,
                    Date = times.DateAt(now),
                    Code = problem?.Code,
                };
                var alerts = await NetworkAlerts.OfAsync(db, id, clock);
                await alerts.SetAsync(
                    notice,
                    problem is null ? null : $"A revision has failed, so the plan stays as it is. {problem.Detail}"
                );
            }
        });
    }

    // The means of the last hours' steps, as far as they are known.
    private static SetpointRequest[] EarlierOf(HeldValues held, Intervals steps)
    {
        var profiles = held
            .Channels.Select(Channel.Parse)
            .Where(channel => channel.Quantity == Quantity.ActiveKw)
            .ToList();
        var means = profiles.ToDictionary(profile => profile, profile => held.Means(profile.Key, steps));
        SetpointRequest Of(int step) =>
            new()
            {
                Time = steps.StartOf(step),
                Networks = profiles
                    .Where(profile => double.IsFinite(means[profile][step]))
                    .GroupBy(profile => profile.Network)
                    .ToDictionary(
                        network => network.Key,
                        network => new Measurements
                        {
                            ActiveKw = network.ToDictionary(profile => profile.Name, profile => means[profile][step]),
                        }
                    ),
            };
        return [.. Enumerable.Range(0, steps.Count).Select(Of)];
    }

    // Setpoints take a doubted charge as read, which is safe for a minute. A promise must not rest on one.
    private async Task<Dictionary<string, Measurements>?> FindRecentAsync(
        string id,
        DateTimeOffset since,
        DateTimeOffset now
    )
    {
        var rows = db.ReadingsOf(id, since, now + ReadingQueries.Skew)
            .OrderByDescending(row => row.Time)
            .Take(MostLookedAt);
        var readings = (await rows.ToListAsync())
            .Select(row => row.Read())
            .Where(reading => reading.Doubted is not [UnplannedReading.AllDoubted])
            .ToList();
        IEnumerable<KeyValuePair<string, double>> LastBelieved(string network, string battery) =>
            readings
                .Where(reading => reading.Doubted?.Contains($"networks.{network}.soc.{battery}") != true)
                .SelectMany(reading => reading.Networks.GetValueOrDefault(network)?.Soc ?? [])
                .Where(soc => soc.Key == battery)
                .Take(1);

        // SCADA's count of the step's energy is as old as its reading.
        var networks = readings
            .FirstOrDefault()
            ?.Networks.ToDictionary(
                one => one.Key,
                one =>
                    one.Value with
                    {
                        Soc = one.Value.Soc?.Keys.SelectMany(battery => LastBelieved(one.Key, battery)).ToDictionary(),
                        StepEnergyKwh = null,
                    }
            );
        return networks is null
            ? null
            : ReadingFit.WithChargesInRange(new() { Time = now, Networks = networks }).Request.Networks;
    }

    private async Task<bool> ReviseAsync(
        RoutineRow row,
        DateTimeOffset time,
        DateTimeOffset window,
        CancellationToken stopping
    )
    {
        var (id, routine, now) = (row.NetworkId, row.Read(), clock.GetUtcNow());
        var (today, target) = (await db.FindDayAtAsync(id, time), await db.FindDayAtAsync(id, window));
        if (
            target?.Promise is null
            || await FindRecentAsync(id, now - ReadingAlerts.StaleAfter(routine, target.StepMinutes), now)
                is not { } read
        )
        {
            return false;
        }

        var count = (int)Math.Ceiling(60.0 * DispatchedDay.EarlierHours / target.StepMinutes);
        var steps = new Intervals(target.Steps.StartOf(target.Steps.IndexAt(time) - count), target.StepMinutes, count);
        var held = await db.ReadingsOf(id, steps.StartOf(-1), time).HeldAsync();
        var earlier = EarlierOf(held, steps);
        async Task<Revision?> ReviseDayAsync(DayRow? day, Dictionary<string, Measurements> measured)
        {
            if (await db.FindInForceAsync(day, cache, row.AsCaller("", "")) is not var (dispatch, dispatched))
            {
                return null;
            }

            var present = ReadingFit.To(dispatched.Inputs, new() { Time = time, Networks = measured });
            var stepEnergyKwh = time < day!.Start ? null : StepEnergy.Of(present, dispatched, held);
            var request = new RevisionRequest
            {
                Time = time,
                Networks = StepTarget.WithEnergy(present, stepEnergyKwh).Networks,
                Earlier = Array.ConvertAll(earlier, one => ReadingFit.To(dispatched.Inputs, one)),
                LeadMinutes = routine.Revisions!.LeadMinutes,
                WindowMinutes = routine.Revisions.WindowMinutes,
                Weight = routine.Revisions.Weight,
            };
            return await revisions.ReviseAsync(
                dispatch,
                request,
                row.AsCaller("revisePlan", $"/v1/dispatches/{dispatch}/revisions"),
                stopping
            );
        }

        var ofToday = await ReviseDayAsync(today, read);
        if (today?.Date != target.Date)
        {
            // The window lies in the next day, which starts from the charges that today will leave.
            var atMidnight = ofToday?.Networks.ToDictionary(
                one => one.Network,
                one => new Measurements { Soc = one.FinalSoc }
            );
            await ReviseDayAsync(
                target,
                atMidnight
                    ?? read.ToDictionary(
                        one => one.Key,
                        one => new Measurements { Soc = one.Value.Soc, Unavailable = one.Value.Unavailable }
                    )
            );
        }

        return true;
    }
}
