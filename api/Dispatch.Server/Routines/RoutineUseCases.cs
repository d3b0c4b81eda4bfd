using Dispatch.Contracts;
using Dispatch.Forecasting;
using Dispatch.Formats.Schedules;
using Dispatch.Grid;
using Dispatch.Planning;
using Dispatch.Series;
using Dispatch.Server.Access;
using Dispatch.Server.Alerts;
using Dispatch.Server.Configuration;
using Dispatch.Server.Days;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Metering;
using Dispatch.Server.Networks;
using Dispatch.Server.Storage;
using Dispatch.Server.Validation;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Routines;

/// <summary>Sets, reads and deletes a top network's routine.</summary>
internal sealed class RoutineUseCases(DispatchDb db, Limits limits, TimeProvider clock)
{
    public async Task<Routine> GetAsync(string id)
    {
        var zone = (await db.ReadNetworkAsync(id)).Zone;
        return Show(await db.FindRoutineAsync(id), zone);
    }

    public async Task<Routine?> FindAsync(string id, string zone) =>
        await db.Routines.FindAsync(id) is { } row ? Show(row, zone) : null;

    public Task<Saved<Routine>> PutAsync(string id, Routine routine, Precondition expected, Caller caller) =>
        db.ChangeAsync(caller, clock, async () =>
        {
            var inputs = new PlanningInputs(id, await db.ReadTopTreeAsync(id, caller, limits), []);
            var existing = await db.Routines.FindAsync(id);
            expected.Require(existing?.Version);
            routine = WithDefaults(routine);
            Planner.RequireMethodFor(inputs, routine.Method!);
            routine.Scenarios?.ConnectionVoltage.RangeAt(inputs.Networks[id], "scenarios.");
            var (row, zone) = (existing ?? db.Routines.Add(new() { NetworkId = id }).Entity, inputs.Networks[id].Zone);
            (row.Version, row.Body, row.SetAt) = (RandomIds.New(), Stored.Pack(routine), clock.GetUtcNow());
            row.Scope = caller.Key.Networks is { } scope ? Stored.Pack(scope) : null;
            if (routine.Enabled == true)
            {
                Schedule(row, new(routine, zone));
                await EndConditionsAsync(id, condition =>
                    routine.Revisions is null && condition.Subject == RevisedDays.Subject
                );
            }
            else
            {
                await StopAsync(row);
            }

            return new Saved<Routine>(Show(row, zone), IsNew: existing is null);
        });

    /// <summary>Its days stay, and so does the plan in force.</summary>
    public Task DeleteAsync(string id, Precondition expected, Caller caller) =>
        db.ChangeAsync(caller, clock, async () =>
        {
            var row = await db.FindRoutineAsync(id);
            expected.Require(row.Version);
            await db.RequireScopeOverTreeAsync(id, caller, limits);
            await StopAsync(row);
            return db.Routines.Remove(row);
        });

    private static Routine WithDefaults(Routine routine) =>
        routine with
        {
            Method = routine.Method ?? DispatchMethods.Centralized,
            Objective = routine.Objective ?? Objectives.Imbalance,
            Enabled = routine.Enabled ?? true,
            Network = null,
            Version = null,
            NextRunAt = null,
            Warnings = null,
        };

    // A new routine starts with its next planAt. One that is changed, or enabled again, plans no day twice and skips
    // none: a day whose time has passed meanwhile is due at once.
    private static void Schedule(RoutineRow row, Timetable times)
    {
        var next = times.NextDateAfter(row.SetAt);
        if (row.NextDate == default || (row.NextDate == row.FirstDate && next < row.NextDate))
        {
            (row.FirstDate, row.NextDate) = (next, next);
        }

        (row.PlanDueAt, row.RevisionDueAt) = (times.PlanningTimeOf(row.NextDate), times.NextRevisionAfter(row.SetAt));
    }

    private async Task StopAsync(RoutineRow row)
    {
        (row.PlanDueAt, row.RevisionDueAt) = (null, null);
        var waiting = await db.Runs.Where(run => run.NetworkId == row.NetworkId && run.IsByClock).ToListAsync();
        row.NextDate = waiting.Select(run => run.Date).Append(row.NextDate).Min();
        db.Runs.RemoveRange(waiting.Where(run => run.JobId is null));

        // A day that readings come for lacks its plan with or without a routine.
        var now = clock.GetUtcNow();
        var read = await db.HasPresentReadingAsync(row.NetworkId, now)
            ? LocalDay.DateAt(now, (await db.ReadNetworkAsync(row.NetworkId)).Zone)
            : (DateOnly?)null;
        await EndConditionsAsync(row.NetworkId, condition =>
            condition.Subject == RevisedDays.Subject
            || condition.Kind == EventKinds.ParticipantLost
            || (condition.Kind == EventKinds.PlanMissing && condition.Date != read)
        );
    }

    // Nothing else would end them, and they would hide the next real start.
    private async Task EndConditionsAsync(string id, Func<ConditionRow, bool> isOver) =>
        await (await NetworkAlerts.OfAsync(db, id, clock)).EndAllAsync(isOver, "The routine no longer does this.");

    private Routine Show(RoutineRow row, string zone)
    {
        var routine = row.Read();
        var times = new Timetable(routine, zone);

        // A peak of an earlier month would count anew if it were sent back.
        var prices = RunEndings.PricesOf(row, times.DateAt(clock.GetUtcNow()), zone);
        var next = new[] { row.NextDate, times.NextDateAfter(clock.GetUtcNow()) }.Max();
        List<string> warnings = [.. routine.Schedule is { } schedule ? EicCodes.WarningsOf(schedule) : []];
        if (times.FindUnevenDayFrom(next) is { } uneven)
        {
            warnings.Add(
                $"The clocks change on {uneven:O}, and scenarios.stepMinutes does not divide that day, "
                    + "so it will have no plan."
            );
        }

        return routine with
        {
            Scenarios = routine.Scenarios is { } scenarios ? scenarios with { Prices = prices } : null,
            NextRunAt = row.PlanDueAt is null ? null : times.PlanningTimeOf(next),
            Warnings = warnings.Count == 0 ? null : [.. warnings],
        };
    }
}
