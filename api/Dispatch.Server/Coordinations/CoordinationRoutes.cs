using Dispatch.Contracts;
using Dispatch.Server.Http;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Dispatch.Server.Coordinations;

/// <summary>The routes that an aggregator calls: a participant's side of the protocol between servers.</summary>
internal static class CoordinationRoutes
{
    public static void MapCoordinations(this IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/v1/coordinations/{id}").WithTags("Coordinations");
        routes
            .MapPut("", OpenAsync)
            .Operation(
                "openCoordination",
                Roles.Coordinator,
                "Open a coordination, or start over one that has not finished"
            );
        routes
            .MapPut("/rounds/{round}", PlayAsync)
            .Operation("playRound", Roles.Coordinator, "Play the next round, or get the last answer again");
        routes
            .MapDelete("", AbandonAsync)
            .Operation("abandonCoordination", Roles.Coordinator, "Give up a coordination");
        routes
            .MapPost("/offers", OfferAsync)
            .Operation("getOffer", Roles.Coordinator, "Get the participant's offer for the rest of the day");
        routes
            .MapPut("/request", TakeAsync)
            .Operation("requestHelp", Roles.Coordinator, "Ask for an import until the step ends");
        routes
            .MapPut("/plan", FollowAsync)
            .Operation("sendAgreedPlan", Roles.Coordinator, "Pass a revised plan on to the participant");
        routes
            .MapGet("/help", GivenAsync)
            .Operation("getGivenHelp", Roles.Coordinator, "Get the energy that the participant has given");
    }

    private static Task<Coordination> OpenAsync(
        string id,
        Body<CoordinationRequest> body,
        CoordinationUseCases coordinations,
        HttpContext context
    ) => coordinations.OpenAsync(id, body.Value, context.Caller, context.RequestAborted);

    private static Task<RoundReply> PlayAsync(
        string id,
        int round,
        Body<RoundRequest> body,
        RoundUseCases rounds,
        HttpContext context
    ) => rounds.PlayAsync(id, round, body.Value, context.Caller, context.RequestAborted);

    private static async Task<NoContent> AbandonAsync(
        string id,
        CoordinationUseCases coordinations,
        HttpContext context
    )
    {
        await coordinations.AbandonAsync(id, context.Caller);
        return TypedResults.NoContent();
    }

    private static Task<OfferReply> OfferAsync(
        string id,
        Body<OfferRequest> body,
        OfferUseCases offers,
        HttpContext context
    ) => offers.OfferAsync(id, body.Value, context.Caller, context.RequestAborted);

    private static Task<HelpRequest> TakeAsync(
        string id,
        Body<HelpRequest> body,
        OfferUseCases offers,
        HttpContext context
    ) => offers.TakeAsync(id, body.Value, context.Caller);

    private static Task<AgreedPlan> FollowAsync(
        string id,
        Body<AgreedPlan> body,
        OfferUseCases offers,
        HttpContext context
    ) => offers.FollowAsync(id, body.Value, context.Caller, context.RequestAborted);

    private static Task<GivenHelp> GivenAsync(string id, OfferUseCases offers, HttpContext context) =>
        offers.GetGivenAsync(id, context.Caller);
}
