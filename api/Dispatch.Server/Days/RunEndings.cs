using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Series;
using Dispatch.Server.Alerts;
using Dispatch.Server.Errors;
using Dispatch.Server.Networks;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Days;

/// <summary>
/// Puts the plans of a routine's runs in force once their dispatches have ended, or reports why not. Whoever reads days
/// or events calls this first, so a dispatch that has succeeded is never seen without its effect.
/// </summary>
internal sealed class RunEndings(Database database, TimeProvider clock)
{
    private const int LongestPauseMinutes = 15;

    /// <summary>A routine's prices for a day. Its peak counts only until the end of the month it was set in.</summary>
    public static PriceOptions? PricesOf(RoutineRow routine, DateOnly date, string zone)
    {
        var (prices, set) = (routine.Read().Scenarios?.Prices, LocalDay.DateAt(routine.SetAt, zone));
        return prices is not null && date >= set.AddDays(1 - set.Day).AddMonths(1)
            ? prices with
            {
                PeakSoFarKw = null,
            }
            : prices;
    }

    /// <summary>Reports a failure, unless it is the last one again, and has a run by the clock tried anew.</summary>
    /// <param name="run">Tracked, unless it has never been stored.</param>
    public static async Task FailAsync(DispatchDb db, RunRow run, Problem problem, NetworkAlerts alerts)
    {
        var routine = await db.Routines.FindAsync(run.NetworkId);
        var isRetried = run.IsByClock && routine?.PlanDueAt is not null;
        var outlook = isRetried ? " It is tried again until it has one, which planReady tells." : "";
        var notice = new Notice(
            EventKinds.PlanFailed,
            $"The routine has no new plan for {run.Date:O}.{outlook} The cause: {problem.Detail}"
        )
        {
            Date = run.Date,
            Dispatch = run.JobId,
            Code = problem.Code,
        };
        await (problem.Code == run.LastCode ? Task.CompletedTask : alerts.TellAsync(notice));
        if (problem.Code == ProblemCodes.ParticipantFailed && routine is not null)
        {
            await alerts.StartAsync(notice with { Kind = EventKinds.ParticipantLost, Message = problem.Detail });
        }

        if (isRetried)
        {
            var pause = TimeSpan.FromMinutes(Math.Min(Math.Pow(2, run.Failures), LongestPauseMinutes));
            (run.JobId, run.DueAt, run.Failures, run.LastCode) = (
                null,
                alerts.Now + pause,
                run.Failures + 1,
                problem.Code
            );
        }
        else if (db.Entry(run).State != EntityState.Detached)
        {
            db.Runs.Remove(run);
        }
    }

    /// <param name="top">Null for all networks.</param>
    public async Task CatchUpAsync(string? top)
    {
        await using var db = database.Open();
        var ended =
            from run in db.Runs
            where run.JobId != null && (top == null || run.NetworkId == top)
            let job = db.Jobs.FirstOrDefault(job => job.Id == run.JobId)
            where job == null || (job.State != JobStates.Queued && job.State != JobStates.Running)
            orderby job!.Number
            select new { run.Id, run.JobId };
        try
        {
            foreach (var run in await ended.ToListAsync())
            {
                await db.RecordAsync(clock, () => EndAsync(db, run.Id, run.JobId!));
            }
        }
        catch (DbUpdateException exception) when (Problems.IsStorageFailure(exception))
        {
            // While the database takes no writes, what is stored can still be read.
        }
    }

    private async Task EndAsync(DispatchDb db, string id, string jobId)
    {
        if (await db.Runs.FirstOrDefaultAsync(run => run.Id == id && run.JobId == jobId) is not { } run)
        {
            return;
        }

        var job = await db.Jobs.AsNoTracking().FirstOrDefaultAsync(job => job.Id == jobId);
        var alerts = await NetworkAlerts.OfAsync(db, run.NetworkId, clock);
        if (job?.State != JobStates.Succeeded)
        {
            var stopped = new Problem
            {
                Code = ProblemCodes.Cancelled,
                Detail = "Its dispatch was cancelled or deleted.",
            };
            await FailAsync(db, run, job?.ReadError() ?? stopped, alerts);
            return;
        }

        await alerts.EndAsync(
            new(EventKinds.ParticipantLost, "All participants have answered again.")
            {
                Date = run.Date,
                Dispatch = job.Id,
            }
        );
        try
        {
            await OfferAsync(db, job, alerts);
            db.Runs.Remove(run);
        }
        catch (DispatchException exception)
        {
            await FailAsync(db, run, exception.Problem, alerts);
        }
    }

    // It takes the place of a plan that is no better, unless an operator has chosen that one meanwhile.
    private static async Task OfferAsync(DispatchDb db, JobRow job, NetworkAlerts alerts)
    {
        var (date, zone) = (job.Day!.Value, (await db.ReadNetworkAsync(job.Network)).Zone);
        var former = (await db.Days.FindAsync(job.Network, date))?.ReadPromise()?.Plans[^1];
        var gain =
            DayPlanning.FitnessOf(job.Verdict, job.Converged)
            - DayPlanning.FitnessOf(former?.Verdict, former?.Converged);
        if (gain > 0 || (gain == 0 && !(former is { ByHand: true } && former.Since > job.CreatedAt)))
        {
            var prices = await db.Routines.FindAsync(job.Network) is { } routine ? PricesOf(routine, date, zone) : null;
            if (!await new DayPlanning(db, alerts).PutInForceAsync(job, new(prices)))
            {
                throw new DispatchException(ProblemCodes.Conflict, DayPlanning.AllPassed);
            }
        }
        else if (DayPlanning.FlawOf(job.Verdict, job.Converged) is { } flaw)
        {
            var kind = job.Verdict == Verdicts.LimitsViolated ? EventKinds.LimitsViolated : EventKinds.PlanFailed;
            await alerts.TellAsync(
                new(kind, $"Dispatch {job.Id} {flaw}, so dispatch {former!.Dispatch} stays in force for {date:O}.")
                {
                    Date = date,
                    Dispatch = job.Id,
                    Verdict = job.Verdict,
                    Converged = job.Converged,
                }
            );
        }
    }
}
