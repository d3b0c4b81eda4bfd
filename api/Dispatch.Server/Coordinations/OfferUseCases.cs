using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Helping;
using Dispatch.Planning.Tracking;
using Dispatch.Server.Access;
using Dispatch.Server.Capacity;
using Dispatch.Server.Configuration;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Help;
using Dispatch.Server.Monitoring;
using Dispatch.Server.Participants;
using Dispatch.Server.Storage;
using Dispatch.Server.Validation;

namespace Dispatch.Server.Coordinations;

/// <summary>
/// A participant's answers to its aggregator on the day. No cause from inside its grid goes into them.
/// </summary>
internal sealed class OfferUseCases(
    DispatchDb db,
    ModelCache cache,
    OwnersState state,
    FollowedRoutine routine,
    RevisionUseCases revisions,
    OwnOffers offers,
    RoundsInPlay inPlay,
    Outcomes outcomes,
    Settings settings,
    TimeProvider clock
)
{
    // In place of a round's number. One solve at a time for an aggregator leaves room for the owner's own setpoints.
    private const int Offering = -1,
        Revising = -2;

    public async Task<OfferReply> OfferAsync(
        string id,
        OfferRequest request,
        Caller caller,
        CancellationToken cancellation
    )
    {
        var (job, day) = await FindAsync(id, caller);
        RequireInDay(request.Time, day, mayPrecede: request.ForRevision == true);
        var allowed = await db.ReadParticipationAsync(job.Network);
        if (request.InForce == true && allowed.FollowsRoutine == true)
        {
            await routine.PutInForceAsync(job);
        }

        var (answer, offer) = (HelpStates.Declined, (Offer?)null);
        if (allowed.Helps)
        {
            using var deadline = Deadline.ForCaller(
                request.ForRevision == true ? settings.RevisionSeconds : settings.SetpointSeconds,
                clock,
                cancellation
            );
            Task<Offer?> MakeAsync() =>
                request.ForRevision == true
                    ? offers.ForRevisionAsync(job, day, request.Time, allowed, deadline.Token)
                    : offers.ForSetpointsAsync(job, day, request.Time, allowed, deadline.Token);
            try
            {
                offer = await inPlay.InTurnAsync(new(caller.Key.Id, id, Offering), MakeAsync, deadline.Token);
                answer = offer is null ? HelpStates.Stale : HelpStates.Helping;
            }
            catch (Exception exception) when (IsOwnFailure(exception, cancellation))
            {
                outcomes.HelpFailed(id, CauseOf(exception));
                answer = HelpStates.Failed;
            }
        }

        return new()
        {
            State = answer,
            Offer = offer,
            Given = await db.ReadGivenAsync(job, day.Day),
        };
    }

    /// <summary>It holds until its step ends, or the next one comes.</summary>
    public async Task<HelpRequest> TakeAsync(string id, HelpRequest request, Caller caller)
    {
        var (job, day) = await FindAsync(id, caller);
        RequireInDay(request.Time, day, mayPrecede: false);
        await RequireHelpingAsync(job);
        var taken = request;
        StepHelp Take(StepHelp help, StepHelp? before)
        {
            var quote =
                help.Quote?.Time == request.Time
                    ? help.Quote
                    : throw Conflict("A request must answer the latest offer, and have its time.");
            taken = quote.Covers(request)
                ? request with
                {
                    AskedKw = Math.Round(request.ConnectionKw - quote.Own.ActiveKw, 3),
                }
                : throw Conflict("The request goes further than the offer.");
            return help.With(new(taken, quote));
        }

        return
            await db.RecordAsync(clock, () =>
                db.ChangeStepAsync(job, job.Network, day, request.Time, clock.GetUtcNow(), Take)
            )
                is null
            ? throw Conflict("That step runs by the clock, and this time does not.")
            : taken;
    }

    public async Task<GivenHelp> GetGivenAsync(string id, Caller caller)
    {
        var (job, day) = await FindAsync(id, caller);
        return await db.ReadGivenAsync(job, day.Day);
    }

    /// <returns>With the plan that is in force then.</returns>
    public async Task<AgreedPlan> FollowAsync(string id, AgreedPlan plan, Caller caller, CancellationToken cancellation)
    {
        var (job, day) = await FindAsync(id, caller);
        RequireInDay(plan.Time, day, mayPrecede: true);
        Rules
            .If(plan.PlanKw.Length != day.Day.Steps, "planKw", $"must have {day.Day.Steps} values")
            .ToList()
            .ThrowIfAny(ProblemCodes.InvalidRequest);
        RequireWithinCap(plan, day, (await RequireHelpingAsync(job)).MaxKw);

        // Returns why it is refused, if it is.
        async Task<string?> TryFollowAsync()
        {
            using var deadline = Deadline.ForCaller(settings.RevisionSeconds, clock, CancellationToken.None);
            if (await state.FindForRevisionAsync(job, day, plan.Time, deadline.Token) is not { } own)
            {
                return "It has no fresh reading under this dispatch.";
            }

            if (!await offers.IsWithinReachAsync(day, own, plan.PlanKw, deadline.Token))
            {
                return "The plan goes far further than it can offer.";
            }

            await revisions.FollowAsync(
                job,
                own with
                {
                    LeadMinutes = plan.LeadMinutes,
                    WindowMinutes = plan.WindowMinutes,
                },
                plan,
                caller
            );
            return null;
        }

        string? refusal;
        try
        {
            refusal = await inPlay.InTurnAsync(new(caller.Key.Id, id, Revising), TryFollowAsync, cancellation);
        }
        catch (Exception exception) when (IsOwnFailure(exception, cancellation))
        {
            outcomes.HelpFailed(id, CauseOf(exception));
            throw Conflict("It could not take the plan. Its owner finds the cause in its log.");
        }

        return refusal is null
            ? plan with
            {
                PlanKw = (await db.ReadDayAsync(job, cache)).PlanKwOf(job.Network),
            }
            : throw Conflict(refusal);
    }

    private static bool IsOwnFailure(Exception exception, CancellationToken cancellation) =>
        exception is DispatchException or OperationCanceledException && !cancellation.IsCancellationRequested;

    private static string CauseOf(Exception exception) =>
        exception is DispatchException ? exception.Message : "The solver ran out of time.";

    private static DispatchException Conflict(string cause) => new(ProblemCodes.Conflict, cause);

    private static void RequireInDay(DateTimeOffset time, DispatchedDay day, bool mayPrecede) =>
        Rules
            .If(
                time >= day.Day.StartOf(day.Day.Steps) || time < day.Day.Start.AddDays(mayPrecede ? -2 : 0),
                "time",
                "is outside the plan"
            )
            .ToList()
            .ThrowIfAny(ProblemCodes.InvalidRequest);

    private static void RequireWithinCap(AgreedPlan plan, DispatchedDay day, double? maxKw)
    {
        const double Rounding = 1e-6;
        var (dayAheadKw, formerKw) = (day.DayAheadKwOf(day.Inputs.Top), day.PlanKwOf(day.Inputs.Top));
        if (
            plan
                .PlanKw.Where(
                    (kw, step) =>
                        day.Day.StartOf(step) >= plan.Time
                        && kw != formerKw[step]
                        && Math.Abs(kw - dayAheadKw[step]) > maxKw + Rounding
                )
                .Any()
        )
        {
            throw Conflict("The plan lies further from the day-ahead one than its owner allows.");
        }
    }

    private async Task<(JobRow Job, DispatchedDay Day)> FindAsync(string id, Caller caller)
    {
        var job = await db.FindCoordinationAsync(id, caller);
        return job.State != JobStates.Succeeded ? throw Conflict("The coordination has no plan.")
            : await Partners.FindAsync(db, job) is null
                ? throw Conflict("The coordination is of version 1, which has no calls on the day.")
            : (job, await db.ReadDayAsync(job, cache));
    }

    private async Task<Participation> RequireHelpingAsync(JobRow job) =>
        await db.ReadParticipationAsync(job.Network) is { Helps: true } allowed
            ? allowed
            : throw Conflict("Its owner declines to help.");
}
