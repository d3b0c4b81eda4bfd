using Dispatch.Contracts;
using Dispatch.Server.Http;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Dispatch.Server.Synthetic;

/// <summary>The route that gives a new user something to try.</summary>
internal static class ExampleRoutes
{
    public static void MapExample(this IEndpointRouteBuilder app) =>
        app.MapPost("/v1/example", CreateAsync)
            .WithTags("Networks")
            .Operation("createExample", Roles.Operator, "Store three synthetic networks with history and prices");

    private static async Task<Created<Network>> CreateAsync(ExampleUseCases example, HttpContext context)
    {
        var top = await example.CreateAsync(context.Caller);
        return TypedResults.Created($"/v1/networks/{top.Id}", top);
    }
}
