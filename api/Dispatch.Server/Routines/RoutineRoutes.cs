using Dispatch.Contracts;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Http;
using Dispatch.Server.Jobs;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Dispatch.Server.Routines;

/// <summary>The routes of a top network's routine, and of how it stands.</summary>
internal static class RoutineRoutes
{
    private static readonly JobRoutes<DispatchRun> Dispatches = new(DispatchUseCases.Kind);

    public static void MapRoutines(this IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/v1/networks/{id}/routine").WithTags("Routines");
        routes
            .MapGet("", GetAsync)
            .Operation("getRoutine", Roles.Viewer, "Get a network's routine")
            .Produces<Routine>();
        routes
            .MapPut("", PutAsync)
            .Operation("putRoutine", Roles.Operator, "Have a top network planned every day")
            .CreatesOrReplaces<Routine>();
        routes
            .MapDelete("", DeleteAsync)
            .Operation("deleteRoutine", Roles.Operator, "Delete a routine, and keep its days");
        routes
            .MapPost("/runs", RunAsync)
            .Operation("runRoutine", Roles.Operator, "Run the routine now for a day, as of its planAt");
        app.MapGet("/v1/networks/{id}/status", GetStatusAsync)
            .WithTags("Routines")
            .Operation("getStatus", Roles.Viewer, "Get the latest reading, what is wrong now, and the plans in force");
    }

    private static async Task<IResult> GetAsync(string id, RoutineUseCases routines, HttpContext context)
    {
        var routine = await routines.GetAsync(id);
        return context.Versioned(routine, routine.Version!);
    }

    private static Task<NetworkStatus> GetStatusAsync(string id, StatusUseCases status, HttpContext context) =>
        status.GetAsync(id, context.Caller);

    private static async Task<IResult> PutAsync(
        string id,
        Body<Routine> body,
        RoutineUseCases routines,
        HttpContext context
    )
    {
        var (routine, isNew) = await routines.PutAsync(id, body.Value, context.ReadPrecondition(), context.Caller);
        return context.Versioned(routine, routine.Version!, isNew);
    }

    private static async Task<NoContent> DeleteAsync(string id, RoutineUseCases routines, HttpContext context)
    {
        await routines.DeleteAsync(id, context.ReadPrecondition(), context.Caller);
        return TypedResults.NoContent();
    }

    private static Task<Accepted<DispatchRun>> RunAsync(
        string id,
        Body<RoutineRunRequest> body,
        RoutineRuns runs,
        HttpContext context
    ) =>
        Dispatches.AcceptAsync(context, idempotencyKey =>
            runs.RunAsync(id, body.Value.Date, idempotencyKey, context.Caller, context.RequestAborted)
        );
}
