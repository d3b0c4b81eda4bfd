using Dispatch.Contracts;
using Dispatch.Server.Http;
using Dispatch.Server.Storage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Dispatch.Server.History;

/// <summary>The routes of a network's measured series.</summary>
internal static class HistoryRoutes
{
    public static void MapHistory(this IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/v1/networks/{id}/history").WithTags("History");
        routes
            .MapPost("", ImportAsync)
            .Operation(
                "importHistory",
                Roles.Operator,
                "Store measurements or prices from a table, a workbook, JSON or ENTSO-E's XML, packed or not"
            )
            .WithMetadata(new BodyMetadata(null), new BodyMetadata(typeof(HistoryUpload)));
        routes.MapGet("", ListAsync).Operation("listHistory", Roles.Viewer, "List a network's measured series");
        routes.MapGet("/values", ValuesAsync).Operation("getHistoryValues", Roles.Viewer, "Get the values of a series");
        routes.MapDelete("", DeleteAsync).Operation("deleteHistory", Roles.Operator, "Delete a series");
        routes
            .MapGet("/quality", QualityAsync)
            .Operation("listHistoryQuality", Roles.Viewer, "List each series' coverage, findings and decisions");
        routes
            .MapPost("/decisions", DecideAsync)
            .Operation("decideHistory", Roles.Operator, "Exclude a period of a series, or accept or confirm a finding");
        routes
            .MapDelete("/decisions/{decision}", UndoAsync)
            .Operation("deleteHistoryDecision", Roles.Operator, "Take back a decision about a series");
    }

    private static Task<HistoryImport> ImportAsync(
        string id,
        [AsParameters] HistoryParameters query,
        HistoryUseCases history,
        HttpContext context
    ) => history.ImportAsync(id, query, () => Bodies.ReadUploadAsync(context), context.Caller, context.RequestAborted);

    private static Task<Page<SeriesSummary>> ListAsync(
        string id,
        [AsParameters] Paging paging,
        HistoryUseCases history,
        CancellationToken cancellation
    ) => history.ListAsync(id, paging, cancellation);

    private static Task<SeriesValues> ValuesAsync(
        string id,
        string series,
        DateTimeOffset? from,
        DateTimeOffset? to,
        HistoryUseCases history
    ) => history.ReadValuesAsync(id, series, from, to);

    private static async Task<NoContent> DeleteAsync(
        string id,
        string series,
        HistoryUseCases history,
        HttpContext context
    )
    {
        await history.DeleteAsync(id, series, context.Caller);
        return TypedResults.NoContent();
    }

    private static Task<Page<SeriesQuality>> QualityAsync(
        string id,
        string? series,
        [AsParameters] Paging paging,
        QualityUseCases quality,
        CancellationToken cancellation
    ) => quality.ListAsync(id, series, paging, cancellation);

    private static Task<HistoryDecision> DecideAsync(
        string id,
        Body<HistoryDecisionRequest> body,
        QualityUseCases quality,
        HttpContext context
    ) => quality.DecideAsync(id, body.Value, context.Caller, context.RequestAborted);

    private static async Task<NoContent> UndoAsync(
        string id,
        string decision,
        string series,
        QualityUseCases quality,
        HttpContext context
    )
    {
        await quality.UndoAsync(id, series, decision, context.Caller);
        return TypedResults.NoContent();
    }
}
