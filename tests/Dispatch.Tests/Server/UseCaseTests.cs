using System.Text.Json;
using Dispatch.Series;
using Dispatch.Server.Access;
using Dispatch.Server.Dispatches;
using Dispatch.Server.History;
using Dispatch.Server.Participants;
using Dispatch.Server.ScenarioSets;
using Dispatch.Server.Validation;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Dispatch.Tests.Server;

/// <summary>Use cases run without a request, and by the clock that the host is given.</summary>
public class UseCaseTests
{
    private static readonly DateTimeOffset Eve = new(2025, 6, 20, 12, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task A_day_is_planned_and_kept_without_a_request_at_the_time_of_the_hosts_clock()
    {
        var clock = new FakeTimeProvider(Eve);
        await using var server = await LocalServer.StartAsync(clock);
        await server.StoreExamplesAsync();

        // Each step has a scope of its own, so that its memory is free again before the dispatch needs any.
        async Task<TResult> RunAsync<T, TResult>(Func<T, Task<TResult>> useCase)
        {
            await using var scope = server.App.Services.CreateAsyncScope();
            return await useCase(scope.ServiceProvider.GetRequiredService<T>());
        }

        static Caller Timer(string operation) => Caller.Internal("timer", operation, "/v1/networks/mv");

        clock.Advance(TimeSpan.FromMinutes(1));
        var generate = new GenerateRequest
        {
            Date = new(2025, 6, 21),
            Count = 2,
            StepMinutes = 240,
        };
        var set = await RunAsync(
            (ScenarioSetUseCases sets) =>
                sets.GenerateAsync("mv", "daily", generate, Precondition.None, Timer("generateScenarioSet"), default)
        );

        clock.Advance(TimeSpan.FromMinutes(1));
        var request = Cases.Request() with { ScenarioSet = "daily" };
        var started = await RunAsync(
            (DispatchUseCases dispatches) => dispatches.StartAsync(request, null, Timer("startDispatch"))
        );
        var id = started.Id;
        await server.Client.WaitForDispatchAsync(id).WaitAsync(TimeSpan.FromMinutes(2));
        var dispatch = await server.Api.GetDispatchAsync(id);
        Assert.All([dispatch.CreatedAt, dispatch.StartedAt, dispatch.FinishedAt], time =>
            Assert.Equal(Eve.AddMinutes(2), time)
        );

        Measurements half = new() { Soc = new() { ["bess"] = 0.5 } };
        var readings = new SetpointRequest
        {
            Time = set.Start,
            Networks = new() { ["mv"] = half, ["lv"] = half },
        };
        var orders = await RunAsync(
            (SetpointUseCases setpoints) => setpoints.DecideAsync(id, readings, Timer("getSetpoints"), default)
        );
        Assert.False(orders.Fallback);

        clock.Advance(TimeSpan.FromMinutes(1));
        TimeSeries[] measured = [new("meter", "kW", Eve, 15, [1, 2])];
        await using var last = server.App.Services.CreateAsyncScope();
        var history = last.ServiceProvider.GetRequiredService<HistoryUseCases>();
        await history.ExtendAsync("mv", measured, replacedStep: null, dryRun: false, Timer("importHistory"));

        Assert.Equal(
            [
                (Eve.AddMinutes(3), "importHistory", "/v1/networks/mv"),
                (Eve.AddMinutes(2), "startDispatch", $"/v1/dispatches/{id}"),
                (Eve.AddMinutes(1), "generateScenarioSet", "/v1/networks/mv"),
            ],
            (await server.Api.ListAuditAsync())
                .Items.Where(entry => entry.KeyName == "timer")
                .Select(entry => (entry.Time, entry.Action, entry.Resource))
        );
    }

    [Fact]
    public async Task A_key_expires_by_the_hosts_clock()
    {
        var clock = new FakeTimeProvider(Eve);
        await using var server = await LocalServer.StartAsync(clock);
        var key = await server.Api.CreateKeyAsync(
            new()
            {
                Name = "guest",
                Role = Roles.Viewer,
                ExpiresAt = Eve.AddSeconds(1),
            }
        );
        Assert.True((await server.SendAsync("GET", "/v1/me", key: key.Key)).IsSuccessStatusCode);
        clock.Advance(TimeSpan.FromSeconds(1));
        Assert.Equal(401, (int)(await server.SendAsync("GET", "/v1/me", key: key.Key)).StatusCode);
    }

    // An option that is added but not carried over would leave a participant planning by its default.
    [Fact]
    public void The_protocol_copies_every_planning_option() =>
        Assert.All(
            typeof(PlanningOptions).GetProperties().Where(option => option.DeclaringType == typeof(PlanningOptions)),
            option =>
            {
                var source = Cases.Request();
                option.SetValue(
                    source,
                    JsonSerializer.Deserialize(
                        option.PropertyType == typeof(string) ? "\"set\"" : "3",
                        option.PropertyType
                    )
                );
                Assert.Equal(option.GetValue(source), option.GetValue(Cases.Request().WithOptionsOf(source)));
            }
        );
}
