using System.Text;
using Dispatch.Contracts;
using Dispatch.Server.Http;
using Dispatch.Server.Monitoring;
using Dispatch.Server.Routines;

namespace Dispatch.Server.Operations;

/// <summary>The routes for whoever runs the server: health and metrics.</summary>
internal static class OperationsRoutes
{
    public static void MapOperations(this WebApplication app)
    {
        var health = app.MapGroup("").WithTags("Operations");
        health
            .MapGet("/healthz", () => HealthUseCases.Alive)
            .Operation("getLiveness", null, "Check that the server runs");
        health
            .MapGet("/healthz/ready", (HealthUseCases checks, CancellationToken cancellation) =>
                checks.RequireReadyAsync(cancellation)
            )
            .Operation("getReadiness", null, "Check that the server can reach its database and take work");

        var scrape = ((IApplicationBuilder)app).New().UseOpenTelemetryPrometheusScrapingEndpoint(_ => true).Build();

        // Asking for Outcomes makes its counters, so that the first scrape already has their zeros.
        health
            .MapGet("/metrics", (HttpContext context, DailyWatch watch, Outcomes _) =>
                ScrapeAsync(scrape, context, watch)
            )
            .Operation("getMetrics", Roles.Viewer, "Get the metrics in Prometheus's text format")
            .Produces<string>(contentType: "text/plain");
    }

    private static async Task ScrapeAsync(RequestDelegate scrape, HttpContext context, DailyWatch watch)
    {
        await watch.MeasureAsync();
        if (context.Caller.Key.Networks is not { } scope)
        {
            await scrape(context);
            return;
        }

        var body = context.Response.Body;
        using var whole = new MemoryStream();
        (context.Response.Body, context.Request.Headers.AcceptEncoding) = (whole, "identity");
        await scrape(context);
        (context.Response.Body, context.Response.ContentLength) = (body, null);
        await context.Response.WriteAsync(DailyGauges.Within(scope, Encoding.UTF8.GetString(whole.ToArray())));
    }
}
