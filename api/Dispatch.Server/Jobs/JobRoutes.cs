using Dispatch.Contracts;
using Dispatch.Server.Http;
using Dispatch.Server.Storage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Dispatch.Server.Jobs;

/// <summary>The routes that dispatches and backtests have in common.</summary>
internal sealed class JobRoutes<TJob>(JobKind<TJob> kind)
    where TJob : Job
{
    /// <param name="mapList">Maps a list with more filters than the network.</param>
    public RouteGroupBuilder Map(
        IEndpointRouteBuilder app,
        Func<RouteGroupBuilder, RouteHandlerBuilder>? mapList = null
    )
    {
        static string Capital(string word) => char.ToUpperInvariant(word[0]) + word[1..];
        var (name, plural) = (kind.Name, kind.Plural);
        var routes = app.MapGroup($"/v1/{plural}").WithTags(Capital(plural));
        var list = mapList?.Invoke(routes) ?? routes.MapGet("", ListAsync);
        list.Operation($"list{Capital(plural)}", Roles.Viewer, $"List {plural}, the newest first");
        routes
            .MapGet("/{id}", GetAsync)
            .Operation($"get{Capital(name)}", Roles.Viewer, $"Get a {name}'s state and progress");
        routes
            .MapDelete("/{id}", DeleteAsync)
            .Operation($"delete{Capital(name)}", Roles.Operator, $"Delete a {name}, and stop it if it still runs");
        routes
            .MapPost("/{id}/cancel", CancelAsync)
            .Operation($"cancel{Capital(name)}", Roles.Operator, $"Stop a {name}");
        return routes;
    }

    /// <summary>Starts a job with the request's Idempotency-Key, and answers where to follow it.</summary>
    public async Task<Accepted<TJob>> AcceptAsync(HttpContext context, Func<string?, Task<TJob>> start)
    {
        var idempotencyKey = context.Request.Headers["Idempotency-Key"].FirstOrDefault();
        var job = await start(string.IsNullOrEmpty(idempotencyKey) ? null : idempotencyKey);
        context.Response.Headers.RetryAfter = "1";
        return TypedResults.Accepted(kind.PathOf(job.Id), job);
    }

    private Task<Page<TJob>> ListAsync(
        string? network,
        [AsParameters] Paging paging,
        JobUseCases jobs,
        HttpContext context
    ) => jobs.ListAsync(kind, new(network), paging, context.Caller, context.RequestAborted);

    private Task<TJob> GetAsync(string id, JobUseCases jobs, HttpContext context) =>
        jobs.GetAsync(kind, id, context.Caller);

    private async Task<NoContent> DeleteAsync(string id, JobUseCases jobs, HttpContext context)
    {
        await jobs.DeleteAsync(kind, id, context.Caller);
        return TypedResults.NoContent();
    }

    private Task<TJob> CancelAsync(string id, JobUseCases jobs, HttpContext context) =>
        jobs.CancelAsync(kind, id, context.Caller);
}
