using Dispatch.Client;
using Microsoft.Extensions.Time.Testing;
using static Dispatch.Tests.Daily.DailyServer;

namespace Dispatch.Tests.Daily;

public class StatusTests
{
    [Theory]
    [MemberData(nameof(Server.ConventionTests.Databases), MemberType = typeof(Server.ConventionTests))]
    public async Task The_status_follows_plans_readings_and_the_clock_and_events_are_found_by_time(string database)
    {
        var clock = new FakeTimeProvider(Site.At(Day, 0.5).ToUniversalTime());
        await using var server = await LocalServer.StartAsync(clock, Needs.Storage(database));
        await server.Api.PutNetworkAsync(Site.Id, Site.Network);
        var status = await server.Api.GetStatusAsync(Site.Id);
        Assert.Equal((Day, "Europe/Zurich", TimeSpan.FromHours(2)), (status.Date, status.TimeZone, status.Time.Offset));
        Assert.True(status is { ReadingsStale: true, LatestReading: null, Today: null, Routine: null, Conditions: [] });
        Assert.False((await server.Api.ListNetworksAsync()).Items.Single().HasRoutine);

        await server.PostAsync(hour: 0.4, connectionKw: 500);
        await server.PostAsync(hour: 0.2, connectionKw: 400);
        await server.PostAsync(hour: 9, connectionKw: 300);
        status = await server.Api.GetStatusAsync(Site.Id);
        Assert.Equal((500, false), (status.LatestReading.Networks[Site.Id].ConnectionKw, status.ReadingsStale));
        Assert.Contains(EventKinds.PlanMissing, status.Conditions);

        await server.Api.PutRoutineAsync(Site.Id, Site.Routine with { Enabled = false, StaleMinutes = 7 });
        clock.Advance(TimeSpan.FromMinutes(1));
        var tomorrow = await server.FlatAsync(Day.AddDays(1), 500);
        await server.PutInForceAsync(Day.AddDays(1), tomorrow);
        status = await server.Api.GetStatusAsync(Site.Id);
        Assert.Equal((true, null, tomorrow), (status.ReadingsStale, status.Today, status.Tomorrow.Dispatch));
        Assert.Equal("12:00", status.Routine.PlanAt);
        Assert.True((await server.Api.ListNetworksAsync()).Items.Single().HasRoutine);

        Task<string[]> KindsAsync(DateTimeOffset? from, DateTimeOffset? until) =>
            server.Client.ListEventsBetweenAsync(from, until).Select(one => one.Kind).ToArrayAsync().AsTask();
        Assert.Equal([EventKinds.PlanReady], await KindsAsync(status.Time, null));
        Assert.Contains(EventKinds.PlanMissing, await KindsAsync(null, status.Time));
        Assert.DoesNotContain(EventKinds.PlanReady, await KindsAsync(null, status.Time));
        var reversed = await Assert.ThrowsAsync<DispatchException>(() => KindsAsync(status.Time, Site.At(Day)));
        Assert.Equal(ProblemCodes.InvalidRequest, reversed.Code);
    }

    [Fact]
    public async Task The_status_needs_every_network_that_its_reading_names()
    {
        await using var server = await LocalServer.StartAsync();
        await server.Client.StoreAsync(Cases.Small());
        using var scoped = new DispatchClient(server.Url, await server.KeyAsync(Roles.Viewer, "mv", "lv1"));
        var refusal = await Assert.ThrowsAsync<DispatchException>(() => scoped.Api.GetStatusAsync("mv"));
        Assert.Equal(ProblemCodes.Forbidden, refusal.Code);
    }
}
