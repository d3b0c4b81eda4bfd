using Dispatch.Server.Demo;

namespace Dispatch.Tests.Server;

public class WarmUpTests
{
    [Fact]
    public async Task It_runs_to_its_end_beyond_the_servers_limits_and_leaves_no_trace()
    {
        await using var server = await LocalServer.StartAsync("--Dispatch:Limits:MaxNetworks=1");
        await new WarmUp().FinishAsync(server.App);

        Assert.Empty((await server.Api.ListNetworksAsync()).Items);
        Assert.Empty((await server.Api.ListDispatchesAsync()).Items);
        Assert.Empty(await server.Client.ListAuditAsync().ToListAsync());
        Assert.DoesNotMatch(
            @"(?m)^dispatch_(job|setpoints|solve|iterations)\S*(\{.*\})? [1-9]",
            await server.Api.GetMetricsAsync()
        );

        // Its scheduler has ended, and the server's has not.
        await server.Client.StoreAsync(Cases.Synthetic(feeders: 0, scenarios: 2, steps: 4));
        Assert.True((await server.Client.DispatchAsync(Cases.Request())).Result.Converged);
    }

    [Fact]
    public async Task A_server_stops_cleanly_in_the_middle_of_it()
    {
        using var server = await new ServerProcess("--Dispatch:WarmUp=true").StartAsync();
        Assert.Equal(0, await server.StopAsync());
        Assert.DoesNotMatch("warn:|fail:|Started dispatch", server.Log);
    }
}
