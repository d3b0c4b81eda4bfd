using Dispatch.Contracts;
using Dispatch.Formats.Schedules;
using Dispatch.Grid;
using Dispatch.Server.Access;
using Dispatch.Server.Alerts;
using Dispatch.Server.Configuration;
using Dispatch.Server.Jobs;
using Dispatch.Server.Networks;
using Dispatch.Server.Storage;
using Dispatch.Server.Validation;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Days;

/// <summary>Reads a top network's days and their schedules, and puts a dispatch in force by hand.</summary>
internal sealed class DayUseCases(DispatchDb db, DayMeans means, RunEndings runs, Limits limits, TimeProvider clock)
{
    private readonly DayBilling billing = new(db);

    /// <summary>Those with a plan or a reading. Both dates are included.</summary>
    public async Task<Page<DayRecord>> ListAsync(
        string id,
        DateOnly? from,
        DateOnly? to,
        Paging paging,
        Caller caller,
        CancellationToken cancellation
    )
    {
        Rules.RequireOrder(isReversed: from > to);
        await CatchUpAsync(id);
        IQueryable<DayRow> After(long? dayNumber)
        {
            var after = DateOnly.FromDayNumber((int)(dayNumber ?? 0));
            return db
                .Days.AsNoTracking()
                .Where(day => day.NetworkId == id && day.Date > after)
                .Where(day => (from == null || day.Date >= from) && (to == null || day.Date <= to))
                .OrderBy(day => day.Date);
        }

        var page = await paging.OldestFirstAsync(
            After,
            day => day.Date.DayNumber,
            day => day,
            cancellation,
            DateOnly.MaxValue.DayNumber
        );
        List<DayRecord> records = [];
        foreach (var day in page.Items)
        {
            records.Add(await billing.ShowAsync(Within(caller, day)));
        }

        return new() { Items = [.. records], NextCursor = page.NextCursor };
    }

    /// <returns>With the zone of its times.</returns>
    public async Task<(DayRecord Record, string Zone)> GetAsync(string id, DateOnly date, Caller caller)
    {
        var day = await FindAsync(id, date, caller);
        return (await billing.ShowAsync(day), day.Row.Zone);
    }

    public async Task<DayRecord> PutDispatchAsync(string id, DateOnly date, string dispatch, Caller caller)
    {
        await db.ReadTopTreeAsync(id, caller, limits);
        await runs.CatchUpAsync(id);
        var isInForce = await db.ChangeAsync(caller, clock, async () =>
        {
            var job = await db.Jobs.AnyAsync(job => job.Id == dispatch && job.Kind == JobRow.Dispatch)
                ? await db.FindSucceededAsync(JobRow.Dispatch, dispatch, caller)
                : throw new Fault("id", $"no dispatch \"{dispatch}\"").ToException(ProblemCodes.InconsistentInputs);
            if ((job.Network, job.Day) != (id, date))
            {
                throw new Fault("id", $"that dispatch plans network \"{job.Network}\" for {job.Day:O}").ToException(
                    ProblemCodes.InconsistentInputs
                );
            }

            return await new DayPlanning(db, await NetworkAlerts.OfAsync(db, id, clock)).PutInForceAsync(
                job,
                routine: null
            );
        });
        return (await GetAsync(id, date, caller)).Record with { Warnings = isInForce ? null : [DayPlanning.AllPassed] };
    }

    /// <summary>The plan in force as XML.</summary>
    public async Task<byte[]> WriteScheduleAsync(string id, DateOnly date, string? format, Caller caller)
    {
        Rules.RequireOneOf("format", format, ScheduleFormats.Cim, ScheduleFormats.Ess);
        var day = await FindAsync(id, date, caller);
        var promise = day.Promise
            ?? throw new DispatchException(ProblemCodes.NotReady, $"No plan is in force for {date:O}.");
        var options = (await db.Routines.FindAsync(id))?.Read().Schedule
            ?? throw new DispatchException(
                ProblemCodes.Conflict,
                "A schedule needs its sender, receiver and area. "
                    + $"Set them under \"schedule\" in the routine of network \"{id}\"."
            );
        var schedule = new MarketSchedule(
            options,
            date,
            new(id, "kW", day.Row.Start, day.Row.StepMinutes, promise.PlanKw[id])
        )
        {
            Version = promise.Version,
            ImportVersion = promise.ImportVersion,
            ExportVersion = promise.ExportVersion,
            CreatedAt = promise.ChangedAt,
            IsRevised = promise.Revisions.Length > 0 || promise.Plans.Any(plan => plan.RevisedKwh > 0),
        };
        return promise.Version <= MarketSchedule.LastVersion
            ? schedule.Write(format ?? ScheduleFormats.Cim)
            : throw new DispatchException(
                ProblemCodes.Conflict,
                $"The plan of {date:O} has {promise.Version} versions, "
                    + $"and a schedule counts only {MarketSchedule.LastVersion}."
            );
    }

    private static DayRecords Within(Caller caller, DayRow row)
    {
        var day = new DayRecords(row);
        caller.Require(day.Networks);
        return day;
    }

    private async Task<DayRecords> FindAsync(string id, DateOnly date, Caller caller)
    {
        await CatchUpAsync(id);
        var row = await db.Days.AsNoTracking().FirstOrDefaultAsync(day => day.NetworkId == id && day.Date == date)
            ?? throw new DispatchException(
                ProblemCodes.NotFound,
                $"Network \"{id}\" has no plan and no reading for {date:O}."
            );
        return Within(caller, row);
    }

    private async Task CatchUpAsync(string id)
    {
        await db.RequireNetworkAsync(id);
        await runs.CatchUpAsync(id);
        await means.CatchUpAsync(id);
    }
}
