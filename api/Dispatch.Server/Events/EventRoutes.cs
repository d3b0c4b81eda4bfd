using Dispatch.Contracts;
using Dispatch.Server.Http;
using Dispatch.Server.Storage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Dispatch.Server.Events;

/// <summary>The routes of events, and of the webhooks that get them.</summary>
internal static class EventRoutes
{
    public static void MapEvents(this IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/v1").WithTags("Events");
        routes.MapGet("/events", ListAsync).Operation("listEvents", Roles.Viewer, "List events, the oldest first");
        routes.MapGet("/webhooks", ListWebhooksAsync).Operation("listWebhooks", Roles.Admin, "List webhooks");
        routes
            .MapGet("/webhooks/{id}", GetAsync)
            .Operation("getWebhook", Roles.Admin, "Get a webhook, without its secret")
            .Produces<Webhook>();
        routes
            .MapPut("/webhooks/{id}", PutAsync)
            .Operation("putWebhook", Roles.Admin, "Have events sent to an address")
            .CreatesOrReplaces<Webhook>();
        routes
            .MapDelete("/webhooks/{id}", DeleteAsync)
            .Operation("deleteWebhook", Roles.Admin, "Delete a webhook, and what waits to be sent to it");
    }

    private static Task<Page<GridEvent>> ListAsync(
        string? network,
        string? kind,
        string? after,
        DateTimeOffset? from,
        DateTimeOffset? to,
        [AsParameters] Paging paging,
        EventUseCases events,
        HttpContext context
    ) => events.ListAsync(new(network, kind, after, from, to), paging, context.Caller, context.RequestAborted);

    private static Task<Page<Webhook>> ListWebhooksAsync(
        [AsParameters] Paging paging,
        WebhookUseCases webhooks,
        CancellationToken cancellation
    ) => webhooks.ListAsync(paging, cancellation);

    private static async Task<IResult> GetAsync(string id, WebhookUseCases webhooks, HttpContext context)
    {
        var webhook = await webhooks.GetAsync(id);
        return context.Versioned(webhook, webhook.Version!);
    }

    private static async Task<IResult> PutAsync(
        string id,
        Body<Webhook> body,
        WebhookUseCases webhooks,
        HttpContext context
    )
    {
        var (webhook, isNew) = await webhooks.PutAsync(id, body.Value, context.ReadPrecondition(), context.Caller);
        return context.Versioned(webhook, webhook.Version!, isNew);
    }

    private static async Task<NoContent> DeleteAsync(string id, WebhookUseCases webhooks, HttpContext context)
    {
        await webhooks.DeleteAsync(id, context.ReadPrecondition(), context.Caller);
        return TypedResults.NoContent();
    }
}
