using Dispatch.Server.Configuration;
using Dispatch.Server.Monitoring;
using Dispatch.Server.Storage;
using Quartz;

namespace Dispatch.Server.Jobs;

/// <summary>Sets up Quartz, and the services that queue, run and recover jobs.</summary>
internal static class JobServices
{
    public static IServiceCollection AddJobs(this IServiceCollection services, Database database, Settings settings)
    {
        services
            .AddSingleton<JobQueue>()
            .AddSingleton(Telemetry.Activities)
            .AddSingleton<JobRunner>()
            .AddSingleton<Sweeper>()
            .AddTransient<Ticket>();
        services.AddScoped<JobUseCases>();

        // Quartz takes its clock from the services.
        services.AddQuartz(quartz =>
        {
            // A node hears of jobs that were posted to another only by looking.
            quartz.ConfigureScheduler(scheduler =>
                (scheduler.InstanceName, scheduler.GenerateInstanceId, scheduler.IdleWaitTime) = (
                    "Dispatch",
                    database.Postgres is not null,
                    TimeSpan.FromSeconds(1)
                )
            );
            var threads = settings.Limits.MaxConcurrentJobs;
            quartz.UseDefaultThreadPool(3 * threads);
            quartz.UseExecutionLimits(groups =>
                groups
                    .ForDefaultGroup(threads)
                    .ForGroup(JobQueue.Planning, threads)
                    .ForGroup(JobQueue.Revising, threads)
            );
            quartz.UsePersistentStore(store =>
            {
                if (database.Postgres is { } postgres)
                {
                    store.UsePostgres(postgres);
                    store.UseClustering(cluster =>
                        cluster.CheckinInterval = cluster.CheckinMisfireThreshold =
                            TimeSpan.FromSeconds(Math.Max(1, settings.TakeoverSeconds / 2))
                    );
                }
                else
                {
                    store.UseSqlite(SqliteConnections.Factory, database.Sqlite);
                }

                store.ConfigureStore(options => options.DbRetryInterval = TimeSpan.FromSeconds(2));
                store.ProvisionSchema();
            });
        });
        services.AddQuartzHostedService(host => host.WaitForJobsToComplete = true);
        return services.AddHostedService(provider => provider.GetRequiredService<Sweeper>());
    }
}
