using Dispatch.Contracts;
using Dispatch.Planning.Revising;
using Dispatch.Server.Access;
using Dispatch.Server.Capacity;
using Dispatch.Server.Configuration;
using Dispatch.Server.Jobs;
using Dispatch.Server.Monitoring;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Dispatches;

/// <summary>Revises a dispatch's plans, and lists the revisions.</summary>
internal sealed class RevisionUseCases(
    DispatchDb db,
    ModelCache cache,
    HeavyWork heavy,
    MemoryBudget budget,
    Outcomes outcomes,
    Settings settings,
    TimeProvider clock
)
{
    /// <summary>
    /// A repeat gets the revision that the first call made. Of two calls at once, the later starts again from the plans
    /// of the earlier.
    /// </summary>
    public async Task<Revision> ReviseAsync(
        string id,
        RevisionRequest request,
        Caller caller,
        CancellationToken cancellation
    )
    {
        var (hash, isNew) = (RequestHash.Of(request), false);
        using var deadline = Deadline.ForCaller(settings.RevisionSeconds, clock, cancellation);
        async Task<Revision> FindOrAddAsync()
        {
            var job = await FindRevisableAsync(id, caller);
            var day = await db.ReadDayAsync(job, cache) with
            {
                PassedUntil = await db.FindPassedAsync(job, request, clock),
            };
            var repeated = await db.RevisionsOf(job).FirstOrDefaultAsync(row => row.RequestHash == hash, cancellation);
            var revision = repeated?.Read() ?? await SolveAsync(new(day), request, deadline.Token, cancellation);
            isNew = repeated is null && revision.Number > day.Revision;
            if (isNew)
            {
                db.Revisions.Add(
                    new()
                    {
                        JobNumber = job.Number,
                        Number = revision.Number,
                        RequestHash = hash,
                        Body = Stored.Pack(revision),
                    }
                );
            }

            await (repeated is null ? db.EnterInDayAsync(job, revision, isNew, clock) : Task.CompletedTask);
            return revision;
        }

        var answer = await db.ChangeAsync(caller, clock, FindOrAddAsync);
        outcomes.Revised(id, answer, isNew);
        return answer;
    }

    public async Task<Page<Revision>> ListAsync(string id, Paging paging, Caller caller, CancellationToken cancellation)
    {
        var rows = db.RevisionsOf(await db.FindJobAsync(JobRow.Dispatch, id, caller));
        return await paging.OldestFirstAsync(
            after => rows.Where(row => row.Number > (after ?? 0)).OrderBy(row => row.Number),
            row => row.Number,
            row => row.Read(),
            cancellation
        );
    }

    private async Task<JobRow> FindRevisableAsync(string id, Caller caller)
    {
        var job = await db.FindSucceededAsync(JobRow.Dispatch, id, caller);
        return job.CoordinatedBy is null
            ? job
            : throw new DispatchException(
                ProblemCodes.Conflict,
                "This plan was agreed with another operator's server, which would not learn of a revision."
            );
    }

    // The lead time runs meanwhile, so it waits for no job, as a call for setpoints does not.
    private async Task<Revision> SolveAsync(
        Reviser reviser,
        RevisionRequest request,
        CancellationToken deadline,
        CancellationToken cancellation
    )
    {
        var megabytes = reviser.MegabytesAt(request.Time);
        settings.Limits.RequireMemory(megabytes);
        try
        {
            using var reservation = await budget.ReserveAsync(megabytes, Urgency.Setpoint, deadline);
            return await heavy.RunUrgentAsync(() => reviser.Revise(request, deadline), deadline);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new DispatchException(
                ProblemCodes.TimeLimit,
                FormattableString.Invariant($"The revision took over {settings.RevisionSeconds} seconds ")
                    + "(Dispatch:RevisionSeconds), so the plan stays as it was."
            );
        }
    }
}
