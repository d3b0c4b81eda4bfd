using System.Diagnostics;
using System.Diagnostics.Metrics;
using Dispatch.Server.Configuration;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Dispatch.Server.Monitoring;

/// <summary>Sets up logs, metrics and traces.</summary>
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

            // These two would repeat, with a stack trace, why the server did not start or cannot decrypt a key.
            ["Logging:LogLevel:Microsoft.Extensions.Hosting.Internal.Host"] = "Critical",
            ["Logging:LogLevel:Microsoft.AspNetCore.DataProtection"] = "Critical",
            ["Logging:LogLevel:Microsoft.EntityFrameworkCore"] = "None",
            ["Logging:Console:FormatterName"] = "simple",
            ["Logging:Console:FormatterOptions:SingleLine"] = "true",
            ["Logging:Console:FormatterOptions:TimestampFormat"] = "yyyy-MM-ddTHH:mm:ss.fffK ",
        };

    /// <summary>Nothing is exported unless an endpoint is configured.</summary>
    public static IServiceCollection AddTelemetry(this IServiceCollection services, IConfiguration configuration)
    {
        var telemetry = services
            .AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("dispatch", serviceVersion: Product.Version))
            .WithMetrics(metrics =>
                metrics
                    .AddMeter(Name, "Microsoft.AspNetCore.Hosting", "System.Runtime")
                    .AddPrometheusExporter(prometheus => prometheus.ScrapeResponseCacheDurationMilliseconds = 0)
            );
        services.ConfigureOpenTelemetryMeterProvider(KeepToOwnMeters);
        if (!string.IsNullOrEmpty(configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
        {
            telemetry.WithTracing(tracing => tracing.AddSource(Name).AddAspNetCoreInstrumentation()).UseOtlpExporter();
        }

        return services;
    }

    // Meters are found by name, so servers that share a process would show each other's figures.
    private static void KeepToOwnMeters(IServiceProvider services, MeterProviderBuilder metrics)
    {
        var own = services.GetRequiredService<IMeterFactory>();
        metrics.AddView(instrument => (instrument.Meter.Scope ?? own) == own ? null : MetricStreamConfiguration.Drop);
    }
}
