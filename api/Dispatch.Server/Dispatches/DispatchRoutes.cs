using Dispatch.Contracts;
using Dispatch.Server.Http;
using Dispatch.Server.Jobs;
using Dispatch.Server.Storage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Dispatch.Server.Dispatches;

/// <summary>The routes of dispatches, their plans, setpoints and revisions.</summary>
internal static class DispatchRoutes
{
    public const string VerdictHeader = "Dispatch-Verdict",
        ConvergedHeader = "Dispatch-Converged",
        RevisionHeader = "Dispatch-Revision";
    private static readonly JobRoutes<DispatchRun> Jobs = new(DispatchUseCases.Kind);

    public static void MapDispatches(this IEndpointRouteBuilder app)
    {
        var routes = Jobs.Map(app, group => group.MapGet("", ListAsync));
        routes.MapPost("", StartAsync).Operation("startDispatch", Roles.Operator, "Start a dispatch");
        routes
            .MapGet("/{id}/result", ResultAsync)
            .Operation("getDispatchResult", Roles.Viewer, "Get a dispatch's result")
            .Produces<DispatchResult>();
        routes
            .MapGet("/{id}/plan", PlanAsync)
            .Operation("getPlan", Roles.Viewer, "Get a network's plan, as JSON or CSV")
            .AlsoForScada()
            .Produces<Plan>(StatusCodes.Status200OK, "application/json", "text/csv");
        routes
            .MapGet("/{id}/networks/{network}", NetworkAsync)
            .Operation("getDispatchNetwork", Roles.Viewer, "Get a network as it was when the dispatch was posted");
        routes
            .MapPost("/{id}/setpoints", SetpointsAsync)
            .Operation("getSetpoints", Roles.Operator, "Get the setpoints that keep the plan from now on")
            .AlsoForScada();
        routes
            .MapPost("/{id}/revisions", ReviseAsync)
            .Operation("revisePlan", Roles.Operator, "Change the plans ahead of a lead time, if the batteries need it");
        routes
            .MapGet("/{id}/revisions", RevisionsAsync)
            .Operation("listRevisions", Roles.Viewer, "List a dispatch's revisions, the oldest first");
        routes
            .MapGet("/{id}/help", HelpAsync)
            .Operation("getHelp", Roles.Viewer, "Get the help that was asked and given between owners, as JSON or CSV")
            .Produces<HelpAccount>(StatusCodes.Status200OK, "application/json", "text/csv");
    }

    private static Task<Page<DispatchRun>> ListAsync(
        string? network,
        DateOnly? day,
        string? state,
        [AsParameters] Paging paging,
        JobUseCases jobs,
        HttpContext context
    ) =>
        jobs.ListAsync(DispatchUseCases.Kind, new(network, day, state), paging, context.Caller, context.RequestAborted);

    private static Task<Accepted<DispatchRun>> StartAsync(
        Body<DispatchRequest> body,
        DispatchUseCases dispatches,
        HttpContext context
    ) => Jobs.AcceptAsync(context, idempotencyKey => dispatches.StartAsync(body.Value, idempotencyKey, context.Caller));

    private static async Task<IResult> ResultAsync(string id, JobUseCases jobs, HttpContext context) =>
        TypedResults.Bytes(await jobs.ReadResultAsync(DispatchUseCases.Kind, id, context.Caller), "application/json");

    private static async Task<IResult> PlanAsync(
        string id,
        string? network,
        int? revision,
        DispatchUseCases dispatches,
        HttpContext context
    )
    {
        var plan = await dispatches.ReadPlanAsync(id, network, revision, context.Caller);

        // A table has no place for these, and its columns are a contract.
        context.Response.Headers[VerdictHeader] = plan.Verdict;
        context.Response.Headers[ConvergedHeader] = plan.Converged == true ? "true" : "false";
        context.Response.Headers[RevisionHeader] = $"{plan.Revision ?? 0}";
        return Csv.IsWanted(context)
            ? Csv.Of(
                ["step", "start", "planKw", "planKvar"],
                plan.Items.Select(step => (object?[])[step.Step, step.Start, step.PlanKw, step.PlanKvar])
            )
            : TypedResults.Ok(plan);
    }

    private static Task<Network> NetworkAsync(
        string id,
        string network,
        DispatchUseCases dispatches,
        HttpContext context
    ) => dispatches.ReadNetworkAsync(id, network, context.Caller);

    private static Task<Setpoints> SetpointsAsync(
        string id,
        Body<SetpointRequest> body,
        SetpointUseCases setpoints,
        HttpContext context
    ) => setpoints.DecideAsync(id, body.Value, context.Caller, context.RequestAborted);

    private static Task<Revision> ReviseAsync(
        string id,
        Body<RevisionRequest> body,
        RevisionUseCases revisions,
        HttpContext context
    ) => revisions.ReviseAsync(id, body.Value, context.Caller, context.RequestAborted);

    private static Task<Page<Revision>> RevisionsAsync(
        string id,
        [AsParameters] Paging paging,
        RevisionUseCases revisions,
        HttpContext context
    ) => revisions.ListAsync(id, paging, context.Caller, context.RequestAborted);

    private static async Task<IResult> HelpAsync(string id, HelpAccountUseCases accounts, HttpContext context)
    {
        var account = await accounts.GetAsync(id, context.Caller, context.RequestAborted);
        return Csv.IsWanted(context)
            ? Csv.Of(
                [
                    "participant",
                    "step",
                    "start",
                    "askedKwh",
                    "givenKwh",
                    "askedMoreKwh",
                    "askedLessKwh",
                    "givenMoreKwh",
                    "givenLessKwh",
                ],
                account.Items.Select(step =>
                    (object?[])
                        [
                            step.Participant,
                            step.Step,
                            step.Start,
                            step.AskedKwh,
                            step.GivenKwh,
                            step.AskedMoreKwh,
                            step.AskedLessKwh,
                            step.GivenMoreKwh,
                            step.GivenLessKwh,
                        ]
                )
            )
            : TypedResults.Ok(account);
    }
}
