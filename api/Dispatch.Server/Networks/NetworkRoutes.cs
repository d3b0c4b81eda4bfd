using Dispatch.Contracts;
using Dispatch.Server.Http;
using Dispatch.Server.Storage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Dispatch.Server.Networks;

/// <summary>The routes of networks, their import and their power flow.</summary>
internal static class NetworkRoutes
{
    public static void MapNetworks(this IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/v1").WithTags("Networks");
        routes.MapGet("/networks", ListAsync).Operation("listNetworks", Roles.Viewer, "List networks");
        routes
            .MapGet("/networks/{id}", GetAsync)
            .Operation("getNetwork", Roles.Viewer, "Get a network")
            .Produces<Network>();
        routes
            .MapPut("/networks/{id}", PutAsync)
            .Operation("putNetwork", Roles.Operator, "Create or replace a network")
            .CreatesOrReplaces<Network>();
        routes
            .MapDelete("/networks/{id}", DeleteAsync)
            .Operation("deleteNetwork", Roles.Operator, "Delete a network with its scenario sets and history");
        routes
            .MapPost("/networks/{id}/batteries", SetBatteryAsync)
            .Operation("setBattery", Roles.Operator, "Add a battery, or replace the one of that id")
            .Produces<Network>();
        routes
            .MapPost("/networks/{id}/profile-assignments", AssignProfileAsync)
            .Operation("assignProfile", Roles.Operator, "Point many loads or generators at one profile")
            .Produces<Network>();
        routes
            .MapPost("/networks/{id}/power-flow", PowerFlowAsync)
            .Operation("runPowerFlow", Roles.Viewer, "Run the AC power flow of a network and those below it");
        routes
            .MapPost("/networks/{id}/sensitivities", SensitivitiesAsync)
            .Operation("getSensitivities", Roles.Viewer, "Get the slopes for injections at some buses");
        routes
            .MapPost("/network-imports", ImportAsync)
            .Operation("importNetwork", Roles.Operator, "Import a pandapower, MATPOWER or CGMES file")
            .WithMetadata(new BodyMetadata(null));
    }

    private static Task<Page<NetworkSummary>> ListAsync(
        [AsParameters] Paging paging,
        NetworkUseCases networks,
        HttpContext context
    ) => networks.ListAsync(paging, context.Caller, context.RequestAborted);

    private static async Task<IResult> GetAsync(string id, NetworkUseCases networks, HttpContext context)
    {
        var network = await networks.GetAsync(id);
        return context.Versioned(network, network.Version!);
    }

    private static async Task<IResult> PutAsync(
        string id,
        Body<Network> body,
        NetworkUseCases networks,
        HttpContext context
    )
    {
        var (network, isNew) = await networks.PutAsync(id, body.Value, context.ReadPrecondition(), context.Caller);
        return context.Versioned(network, network.Version!, isNew);
    }

    private static async Task<NoContent> DeleteAsync(string id, NetworkUseCases networks, HttpContext context)
    {
        await networks.DeleteAsync(id, context.ReadPrecondition(), context.Caller);
        return TypedResults.NoContent();
    }

    private static async Task<IResult> SetBatteryAsync(
        string id,
        Body<Battery> body,
        NetworkUseCases networks,
        HttpContext context
    )
    {
        var network = await networks.SetBatteryAsync(id, body.Value, context.ReadPrecondition(), context.Caller);
        return context.Versioned(network, network.Version!);
    }

    private static async Task<IResult> AssignProfileAsync(
        string id,
        Body<ProfileAssignment> body,
        NetworkUseCases networks,
        HttpContext context
    )
    {
        var network = await networks.AssignProfileAsync(id, body.Value, context.ReadPrecondition(), context.Caller);
        return context.Versioned(network, network.Version!);
    }

    private static Task<PowerFlowResult> PowerFlowAsync(
        string id,
        Body<PowerFlowRequest> body,
        PowerFlowUseCases flows,
        HttpContext context
    ) => flows.RunAsync(id, body.Value, context.Caller, context.RequestAborted);

    private static Task<SensitivityResult> SensitivitiesAsync(
        string id,
        Body<SensitivityRequest> body,
        PowerFlowUseCases flows,
        HttpContext context
    ) => flows.DifferentiateAsync(id, body.Value, context.Caller, context.RequestAborted);

    private static Task<NetworkImport> ImportAsync(
        string id,
        bool? split,
        bool? dryRun,
        string? timeZone,
        bool? fixedStorage,
        NetworkImportUseCases imports,
        HttpContext context
    ) =>
        imports.ImportAsync(
            new(new(id, Split: split == true, FixedStorage: fixedStorage == true), DryRun: dryRun == true, timeZone),
            () => Bodies.ReadUploadAsync(context),
            context.Caller,
            context.RequestAborted
        );
}
