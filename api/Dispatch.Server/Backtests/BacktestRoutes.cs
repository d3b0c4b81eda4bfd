using Dispatch.Contracts;
using Dispatch.Server.Http;
using Dispatch.Server.Jobs;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Dispatch.Server.Backtests;

/// <summary>The routes of backtests.</summary>
internal static class BacktestRoutes
{
    private static readonly JobRoutes<Backtest> Jobs = new(BacktestUseCases.Kind);

    public static void MapBacktests(this IEndpointRouteBuilder app)
    {
        var routes = Jobs.Map(app);
        routes.MapPost("", StartAsync).Operation("startBacktest", Roles.Operator, "Start a backtest");
        routes
            .MapGet("/{id}/result", ResultAsync)
            .Operation("getBacktestResult", Roles.Viewer, "Get a backtest's result, as JSON or CSV")
            .Produces<BacktestResult>(StatusCodes.Status200OK, "application/json", "text/csv");
    }

    private static Task<Accepted<Backtest>> StartAsync(
        Body<BacktestRequest> body,
        BacktestUseCases backtests,
        HttpContext context
    ) => Jobs.AcceptAsync(context, idempotencyKey => backtests.StartAsync(body.Value, idempotencyKey, context.Caller));

    private static async Task<IResult> ResultAsync(string id, BacktestUseCases backtests, HttpContext context)
    {
        var result = await backtests.ReadResultAsync(id, context.Caller);
        return Csv.IsWanted(context)
            ? Csv.Of(BacktestTable.HeaderOf(result), BacktestTable.RowsOf(result))
            : TypedResults.Ok(result);
    }
}
