using Dispatch.Contracts;
using Dispatch.Server.Http;

namespace Dispatch.Server.Coordinations;

/// <summary>The routes by which an owner says what an aggregator may ask of a network.</summary>
internal static class ParticipationRoutes
{
    public static void MapParticipations(this IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/v1/networks/{id}/participation").WithTags("Participants");
        routes
            .MapGet("", GetAsync)
            .Operation("getParticipation", Roles.Viewer, "Get what an aggregator may ask of a network")
            .Produces<Participation>();
        routes
            .MapPut("", PutAsync)
            .Operation("putParticipation", Roles.Operator, "Cap or decline help, or follow an aggregator's routine")
            .Produces<Participation>();
    }

    private static async Task<IResult> GetAsync(string id, ParticipationUseCases participations, HttpContext context)
    {
        var allowed = await participations.GetAsync(id);
        return context.Versioned(allowed, allowed.Version!);
    }

    private static async Task<IResult> PutAsync(
        string id,
        Body<Participation> body,
        ParticipationUseCases participations,
        HttpContext context
    )
    {
        var allowed = await participations.PutAsync(id, body.Value, context.ReadPrecondition(), context.Caller);
        return context.Versioned(allowed, allowed.Version!);
    }
}
