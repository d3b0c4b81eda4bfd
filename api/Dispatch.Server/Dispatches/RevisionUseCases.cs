using Dispatch.Contracts;
using Dispatch.Planning.Revising;
using Dispatch.Planning.Tracking;
using Dispatch.Server.Access;
using Dispatch.Server.Capacity;
using Dispatch.Server.Configuration;
using Dispatch.Server.Errors;
using Dispatch.Server.Help;
using Dispatch.Server.Jobs;
using Dispatch.Server.Monitoring;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace Dispatch.Server.Dispatches;

/// <summary>Revises a dispatch's plans, and lists the revisions.</summary>
internal sealed class RevisionUseCases(
    DispatchDb db,
    ModelCache cache,
    UrgentSolves solves,
    PartnerCalls partnerCalls,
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
        using var deadline = Deadline.ForCaller(settings.RevisionSeconds, clock, cancellation);
        var job = await FindRevisableAsync(id, caller);
        var partners = await partnerCalls.FindAsync(job, await db.ReadDayAsync(job, cache));
        async Task<Revision?> SolveAsync(DispatchedDay day)
        {
            new Reviser(day).Check(request);
            var occasion = new OfferRequest { Time = request.Time, ForRevision = true };
            var reviser = new Reviser(
                await partnerCalls.GatherAsync(partners, day, occasion, settings.RevisionSeconds, cancellation)
            );
            var revision = await InTimeAsync(
                reviser.MegabytesAt(request.Time),
                () => reviser.Revise(request, deadline.Token),
                deadline.Token,
                cancellation
            );
            return revision with
            {
                Warnings = [.. revision.Warnings, .. partners.Select(partner => partner.Warning).OfType<string>()],
            };
        }

        var answer = (await FindOrAddAsync(job, request, RequestHash.Of(request), SolveAsync, caller))!;

        // Only what is stored is passed on. A participant that misses it gets it with a later call.
        var inForce = await db.ReadDayAsync(job, cache);
        var unsent = await Task.WhenAll(
            partners.Select(partner => partner.SendPlanAsync(inForce, request.Time, deadline.Token))
        );
        return answer with { Warnings = [.. answer.Warnings, .. unsent.OfType<string>()] };
    }

    /// <summary>
    /// On a participant: stores its aggregator's revision as one of its own, if it changes a step to come.
    /// </summary>
    /// <param name="state">The participant's own readings.</param>
    public async Task FollowAsync(JobRow job, RevisionRequest state, AgreedPlan plan, Caller caller)
    {
        // An aggregator that has stopped waiting would only send it again.
        using var deadline = Deadline.ForCaller(settings.RevisionSeconds, clock, CancellationToken.None);
        Task<Revision?> SolveAsync(DispatchedDay day)
        {
            var reviser = new Reviser(day);
            return InTimeAsync(
                reviser.MegabytesAt(plan.Time),
                () => reviser.Follow(state, plan.PlanKw, deadline.Token),
                deadline.Token,
                CancellationToken.None
            );
        }

        await FindOrAddAsync(job, state, RequestHash.Of(plan), SolveAsync, caller);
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
                "This plan was agreed with another operator's server, which alone can revise it."
            );
    }

    /// <param name="solve">Gives null if there is nothing to revise.</param>
    private async Task<Revision?> FindOrAddAsync(
        JobRow job,
        RevisionRequest request,
        string hash,
        Func<DispatchedDay, Task<Revision?>> solve,
        Caller caller
    )
    {
        var isNew = false;
        var answer = await db.ChangeAsync(caller, clock, async () =>
        {
            isNew = false;
            if (!await db.Jobs.AnyAsync(row => row.Number == job.Number))
            {
                throw Problems.NotFound(job.Kind, job.Id);
            }

            if (await db.RevisionsOf(job).FirstOrDefaultAsync(row => row.RequestHash == hash) is { } repeated)
            {
                return repeated.Read();
            }

            var day = await db.ReadDayAsync(job, cache) with
            {
                PassedUntil = await db.FindPassedAsync(job, request, clock),
            };
            if (await solve(day) is not { } revision)
            {
                return null;
            }

            isNew = revision.Number > day.Revision;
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

            await db.EnterInDayAsync(job, revision, isNew, clock);
            return revision;
        });
        if (answer is not null)
        {
            outcomes.Revised(job.Id, answer, isNew);
        }

        return answer;
    }

    private async Task<T> InTimeAsync<T>(
        int megabytes,
        Func<T> solve,
        CancellationToken deadline,
        CancellationToken cancellation
    )
    {
        try
        {
            return await solves.RunAsync(megabytes, solve, deadline);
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
