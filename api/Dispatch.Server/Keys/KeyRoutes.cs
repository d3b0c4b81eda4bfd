using Dispatch.Contracts;
using Dispatch.Server.Http;
using Dispatch.Server.Storage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Dispatch.Server.Keys;

/// <summary>The routes of keys and of the audit log.</summary>
internal static class KeyRoutes
{
    public static void MapKeys(this IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/v1").WithTags("Keys");
        routes
            .MapPost("/keys", CreateAsync)
            .Operation("createKey", Roles.Admin, "Make a key, whose secret is shown only in this answer");
        routes.MapGet("/keys", ListAsync).Operation("listKeys", Roles.Admin, "List keys, without their secrets");
        routes.MapDelete("/keys/{id}", RevokeAsync).Operation("revokeKey", Roles.Admin, "Revoke a key at once");
        routes
            .MapGet("/me", (HttpContext context) => context.Caller.Key)
            .Operation("getOwnKey", Roles.Viewer, "Get the name, role and scope of the key in use")
            .AlsoForScada();
        routes
            .MapGet("/audit", ListAuditAsync)
            .Operation("listAudit", Roles.Admin, "List recorded changes, the newest first");
    }

    private static async Task<Created<ApiKey>> CreateAsync(Body<KeyRequest> body, KeyUseCases keys, HttpContext context)
    {
        var key = await keys.CreateAsync(body.Value, context.Caller);
        return TypedResults.Created(KeyUseCases.PathOf(key.Id), key);
    }

    private static Task<Page<ApiKey>> ListAsync(
        [AsParameters] Paging paging,
        KeyUseCases keys,
        CancellationToken cancellation
    ) => keys.ListAsync(paging, cancellation);

    private static async Task<NoContent> RevokeAsync(string id, KeyUseCases keys, HttpContext context)
    {
        await keys.RevokeAsync(id, context.Caller);
        return TypedResults.NoContent();
    }

    private static Task<Page<AuditEntry>> ListAuditAsync(
        [AsParameters] Paging paging,
        KeyUseCases keys,
        CancellationToken cancellation
    ) => keys.ListAuditAsync(paging, cancellation);
}
