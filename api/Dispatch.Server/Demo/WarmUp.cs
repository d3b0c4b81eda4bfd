using System.Diagnostics;
using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Planning;
using Dispatch.Server.Access;
using Dispatch.Server.Configuration;
using Dispatch.Server.Dispatches;
using Dispatch.Server.Hosting;
using Dispatch.Server.Jobs;
using Dispatch.Server.Networks;
using Dispatch.Server.ScenarioSets;
using Dispatch.Server.Storage;
using Dispatch.Server.Synthetic;
using Dispatch.Server.Validation;
using Dispatch.Threading;
using FluentValidation;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.EntityFrameworkCore;
using OpenTelemetry.Metrics;
using Quartz;

namespace Dispatch.Server.Demo;

/// <summary>
/// Has the runtime compile what a dispatch needs, by planning a small synthetic one on a core that the start leaves
/// idle. Nothing waits for it, and it leaves no trace in the database, the telemetry or the log.
/// </summary>
internal sealed partial class WarmUp
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);
    private static readonly Caller Caller = Caller.Internal("warm-up", "warmUp", "");

    private static readonly DispatchRequest Request = new()
    {
        Network = "mv",
        ScenarioSet = "day",
        Method = DispatchMethods.Centralized,
    };

    // The engine needs no services, and so goes ahead while they are put together.
    private readonly Task planning = Workers.RunInBackground(() =>
        DispatchOutput.Of(Planner.Plan(SyntheticInputs(scenarios: 5, steps: 48), Request, new(Request), null, default))
    );

    public static WarmUp? BeginIfWanted(Settings settings) =>
        settings.WarmUp && Environment.ProcessorCount > 1 ? new() : null;

    /// <summary>Never fails, since the server works without it.</summary>
    public async Task TryFinishAsync(WebApplication app)
    {
        var logger = app.Logger;
        try
        {
            await FinishAsync(app);
        }
        catch (Exception exception)
        {
            LogGivenUp(logger, exception);
        }
    }

    /// <summary>Takes the case through a copy of the server's services, on a database in memory.</summary>
    public async Task FinishAsync(WebApplication app)
    {
        await planning;
        using var scratch = Database.InMemory();
        await using var db = scratch.Open();
        await db.Database.OpenConnectionAsync();
        await db.Database.EnsureCreatedAsync();
        await using var services = CopyOfServices(app, scratch);
        var firstJob = app.Services.GetRequiredService<JobRunner>().FirstJob;
        var stopping = app.Lifetime.ApplicationStopping;
        await DispatchAsync(services, isNeedless: () => firstJob.IsCompleted || stopping.IsCancellationRequested);

        // At the usual priority, since a first request would wait for its lock.
        if (!stopping.IsCancellationRequested)
        {
            CompiledRoutes.Of(app);
        }
    }

    private static ServiceProvider CopyOfServices(WebApplication app, Database scratch)
    {
        var services = new ServiceCollection()
            .AddLogging()
            .AddMetrics()
            .AddSingleton<IDataProtectionProvider, EphemeralDataProtectionProvider>()
            .AddSingleton(app.Lifetime)
            .AddSingleton(app.Services.GetRequiredService<MeterProvider>())
            .AddSingleton(app.Services.GetRequiredService<TimeProvider>());

        // The server's own limits may be too tight for the synthetic case.
        return services
            .AddUseCases(new Settings(), scratch)
            .AddSingleton(_ => new ActivitySource("warm-up"))
            .BuildServiceProvider();
    }

    // Real work compiles the rest by itself, and should have the cores.
    private static async Task DispatchAsync(IServiceProvider services, Func<bool> isNeedless)
    {
        var (inputs, id) = (SyntheticInputs(scenarios: 2, steps: 4), "");
        var scheduler = await services.GetRequiredService<ISchedulerFactory>().GetScheduler();
        await using var scope = services.CreateAsyncScope();
        T Use<T>()
            where T : notnull => scope.ServiceProvider.GetRequiredService<T>();
        T Posted<T>(T body) =>
            JsonInput.Parse(JsonSerializer.SerializeToUtf8Bytes(body, DispatchJson.Options), Use<IValidator<T>>());
        async Task StoreAsync()
        {
            foreach (var (network, set) in inputs.ScenarioSets)
            {
                await Use<NetworkUseCases>().PutAsync(network, inputs.Networks[network], Precondition.None, Caller);
                await Use<ScenarioSetUseCases>().PutAsync(network, Request.ScenarioSet, set, Precondition.None, Caller);
            }
        }

        async Task WaitAsync()
        {
            while (
                !isNeedless()
                && (await Use<JobUseCases>().GetAsync(DispatchUseCases.Kind, id, Caller)).FinishedAt is null
            )
            {
                await Task.Delay(Pause, Use<TimeProvider>());
            }
        }

        Func<Task>[] stages =
        [
            () => scheduler.Start().AsTask(),
            StoreAsync,
            async () => id = (await Use<DispatchUseCases>().StartAsync(Posted(Request), null, Caller)).Id,
            WaitAsync,
            () => Use<JobUseCases>().ReadResultAsync(DispatchUseCases.Kind, id, Caller),
            () => Use<SetpointUseCases>().DecideAsync(id, Posted(ReadingOf(inputs)), Caller, default),
        ];
        try
        {
            foreach (var stage in stages.TakeWhile(_ => !isNeedless()))
            {
                await stage();
            }
        }
        finally
        {
            await scheduler.Shutdown(waitForJobsToComplete: true);
        }
    }

    private static PlanningInputs SyntheticInputs(int scenarios, int steps)
    {
        var networks = PaperGrids.Create(feeders: 1);
        ScenarioSet SetOf(Network network)
        {
            var days = Enumerable
                .Range(0, scenarios)
                .Select(seed => SyntheticHistory.Of(network, new(2025, 6, 16), days: 1, seed, sky: seed))
                .ToList();
            double[] ValuesOf(SeriesValues series) => [.. series.Values.Take(steps).Select(kw => kw!.Value)];
            return new()
            {
                Start = days[0][0].Start,
                StepMinutes = days[0][0].StepMinutes,
                Scenarios =
                [
                    .. days.Select(day => new Scenario { ActiveKw = day.ToDictionary(one => one.Name, ValuesOf) }),
                ],
            };
        }

        return new(Request.Network, networks, networks.ToDictionary(one => one.Key, one => SetOf(one.Value)));
    }

    private static SetpointRequest ReadingOf(PlanningInputs inputs) =>
        new()
        {
            Time = inputs.ScenarioSets[inputs.Top].Start,
            Networks = inputs.Networks.ToDictionary(
                network => network.Key,
                network => new Measurements
                {
                    ActiveKw = inputs
                        .ScenarioSets[network.Key]
                        .Scenarios[0]
                        .ActiveKw.ToDictionary(profile => profile.Key, profile => profile.Value[0]),
                    Soc = network.Value.Batteries!.ToDictionary(battery => battery.Id, battery => battery.InitialSoc),
                }
            ),
        };

    [LoggerMessage(LogLevel.Debug, "The warm-up was given up")]
    private static partial void LogGivenUp(ILogger logger, Exception exception);
}
