using Dispatch.Contracts;
using Dispatch.Planning.Model;
using Dispatch.Planning.Tracking;
using Dispatch.Server.Participants;

namespace Dispatch.Server.Help;

/// <summary>
/// One participant in one call of its aggregator, and what has come of asking it. No method of it fails.
/// </summary>
internal sealed class Partner(string id)
{
    private ParticipantChannel? channel;
    private string path = "";

    public string Id => id;

    /// <summary>One of the <see cref="HelpStates"/>.</summary>
    public string State { get; private set; } = HelpStates.Unsupported;

    /// <summary>Why it is stale or has failed.</summary>
    public string? Trouble { get; private set; }

    public Offer? Offer { get; private set; }

    public GivenHelp? Given { get; private set; }

    /// <summary>The request that it has taken.</summary>
    public HelpRequest? Request { get; private set; }

    public string? Warning => Trouble is null ? null : $"{Trouble} This answer goes without its help.";

    public ParticipantHelp Show() =>
        new()
        {
            Participant = id,
            State = State == HelpStates.Helping && Request is null ? HelpStates.Unasked : State,
            Request = Request,
        };

    public Task ReachAsync(string coordination, Func<Task<ParticipantChannel>> reach) =>
        TryAsync(async () => (channel, path) = (await reach(), CoordinationProtocol.PathOf(coordination)));

    public Task GetOfferAsync(OfferRequest request, Horizon day, CancellationToken deadline) =>
        CallAsync<OfferReply>(
            HttpMethod.Post,
            "offers",
            request,
            reply =>
            {
                var isHelping = reply.State == HelpStates.Helping;
                Require(
                    reply.State is HelpStates.Helping or HelpStates.Declined or HelpStates.Stale or HelpStates.Failed
                        && OfferCheck.IsSound(reply.Given, day)
                        && (!isHelping || OfferCheck.IsSound(reply.Offer, day, request))
                );
                (State, Given, Offer) = (reply.State, reply.Given, isHelping ? reply.Offer : null);
                Trouble = State switch
                {
                    HelpStates.Stale => channel!.Failed("has no fresh reading under this dispatch").Message,
                    HelpStates.Failed => channel!
                        .Failed("could not make an offer; its owner finds the cause in its log")
                        .Message,
                    _ => null,
                };
            },
            deadline
        );

    public Task AskAsync(HelpRequest request, CancellationToken deadline) =>
        CallAsync<HelpRequest>(HttpMethod.Put, "request", request, _ => Request = request, deadline);

    public Task GetGivenAsync(Horizon day, CancellationToken deadline) =>
        CallAsync<GivenHelp>(
            HttpMethod.Get,
            "help",
            null,
            given =>
            {
                Require(OfferCheck.IsSound(given, day));
                Given = given;
            },
            deadline
        );

    /// <summary>Sends its plan in force, if its offer shows another in a step that has not begun.</summary>
    /// <returns>A warning if it has not taken the plan. It helps all the same.</returns>
    public async Task<string?> SendPlanAsync(DispatchedDay day, DateTimeOffset time, CancellationToken deadline)
    {
        var planKw = day.PlanKwOf(id);
        var first = Enumerable.Range(0, planKw.Length).Count(step => day.Day.StartOf(step) < time);
        if (
            Offer is null
            || day.InForce is not { } revision
            || planKw[first..].SequenceEqual(Offer.PlanKw.TakeLast(planKw.Length - first))
        )
        {
            return null;
        }

        try
        {
            var plan = new AgreedPlan
            {
                Time = time,
                LeadMinutes = revision.LeadMinutes,
                WindowMinutes = revision.WindowMinutes,
                PlanKw = planKw,
            };
            await channel!.CallOnceAsync<AgreedPlan>(HttpMethod.Put, $"{path}/plan", plan, deadline);
            return null;
        }
        catch (DispatchException exception)
        {
            return $"{exception.Message} Its revised plan is sent again with the next call.";
        }
    }

    private void Require(bool isSound)
    {
        if (!isSound)
        {
            throw channel!.Failed("sent values that are missing, out of range, or of the wrong length");
        }
    }

    private Task CallAsync<T>(
        HttpMethod method,
        string route,
        object? body,
        Action<T> take,
        CancellationToken deadline
    ) =>
        channel is null
            ? Task.CompletedTask
            : TryAsync(async () => take(await channel.CallOnceAsync<T>(method, $"{path}/{route}", body, deadline)));

    private async Task TryAsync(Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (DispatchException exception)
        {
            (State, Trouble) = (HelpStates.Failed, exception.Message);
        }
    }
}
