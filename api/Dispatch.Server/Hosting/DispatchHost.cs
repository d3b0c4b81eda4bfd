using Dispatch.Server.Backtests;
using Dispatch.Server.Configuration;
using Dispatch.Server.Coordinations;
using Dispatch.Server.Days;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Events;
using Dispatch.Server.History;
using Dispatch.Server.Http;
using Dispatch.Server.Jobs;
using Dispatch.Server.Keys;
using Dispatch.Server.Monitoring;
using Dispatch.Server.Networks;
using Dispatch.Server.OpenApi;
using Dispatch.Server.Operations;
using Dispatch.Server.Page;
using Dispatch.Server.Participants;
using Dispatch.Server.Readings;
using Dispatch.Server.Routines;
using Dispatch.Server.ScenarioSets;
using Dispatch.Server.Storage;
using Dispatch.Server.Synthetic;
using Microsoft.Extensions.Configuration.Memory;
using Microsoft.Extensions.Hosting.WindowsServices;
using Quartz;

namespace Dispatch.Server.Hosting;

/// <summary>Puts the server together, and starts it.</summary>
internal static class DispatchHost
{
    /// <summary>Touches no storage yet.</summary>
    /// <param name="clock">Null for the system's.</param>
    /// <param name="configured">Hears the settings as soon as they are read.</param>
    public static WebApplication Build(string[] args, TimeProvider? clock = null, Action<Settings>? configured = null)
    {
        var builder = WebApplication.CreateBuilder(
            new WebApplicationOptions
            {
                Args = ["--hostBuilder:reloadConfigOnChange=false", .. args],
                ApplicationName = typeof(DispatchHost).Assembly.GetName().Name,
                ContentRootPath = WindowsServiceHelpers.IsWindowsService() ? AppContext.BaseDirectory : null,
            }
        );
        builder.Configuration.Sources.Insert(
            0,
            new MemoryConfigurationSource { InitialData = Telemetry.LoggingDefaults }
        );
        var settings = Settings.From(builder.Configuration);
        configured?.Invoke(settings);

#pragma warning disable RS0030 // The one place that names the system's clock. The rate limiter keeps its own.
        builder.Services.AddSingleton(clock ?? TimeProvider.System);
#pragma warning restore RS0030
        builder.Services.AddServer(builder.Configuration, settings);

        // Bodies have our own limits. Past its own, Kestrel would drop the connection of a refused upload before the
        // client has read why.
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = null);

        var app = builder.Build();
        app.UseMiddleware<ProblemMiddleware>();
        app.UseSwaggerPage();
        app.UseRouting();
        app.Use(app.Services.GetRequiredService<Gatekeeper>().AdmitAsync);
        app.Use(QueryCheck.RunAsync);
        MapRoutes(app);
        CompiledRoutes.Keep(app);
        return app;
    }

    /// <summary>Brings the database up to date, and starts to serve.</summary>
    public static async Task StartAsync(WebApplication app)
    {
        var database = app.Services.GetRequiredService<Database>();
        var clock = app.Services.GetRequiredService<TimeProvider>();
        await database.PrepareAsync(async db =>
        {
            // Quartz makes its own tables when its scheduler is first asked for.
            await app.Services.GetRequiredService<ISchedulerFactory>().GetScheduler();
            if (
                app.Services.GetRequiredService<Settings>().AdminKey is null
                && await AdminKeys.CreateFirstAsync(db, clock) is { } key
            )
            {
                Console.WriteLine($"Admin key (shown only this once): {key}");
            }

            await db.FillInDaysAsync();
            await app.Services.GetRequiredService<ParticipantLinks>().WarnOfLostKeysAsync(db);
        });
        await app.Services.GetRequiredService<Sweeper>().RecoverAtStartAsync();
        await Listening.StartAsync(app);
    }

    private static void MapRoutes(WebApplication app)
    {
        app.MapNetworks();
        app.MapExample();
        app.MapScenarioSets();
        app.MapHistory();
        app.MapDispatches();
        app.MapBacktests();
        app.MapParticipations();
        app.MapRoutines();
        app.MapReadings();
        app.MapDays();
        app.MapEvents();
        app.MapKeys();
        app.MapParticipants();
        app.MapCoordinations();
        app.MapOperations();
        app.MapOpenApiDocument();
        app.MapPage();
    }
}
