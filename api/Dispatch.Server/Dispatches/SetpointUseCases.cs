using Dispatch.Contracts;
using Dispatch.Planning.Tracking;
using Dispatch.Server.Access;
using Dispatch.Server.Capacity;
using Dispatch.Server.Configuration;
using Dispatch.Server.Help;
using Dispatch.Server.Monitoring;
using Dispatch.Server.Storage;

namespace Dispatch.Server.Dispatches;

/// <summary>Answers a call for setpoints within its time, with the help of other owners or with help for one.</summary>
internal sealed class SetpointUseCases(
    CalledDispatches dispatches,
    SetpointSolver solver,
    PartnerCalls partnerCalls,
    OwnCalls ownCalls,
    Outcomes outcomes,
    Settings settings,
    TimeProvider clock
)
{
    // Of the time limit: how long a participant may take to confirm a request.
    private const double RequestShare = 0.1;

    public async Task<Setpoints> DecideAsync(
        string id,
        SetpointRequest request,
        Caller caller,
        CancellationToken cancellation
    )
    {
        var (job, day) = await dispatches.FindAsync(id, caller);

        // The solve checks the request too, but by then other owners would have been asked.
        if (job.CoordinatedBy is not null || day.Inputs.Participants().Any())
        {
            new Tracker(day).Check(request);
        }

        using var call = await BeginAsync(job, day, new() { Time = request.Time }, isLate: false, cancellation);
        return await DecideAsync(call, request, stepEnergyKwh: null, cancellation);
    }

    /// <summary>Starts the time limit, and gathers the participants' offers.</summary>
    /// <param name="isLate">Nobody follows its setpoints then, so other owners have no part in them.</param>
    public async Task<SetpointCall> BeginAsync(
        JobRow job,
        DispatchedDay day,
        OfferRequest occasion,
        bool isLate,
        CancellationToken cancellation
    )
    {
        var partners = isLate ? [] : await partnerCalls.FindAsync(job, day);
        var (seconds, takesPart) = (settings.SetpointSeconds, !isLate && await ownCalls.TakesPartAsync(job));
        var call = new SetpointCall(job, partners, takesPart, seconds, RequestShare, clock, cancellation) { Day = day };
        call.Day = await partnerCalls.GatherAsync(partners, day, occasion, seconds, cancellation);
        return call;
    }

    /// <param name="stepEnergyKwh">For a reading: what those before it tell, by network. Else null.</param>
    public async Task<Setpoints> DecideAsync(
        SetpointCall call,
        SetpointRequest request,
        Dictionary<string, double>? stepEnergyKwh,
        CancellationToken cancellation
    )
    {
        var (job, day) = (call.Job, call.Day);
        var (help, maxKw) = call.TakesPart ? await ownCalls.FindAskedAsync(job, day, request.Time) : default;
        Task<Setpoints> SolveAsync(DispatchedDay dispatched, CancellationToken deadline) =>
            solver.SolveAsync(
                new(dispatched)
                {
                    StepEnergyKwh = stepEnergyKwh,
                    Help = help,
                    MaxHelpKw = maxKw,
                },
                request,
                deadline,
                cancellation
            );

        var sendingPlans = Task.WhenAll(
            call.Partners.Select(partner => partner.SendPlanAsync(day, request.Time, call.SolveDeadline))
        );
        var setpoints = await call.WithOffersOrWithoutAsync(
            () => SolveAsync(call.Day, call.SolveDeadline),
            answer => answer.Fallback
        );
        if (setpoints.Fallback && help?.InForceAt(request.Time) is not null && !call.Deadline.IsCancellationRequested)
        {
            // Another owner's request must not cost this one the control of its own limits.
            help = null;
            setpoints = Warned(
                await SolveAsync(day, call.Deadline),
                ["The aggregator's request led to no solution, and is left out."]
            );
        }

        if (call.HasDroppedOffers)
        {
            setpoints = Warned(
                setpoints,
                ["The participants' offers led to no solution, so this answer goes without their help."]
            );
        }

        if (call.Partners.Length > 0)
        {
            setpoints = await AskAsync(call, setpoints, SolveAsync);
            setpoints = Warned(
                setpoints,
                [.. (await sendingPlans).OfType<string>(), .. await partnerCalls.RecordAsync(job, day, call.Partners)]
            );
        }

        if (call.TakesPart)
        {
            setpoints = Warned(
                setpoints,
                await ownCalls.KeepAsync(job, day, request, setpoints, isReading: stepEnergyKwh is not null)
            );
        }

        outcomes.Answered(job.Id, setpoints);
        return setpoints;
    }

    // The doubts stay first, and the cause of a fallback last.
    private static Setpoints Warned(Setpoints setpoints, string[] warnings)
    {
        var doubts = setpoints.Doubted?.Length ?? 0;
        return setpoints with
        {
            Warnings = [.. setpoints.Warnings[..doubts], .. warnings, .. setpoints.Warnings[doubts..]],
        };
    }

    // An offer that leaves no choice: what the participant was asked for, or else what it draws now.
    private static Offer Settled(Partner partner) =>
        partner.Offer! with
        {
            Own = partner.Request is { } taken
                ? new() { ActiveKw = taken.ConnectionKw, ReactiveKvar = taken.ConnectionKvar }
                : partner.Offer.Drawn,
            Reach = [],
        };

    // The setpoints count on each request, so where one is not confirmed they are solved again without it.
    private async Task<Setpoints> AskAsync(
        SetpointCall call,
        Setpoints setpoints,
        Func<DispatchedDay, CancellationToken, Task<Setpoints>> solve
    )
    {
        var requests = (setpoints.Participants ?? []).ToDictionary(one => one.Participant, one => one.Request!);
        var asked = Array.FindAll(call.Partners, partner => requests.ContainsKey(partner.Id));
        using (var brief = Deadline.ForCaller(RequestShare * settings.SetpointSeconds, clock, call.Deadline))
        {
            await Task.WhenAll(asked.Select(partner => partner.AskAsync(requests[partner.Id], brief.Token)));
        }

        if (asked.Any(partner => partner.Request is null))
        {
            var again = await solve(
                call.Day with
                {
                    Offers = asked.ToDictionary(partner => partner.Id, Settled),
                },
                call.Deadline
            );
            setpoints = again.Fallback
                ? Warned(
                    setpoints,
                    [
                        "No time was left to solve again, so the expected flows and the verdict count on help that may not come.",
                    ]
                )
                : again;
        }

        return Warned(setpoints, [.. call.Partners.Select(partner => partner.Warning).OfType<string>()]) with
        {
            Participants = Array.ConvertAll(call.Partners, partner => partner.Show()),
        };
    }
}
