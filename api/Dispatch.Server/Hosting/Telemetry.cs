using System.Diagnostics;
using System.Diagnostics.Metrics;
using Dispatch.Contracts;
using Dispatch.Server.Access;
using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Quartz;

namespace Dispatch.Server.Hosting;

/// <summary>The server's own instruments.</summary>
internal sealed class Metrics
{
    private static readonly InstrumentAdvice<double> Seconds = new() { HistogramBucketBoundaries = [0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3600] };
    private readonly Counter<long> finished,
        failures;
    private readonly Histogram<double> duration,
        solveTime,
        iterations;

    public Metrics(IMeterFactory factory)
    {
        var meter = factory.Create(Telemetry.Name);
        meter.CreateObservableGauge("dispatch.jobs.queued", () => Queued, description: "Jobs that wait, on all nodes");
        meter.CreateObservableGauge("dispatch.jobs.running", () => Running, description: "Jobs that run, on all nodes");
        finished = meter.CreateCounter<long>("dispatch.jobs.finished", description: "Jobs that this node ran to their end");
        failures = meter.CreateCounter<long>("dispatch.jobs.failures", description: "Jobs that failed, by code");
        duration = meter.CreateHistogram("dispatch.job.duration", "s", "Time from a job's start to its end", advice: Seconds);
        solveTime = meter.CreateHistogram("dispatch.solve.duration", "s", "Time of a dispatch inside its solvers", advice: Seconds);
        iterations = meter.CreateHistogram<double>("dispatch.iterations", description: "ADMM iterations, or else passes, of a dispatch");
    }

    public int Queued { get; set; }

    public int Running { get; set; }

    public void Finished(string kind, Problem? error, TimeSpan elapsed)
    {
        finished.Add(1, new("kind", kind), new("state", error is null ? JobStates.Succeeded : JobStates.Failed));
        failures.Add(error is null ? 0 : 1, new KeyValuePair<string, object?>("code", error?.Code ?? ProblemCodes.InternalError));
        duration.Record(elapsed.TotalSeconds, new KeyValuePair<string, object?>("kind", kind));
    }

    public void Solved(DispatchResult result)
    {
        solveTime.Record(result.SolverSeconds, new("method", result.Method), new("solver", result.Solver));
        iterations.Record(result.Admm?.Iterations ?? result.Passes, new KeyValuePair<string, object?>("method", result.Method));
    }
}

internal static class Telemetry
{
    public const string Name = "Dispatch";

    public static ActivitySource Activities { get; } = new(Name);

    public static Dictionary<string, string?> LoggingDefaults =>
        new()
        {
            ["Logging:LogLevel:Default"] = "Warning",
            ["Logging:LogLevel:Dispatch"] = "Information",
            ["Logging:LogLevel:Microsoft.Hosting.Lifetime"] = "Information",
            ["Logging:LogLevel:Microsoft.AspNetCore.DataProtection"] = "Error",
            ["Logging:LogLevel:Microsoft.EntityFrameworkCore"] = "None",
            ["Logging:Console:FormatterName"] = "simple",
            ["Logging:Console:FormatterOptions:SingleLine"] = "true",
            ["Logging:Console:FormatterOptions:TimestampFormat"] = "yyyy-MM-ddTHH:mm:ss.fffK ",
        };

    /// <summary>Nothing is exported unless an endpoint is configured.</summary>
    public static IServiceCollection AddTelemetry(this IServiceCollection services, IConfiguration configuration)
    {
        var telemetry = services
            .AddSingleton<Metrics>()
            .AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("dispatch", serviceVersion: DispatchHost.Version))
            .WithMetrics(metrics =>
                metrics
                    .AddMeter(Name, "Microsoft.AspNetCore.Hosting", "System.Runtime")
                    .AddPrometheusExporter(prometheus => prometheus.ScrapeResponseCacheDurationMilliseconds = 0)
            );
        if (!string.IsNullOrEmpty(configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
        {
            telemetry.WithTracing(tracing => tracing.AddSource(Name).AddAspNetCoreInstrumentation()).UseOtlpExporter();
        }

        return services;
    }

    public static void MapHealth(this WebApplication app)
    {
        var health = app.MapGroup("").WithTags("Operations");
        health
            .MapGet("/healthz", () => new Health { Status = "ok", Version = DispatchHost.Version })
            .Operation("getLiveness", null, "Check that the server runs");
        health.MapGet("/healthz/ready", ReadinessAsync).Operation("getReadiness", null, "Check that the server can reach its database and take work");
        var scrape = ((IApplicationBuilder)app).New().UseOpenTelemetryPrometheusScrapingEndpoint(_ => true).Build();
        health
            .MapGet("/metrics", (HttpContext context, Metrics _) => scrape(context))
            .Operation("getMetrics", Roles.Viewer, "Get the metrics in Prometheus's text format")
            .Produces<string>(contentType: "text/plain");
    }

    private static async Task<Health> ReadinessAsync(
        DispatchDb db,
        ISchedulerFactory schedulers,
        IHostApplicationLifetime lifetime,
        CancellationToken cancellation
    )
    {
        await db.Keys.AnyAsync(cancellation);
        await schedulers.GetScheduler(cancellation);
        return lifetime.ApplicationStopping.IsCancellationRequested
            ? throw new DispatchException(ProblemCodes.Unavailable, "The server is stopping.")
            : new() { Status = "ok", Version = DispatchHost.Version };
    }
}
