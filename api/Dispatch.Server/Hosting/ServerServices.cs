using Dispatch.Contracts;
using Dispatch.Server.Backtests;
using Dispatch.Server.Capacity;
using Dispatch.Server.Configuration;
using Dispatch.Server.Coordinations;
using Dispatch.Server.Days;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Events;
using Dispatch.Server.Help;
using Dispatch.Server.History;
using Dispatch.Server.Jobs;
using Dispatch.Server.Keys;
using Dispatch.Server.Metering;
using Dispatch.Server.Monitoring;
using Dispatch.Server.Networks;
using Dispatch.Server.OpenApi;
using Dispatch.Server.Operations;
using Dispatch.Server.Participants;
using Dispatch.Server.Readings;
using Dispatch.Server.Routines;
using Dispatch.Server.ScenarioSets;
using Dispatch.Server.Storage;
using Dispatch.Server.Synthetic;
using FluentValidation;
using Microsoft.AspNetCore.DataProtection;

namespace Dispatch.Server.Hosting;

/// <summary>Lists the server's services.</summary>
internal static class ServerServices
{
    public static void AddServer(this IServiceCollection services, IConfiguration configuration, Settings settings)
    {
        var database = new Database(settings.DataDirectory, configuration.GetConnectionString("Postgres"));
        services.AddSystemd().AddWindowsService();
        services.Configure<HostOptions>(host =>
            host.ShutdownTimeout = TimeSpan.FromSeconds(settings.DrainSeconds + 20)
        );
        AddHttpConventions(services);
        services.AddUseCases(settings, database).AddOpenApiDocument().AddTelemetry(configuration);
        AddKeyRing(services, database, settings);
    }

    /// <summary>What does the work, without HTTP, telemetry or the key ring.</summary>
    public static IServiceCollection AddUseCases(this IServiceCollection services, Settings settings, Database database)
    {
        services.AddSingleton(settings).AddSingleton(settings.Limits);

        // Through a factory, so that the host disposes of the database.
        services.AddSingleton(_ => database).AddScoped(_ => database.Open());
        services
            .AddSingleton<HeavyWork>()
            .AddSingleton<MemoryBudget>()
            .AddSingleton<ModelCache>()
            .AddScoped<MemoryShare>();
        AddResources(services);
        AddDailyOperation(services);
        return services.AddSingleton<Outcomes>().AddSingleton<DailyGauges>().AddJobs(database, settings);
    }

    private static void AddHttpConventions(IServiceCollection services)
    {
        services.AddSingleton<Gatekeeper>();
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.DefaultIgnoreCondition = DispatchJson.Options.DefaultIgnoreCondition;
            json.SerializerOptions.NumberHandling = DispatchJson.Options.NumberHandling;
        });
    }

    // Use cases are scoped: they share the database context and the memory of one request, or of one run of a timer.
    // A timer must end its scope before it waits for a job, which may be waiting for that memory.
    private static void AddResources(IServiceCollection services) =>
        services
            .AddValidatorsFromAssemblyContaining<Settings>(ServiceLifetime.Singleton, includeInternalTypes: true)
            .AddScoped<KeyUseCases>()
            .AddScoped<NetworkUseCases>()
            .AddScoped<NetworkImportUseCases>()
            .AddScoped<PowerFlowUseCases>()
            .AddScoped<ExampleUseCases>()
            .AddScoped<HistoryUseCases>()
            .AddScoped<QualityUseCases>()
            .AddScoped<ScenarioSetUseCases>()
            .AddScoped<ParticipantUseCases>()
            .AddScoped<DispatchUseCases>()
            .AddScoped<SetpointUseCases>()
            .AddScoped<CalledDispatches>()
            .AddScoped<RevisionUseCases>()
            .AddScoped<BacktestUseCases>()
            .AddScoped<CoordinationUseCases>()
            .AddScoped<RoundUseCases>()
            .AddScoped<OfferUseCases>()
            .AddScoped<ParticipationUseCases>()
            .AddScoped<HelpAccountUseCases>()
            .AddScoped<OwnersState>()
            .AddScoped<OwnOffers>()
            .AddScoped<OwnCalls>()
            .AddScoped<PartnerCalls>()
            .AddScoped<AskedScenarios>()
            .AddScoped<FollowedRoutine>()
            .AddSingleton<SetpointSolver>()
            .AddSingleton<UrgentSolves>()
            .AddScoped<HealthUseCases>()
            .AddSingleton<ParticipantLinks>()
            .AddSingleton<RoundsInPlay>()
            .AddSingleton<IJobWork, DispatchWork>()
            .AddSingleton<IJobWork, BacktestWork>();

    private static void AddDailyOperation(IServiceCollection services)
    {
        void AddHeartbeat<T>()
            where T : Heartbeat =>
            services.AddSingleton<T>().AddHostedService(provider => provider.GetRequiredService<T>());
        services
            .AddScoped<RoutineUseCases>()
            .AddScoped<RoutineRuns>()
            .AddScoped<RunInputs>()
            .AddScoped<RoutineRevisions>()
            .AddScoped<ReadingUseCases>()
            .AddScoped<ReadingAnswers>()
            .AddScoped<DayUseCases>()
            .AddScoped<StatusUseCases>()
            .AddScoped<EventUseCases>()
            .AddScoped<WebhookUseCases>()
            .AddSingleton<Backlog>()
            .AddSingleton<DayMeans>()
            .AddSingleton<HistoryLearning>()
            .AddSingleton<RunEndings>()
            .AddTransient<RoutineTicket>();
        AddHeartbeat<RoutineClock>();
        AddHeartbeat<DailyWatch>();
        AddHeartbeat<BacklogClock>();
        AddHeartbeat<WebhookSender>();
    }

    // Every node must read the same ring, so with PostgreSQL it is in the database.
    private static void AddKeyRing(IServiceCollection services, Database database, Settings settings)
    {
        var protection = services.AddDataProtection().SetApplicationName("Dispatch");
        _ = database.Postgres is null
            ? protection.PersistKeysToFileSystem(new(Path.Combine(database.Directory, Database.KeyRingFolder)))
            : protection.PersistKeysToDbContext<DispatchDb>();
        if (settings.KeyRingCertificate is { Length: > 0 } file)
        {
            protection.ProtectKeysWithCertificate(Certificates.ForKeyRing(file, settings.KeyRingCertificatePassword));
        }
    }
}
