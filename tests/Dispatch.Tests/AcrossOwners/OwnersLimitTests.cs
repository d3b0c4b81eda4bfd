namespace Dispatch.Tests.AcrossOwners;

public class OwnersLimitTests
{
    [Fact]
    public async Task Where_limits_cannot_hold_a_remote_participant_does_what_a_local_one_does_and_names_nothing()
    {
        var inputs = Cases
            .Small()
            .With("mv", network => network with { Connection = network.Connection with { MaxImportKw = 700 } });
        var request = Cases.Request(DispatchMethods.Admm);
        await using LocalServer aggregator = await LocalServer.StartAsync(),
            owner = await LocalServer.StartAsync();
        using var wire = new Relay(owner.Url.Port);
        await owner.Client.StoreAsync(inputs, "lv1");
        await Federation.JoinAsync(aggregator.Client, wire.Url, await owner.KeyAsync(Roles.Coordinator, "lv1"), inputs);

        var (local, remote) = (inputs.Plan(request), (await aggregator.Client.DispatchAsync(request)).Result);
        Assert.Equal((true, local.Admm.Iterations), (remote.Converged, remote.Admm.Iterations));
        Check.SamePlans(local, remote, 0.1);
        var traffic = wire.Text;
        Assert.All(["limitPrice", "givesWay", "anchors", "trial", "lossPrices"], field =>
            Assert.Contains($"\"{field}\"", traffic)
        );
        Assert.All(inputs.Networks["lv1"].Buses, bus => Assert.DoesNotMatch($@"\b{bus.Id}\b", traffic));
    }
}
