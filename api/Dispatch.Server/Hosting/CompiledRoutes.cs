namespace Dispatch.Server.Hosting;

/// <summary>
/// Keeps the routes' compiled handlers. ASP.NET Core would compile them anew for whoever asks, and so on the first
/// request whatever was done before it.
/// </summary>
internal static class CompiledRoutes
{
    /// <summary>Call it once all routes are mapped.</summary>
    public static void Keep(IEndpointRouteBuilder app)
    {
        var all = new CompositeEndpointDataSource([.. app.DataSources]);
        app.DataSources.Clear();
        app.DataSources.Add(all);
    }

    /// <summary>The first call compiles them.</summary>
    public static IReadOnlyList<Endpoint> Of(IEndpointRouteBuilder app) => app.DataSources.First().Endpoints;
}
