using Dispatch.Contracts;
using Dispatch.Server.Access;
using Dispatch.Server.Alerts;
using Dispatch.Server.Days;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Errors;
using Dispatch.Server.Jobs;
using Dispatch.Server.Monitoring;
using Dispatch.Server.Networks;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Routines;

/// <summary>Starts a day's dispatch, when a routine's time has come or someone asks.</summary>
internal sealed class RoutineRuns(
    DispatchDb db,
    RunInputs inputs,
    DispatchUseCases dispatches,
    JobUseCases jobs,
    RunEndings endings,
    Outcomes outcomes,
    TimeProvider clock
)
{
    private const string Operation = "runRoutine";

    /// <summary>As of the day's planAt. A failure is told to the caller, and as an event.</summary>
    public async Task<DispatchRun> RunAsync(
        string id,
        DateOnly date,
        string? idempotencyKey,
        Caller caller,
        CancellationToken cancellation
    )
    {
        await db.RequireNetworkAsync(id);
        if (await jobs.FindStartedAsync(idempotencyKey, caller) is { } earlier)
        {
            return (earlier.IsOfRoutine, earlier.Network, earlier.Day) == (true, id, date)
                ? DispatchUseCases.Kind.Show(earlier)
                : throw Problems.KeyReused();
        }

        var routine = await db.FindRoutineAsync(id);
        try
        {
            var request = await inputs.PrepareAsync(routine, date, asOf: null, caller, cancellation);
            return await dispatches.StartAsync(request, idempotencyKey, caller, job =>
            {
                job.IsOfRoutine = true;
                return db
                    .Runs.AddAsync(
                        new()
                        {
                            NetworkId = id,
                            Date = date,
                            JobId = job.Id,
                        }
                    )
                    .AsTask();
            });
        }
        catch (DispatchException exception)
            when (exception.Code
                    is ProblemCodes.InsufficientHistory
                        or ProblemCodes.InconsistentInputs
                        or ProblemCodes.LimitExceeded
            )
        {
            await db.RecordAsync(clock, async () =>
                await RunEndings.FailAsync(
                    db,
                    new() { NetworkId = id, Date = date },
                    exception.Problem,
                    await NetworkAlerts.OfAsync(db, id, clock)
                )
            );
            throw;
        }
    }

    /// <summary>
    /// Opens one run for each day whose planAt has passed. After downtime that is today and tomorrow at most, since a
    /// day that is over needs no plan.
    /// </summary>
    public Task OpenDueAsync(string id) => db.RecordAsync(clock, async () =>
        {
            var now = clock.GetUtcNow();
            if (await db.Routines.FindAsync(id) is not { } routine || !(routine.PlanDueAt <= now))
            {
                return;
            }

            var times = await db.ReadTimetableAsync(routine);
            var (today, next) = (times.DateAt(now), times.NextDateAfter(now));
            var open = await db
                .Runs.Where(run => run.NetworkId == id && run.IsByClock)
                .Select(run => run.Date)
                .ToListAsync();
            foreach (
                var date in new[] { today, today.AddDays(1) }
                    .Except(open)
                    .Where(date => date >= routine.NextDate && date < next)
            )
            {
                db.Runs.Add(
                    new()
                    {
                        NetworkId = id,
                        Date = date,
                        IsByClock = true,
                        DueAt = now,
                    }
                );
            }

            routine.NextDate = routine.NextDate > next ? routine.NextDate : next;
            routine.PlanDueAt = times.PlanningTimeOf(routine.NextDate);
        });

    /// <summary>One attempt of a run by the clock. Whatever fails is reported, and tried again later.</summary>
    public async Task AttemptAsync(string runId, CancellationToken stopping)
    {
        if (await FindDueAsync(runId) is not { } run)
        {
            return;
        }

        async Task<RunRow?> FindUnchangedAsync() =>
            await FindDueAsync(runId) is { } same && same.Failures == run.Failures ? same : null;
        try
        {
            var routine = await db.FindRoutineAsync(run.NetworkId);
            if (!await IsNeededAsync(routine, run.Date))
            {
                await db.Runs.Where(row => row.Id == runId && row.JobId == null).ExecuteDeleteAsync(stopping);
                return;
            }

            var caller = routine.AsCaller(Operation, $"/v1/networks/{run.NetworkId}/routine");
            var request = await inputs.PrepareAsync(routine, run.Date, clock.GetUtcNow(), caller, stopping);
            await inputs.DeleteOldSetsAsync(run, caller);
            await dispatches.StartAsync(request, null, caller, async job =>
            {
                // A server that was taken for dead may still get here, and must not start a second one.
                var own = await FindUnchangedAsync() ?? throw new OperationCanceledException();
                (own.JobId, own.DueAt, job.IsOfRoutine) = (job.Id, null, true);
            });
        }
        catch (Exception exception)
            when (exception is not OperationCanceledException && !Problems.IsStorageFailure(exception))
        {
            var problem = Problems.Describe(exception);
            outcomes.RoutineFailed(run.NetworkId, problem, exception is DispatchException ? null : exception);
            await db.RecordAsync(clock, async () =>
            {
                if (await FindUnchangedAsync() is { } own)
                {
                    await RunEndings.FailAsync(db, own, problem, await NetworkAlerts.OfAsync(db, run.NetworkId, clock));
                }
            });
        }
    }

    private async Task<RunRow?> FindDueAsync(string runId)
    {
        var now = clock.GetUtcNow();
        return await db.Runs.FirstOrDefaultAsync(run => run.Id == runId && run.DueAt <= now);
    }

    // An operator's own choice stays, and so does a plan that was made since planAt, unless they are flawed.
    private async Task<bool> IsNeededAsync(RoutineRow routine, DateOnly date)
    {
        await endings.CatchUpAsync(routine.NetworkId);
        var times = await db.ReadTimetableAsync(routine);
        var plan = (await db.Days.FindAsync(routine.NetworkId, date))?.ReadPromise()?.Plans[^1];
        var stays =
            plan is not null
            && DayPlanning.FlawOf(plan.Verdict, plan.Converged) is null
            && (plan.ByHand || plan.Since >= times.PlanningTimeOf(date));
        return !stays && date >= times.DateAt(clock.GetUtcNow());
    }
}
