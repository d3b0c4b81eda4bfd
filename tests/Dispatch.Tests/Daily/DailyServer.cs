using Dispatch.Server.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Dispatch.Tests.Daily;

/// <summary>Steps that the tests of daily operation share.</summary>
internal static class DailyServer
{
    public static readonly DateOnly Day = new(2025, 6, 18);

    /// <summary>With the site, its routine, and a plan for <see cref="Day"/>, which is long past.</summary>
    public static async Task<LocalServer> PlannedAsync(Routine routine = null, params string[] settings)
    {
        var server = await LocalServer.StartAsync(settings);
        await Site.StoreAsync(server.Api, Day, (routine ?? Site.Routine) with { Enabled = false });
        await server.RunAsync(Day);
        return server;
    }

    public static async Task<string> RunAsync(this LocalServer server, DateOnly date)
    {
        var run = await server.Api.RunRoutineAsync(Site.Id, new() { Date = date });
        return (await server.Client.WaitForDispatchAsync(run.Id).WaitAsync(TimeSpan.FromMinutes(2))).Id;
    }

    /// <summary>A dispatch of one flat scenario, which is in force for no day.</summary>
    public static async Task<string> FlatAsync(
        this LocalServer server,
        DateOnly date,
        double kw,
        int stepMinutes = 60
    ) => await server.PlanAsync(date, _ => kw, stepMinutes);

    public static async Task<string> PlanAsync(
        this LocalServer server,
        DateOnly date,
        Func<int, double> kwAt,
        int stepMinutes,
        Prices prices = null
    )
    {
        var steps = (int)(Site.At(date.AddDays(1)) - Site.At(date)).TotalMinutes / stepMinutes;
        var scenario = new Scenario { ActiveKw = new() { ["load"] = [.. Enumerable.Range(0, steps).Select(kwAt)] } };
        await server.Api.PutScenarioSetAsync(
            Site.Id,
            "day",
            new()
            {
                Start = Site.At(date),
                StepMinutes = stepMinutes,
                Scenarios = [scenario],
                Prices = prices,
            }
        );
        return (await server.Client.DispatchAsync(Cases.Request())).Id;
    }

    public static Task<DayRecord> PutInForceAsync(this LocalServer server, DateOnly date, string dispatch) =>
        server.Api.PutDayDispatchAsync(Site.Id, date, new() { Id = dispatch });

    public static SetpointRequest Metered(
        DateTimeOffset time,
        double connectionKw,
        double soc = 0.5,
        double batteryKw = 0
    ) =>
        new()
        {
            Time = time,
            Networks = new()
            {
                [Site.Id] = new()
                {
                    ConnectionKw = connectionKw,
                    Batteries = new() { ["bess"] = new() { ActiveKw = batteryKw } },
                    Soc = new() { ["bess"] = soc },
                },
            },
        };

    public static Task<Setpoints> PostAsync(
        this LocalServer server,
        double hour,
        double connectionKw,
        double soc = 0.5,
        double batteryKw = 0
    ) => server.Api.PostReadingAsync(Site.Id, Metered(Site.At(Day, hour), connectionKw, soc, batteryKw));

    /// <summary>The states of the events of a kind, with "" for one that does not last.</summary>
    public static async Task<string[]> StatesAsync(this LocalServer server, string kind) =>
        await server.Client.ListEventsAsync(kind: kind).Select(one => one.State ?? "").ToArrayAsync();

    public static DispatchDb OpenDb(this LocalServer server) =>
        server.App.Services.GetRequiredService<Database>().Open();

    /// <summary>Moves the clock on, and waits until the routines have done what is due by then.</summary>
    public static async Task PassAsync(this LocalServer server, FakeTimeProvider clock, DateTimeOffset time)
    {
        clock.SetUtcNow(time > clock.GetUtcNow() ? time : clock.GetUtcNow());
        await using var db = server.OpenDb();
        await clock.UntilAsync(async () =>
        {
            await server.Api.ListEventsAsync(limit: 1);
            return !await db.Routines.AnyAsync(row => row.PlanDueAt <= time || row.RevisionDueAt <= time)
                && !await db.Runs.AnyAsync(run => run.JobId != null || run.DueAt <= time.AddSeconds(50));
        });
    }

    /// <summary>Lets the clock creep while it waits, since the server's timers hang on it.</summary>
    public static Task UntilAsync(this FakeTimeProvider clock, Func<Task<bool>> holds, double secondsPerLook = 0.02) =>
        Check.EventuallyAsync(async () =>
        {
            var isDone = await holds();
            clock.Advance(TimeSpan.FromSeconds(isDone ? 0 : secondsPerLook));
            return isDone;
        });
}
