using Dispatch.Contracts;
using Dispatch.Server.Http;
using Dispatch.Server.Storage;

namespace Dispatch.Server.Readings;

/// <summary>The one address that SCADA posts to, and what it has posted.</summary>
internal static class ReadingRoutes
{
    public static void MapReadings(this IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/v1/networks/{id}/readings").WithTags("Readings");
        routes
            .MapPost("", PostAsync)
            .Operation("postReading", Roles.Operator, "Store a reading, and get the setpoints under the plan in force")
            .AlsoForScada();
        routes.MapGet("", ListAsync).Operation("listReadings", Roles.Viewer, "List stored readings, the oldest first");
    }

    private static Task<Setpoints> PostAsync(
        string id,
        Body<SetpointRequest> body,
        ReadingUseCases readings,
        HttpContext context
    ) => readings.PostAsync(id, body.Value, context.Caller);

    private static Task<Page<StoredReading>> ListAsync(
        string id,
        DateTimeOffset? from,
        DateTimeOffset? to,
        [AsParameters] Paging paging,
        ReadingUseCases readings,
        HttpContext context
    ) => readings.ListAsync(id, from, to, paging, context.Caller, context.RequestAborted);
}
