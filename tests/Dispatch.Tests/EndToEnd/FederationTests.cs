using Dispatch.Client;
using Dispatch.Planning;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Tests.EndToEnd;

public class FederationTests
{
    private const double SecretSoc = 0.1234567;

    private static readonly DispatchRequest Admm = Cases.Request(DispatchMethods.Admm);

    [Fact]
    public async Task Four_servers_find_the_in_process_plan_through_a_crash_and_show_no_models()
    {
        // The MV battery never runs out, so that its setpoints can be computed.
        var inputs = Cases
            .Synthetic()
            .With("mv", network =>
                network with
                {
                    Downstream = [.. network.Downstream, new() { Bus = "N8", Network = "owner" }],
                    Batteries = [network.Batteries[0] with { CapacityKwh = 100_000 }],
                }
            );
        inputs.Networks["owner"] = Planning.AdmmTests.BatteryOwner(20);
        string[] ids = ["lv1", "lv2", "owner"];
        using ServerProcess aggregator = new(),
            first = new(),
            second = new(),
            third = new();
        ServerProcess[] owners = [first, second, third];
        await Task.WhenAll(owners.Append(aggregator).Select(server => server.StartAsync()));
        var wires = owners.Select(owner => new Relay(owner.Url.Port)).ToList();
        await aggregator.Client.StoreAsync(inputs.WithRemote(ids), "mv");
        foreach (var (id, owner, wire) in ids.Zip(owners, wires))
        {
            await owner.Client.StoreAsync(inputs, id);
            await Federation.EnrolAsync(aggregator.Client, owner.Client, id, wire.Url);
        }

        var (expected, calm) = (inputs.Plan(Admm), await aggregator.Client.DispatchAsync(Admm));
        Check.SamePlans(expected, calm.Result, 0.1);
        Assert.All(calm.Result.Networks[1..], remote =>
            Assert.True(remote is { Remote: true, Buses: null, Scenarios: [{ Batteries.Count: 0 }, ..] })
        );

        var disturbed = aggregator.Client.DispatchAsync(Admm);
        await Check.EventuallyAsync(async () =>
            (await first.Client.Api.ListDispatchesAsync()).Items[0].Progress?.Iteration >= 3
        );
        first.Kill();
        Assert.False(disturbed.IsCompleted);
        await first.StartAsync();
        Check.SamePlans(expected, (await disturbed).Result, 0.1);

        await RunAnHourAsync(inputs, aggregator, ids.Zip(owners).ToDictionary());
        foreach (var (id, owner, wire) in ids.Zip(owners, wires))
        {
            var own = (await owner.Client.Api.ListDispatchesAsync()).Items[0];
            var network = Assert.Single((await owner.Client.Api.GetDispatchResultAsync(own.Id)).Networks);
            Assert.Equal((JobStates.Succeeded, "aggregator"), (own.State, own.CoordinatedBy));
            Check.Near(
                expected.Networks.Single(one => one.Network == id).Scenarios[0].Batteries.Values.Single().ActiveKw,
                network.Scenarios[0].Batteries.Values.Single().ActiveKw,
                0.1
            );
            var (model, traffic) = (inputs.Networks[id], wire.Text);
            Assert.All(["\"activeKw\"", "/offers ", "/request ", "/plan ", "/help ", "\"lessKwh\""], call =>
                Assert.Contains(call, traffic)
            );
            Assert.All(["\"soc\"", "\"batteries\"", $"{SecretSoc}"], inside => Assert.DoesNotContain(inside, traffic));
            Element[] elements =
            [
                .. model.Buses,
                .. model.Lines ?? [],
                .. model.Transformers ?? [],
                .. model.Loads ?? [],
                .. model.Generators ?? [],
                .. model.Batteries,
            ];
            Assert.All(elements.Select(element => element.Id).Concat(["homes", "solar"]), name =>
                Assert.DoesNotMatch($@"\b{name}\b", traffic)
            );
            wire.Dispose();
        }

        // Participants that cannot be reached are taken as measured.
        async Task<Setpoints> WithParticipantAt(double kw) =>
            await aggregator.Client.Api.GetSetpointsAsync(
                calm.Id,
                new()
                {
                    Time = calm.Result.Start,
                    Networks = new()
                    {
                        ["mv"] = new() { Soc = new() { ["bess"] = 0.5 } },
                        ["lv1"] = new() { ConnectionKw = kw },
                    },
                }
            );
        var (planKw, port) = (calm.Result.Networks[1].PlanKw[0], inputs.Networks["mv"].Downstream[0].Bus);
        var (asPlanned, above) = (await WithParticipantAt(planKw), await WithParticipantAt(planKw + 40));

        // Each kW that it draws more takes a kW from the battery, but for the losses on the way and the battery's
        // effort.
        var battery = inputs.Networks["mv"].Batteries[0].Bus;
        var slopes = new Dispatch.Grid.Snapshot("mv", inputs.Networks, OperatingPointOf(inputs))
            .Differentiate([port, battery])
            .Injections;
        Assert.Equal(
            40 * slopes[0].PerKw.ConnectionKw / slopes[1].PerKw.ConnectionKw / 1.001,
            Assert.Single(above.Networks).Batteries["bess"].ActiveKw - asPlanned.Networks[0].Batteries["bess"].ActiveKw,
            0.1
        );
        Assert.Equal(["networks.lv1.connectionKw"], (await WithParticipantAt(1000 * planKw)).Doubted);
    }

    [Fact]
    public async Task Any_node_of_an_owner_plays_the_next_round_beside_a_local_participant()
    {
        var storage = Needs.Storage("postgres");
        await using LocalServer aggregator = await LocalServer.StartAsync(),
            first = await LocalServer.StartAsync(storage),
            second = await LocalServer.StartAsync(storage);
        var turn = 0;
        await using var balancer = await MockServer.StartAsync(context =>
            context.ForwardAsync(turn++ % 2 == 0 ? first : second)
        );
        await first.Client.StoreAsync(Cases.Small(), "lv1");
        await Federation.JoinAsync(
            aggregator.Client,
            balancer.Urls.First(),
            await first.KeyAsync(Roles.Coordinator, "lv1")
        );
        Check.SamePlans(Cases.Small().Plan(Admm), (await aggregator.Client.DispatchAsync(Admm)).Result, 0.1);
    }

    [Fact]
    public async Task Only_the_owner_learns_what_went_wrong_inside()
    {
        await using LocalServer aggregator = await LocalServer.StartAsync(),
            owner = await LocalServer.StartAsync();
        await owner.Client.StoreAsync(
            Cases
                .Small()
                .With("lv1", network => network with { Loads = [network.Loads[0] with { Profile = "secret-works" }] }),
            "lv1"
        );
        var key = await owner.KeyAsync(Roles.Coordinator, "lv1");
        await Federation.JoinAsync(aggregator.Client, $"{owner.Url}", key);
        await Check.RefusedAsync(ProblemCodes.InconsistentInputs, "only \"admm\"", () =>
            aggregator.Api.StartDispatchAsync(Cases.Request())
        );
        var failure = await Assert.ThrowsAsync<DispatchException>(() => aggregator.Client.DispatchAsync(Admm));
        Assert.Equal(
            (ProblemCodes.ParticipantFailed, false),
            (failure.Code, failure.Message.Contains("secret", StringComparison.Ordinal))
        );
        var own = Assert.Single((await owner.Api.ListDispatchesAsync()).Items);
        Assert.Contains("secret-works", own.Error.Detail);
        using var stranger = new DispatchClient(owner.Url, await owner.KeyAsync(Roles.Coordinator, "lv1"));
        await Check.RefusedAsync(ProblemCodes.NotFound, "coordination", () =>
            stranger.Api.PlayRoundAsync(own.Id, 1, new() { Kind = RoundKinds.Linearize })
        );
    }

    [Fact]
    public async Task A_participants_address_must_be_safe_and_its_redirects_are_not_followed()
    {
        await using var aggregator = await LocalServer.StartAsync();
        List<string> asked = [];
        await using var mock = await MockServer.StartAsync(context =>
        {
            asked.Add(context.Request.Path);
            context.Response.Redirect("/elsewhere", permanent: false, preserveMethod: true);
            return Task.CompletedTask;
        });
        await Check.RefusedAsync(ProblemCodes.InvalidRequest, "must be an https address", () =>
            Federation.JoinAsync(aggregator.Client, "http://dispatch.example.org", "key")
        );
        await Federation.JoinAsync(aggregator.Client, mock.Urls.First(), "key");
        await Check.RefusedAsync(ProblemCodes.ParticipantFailed, "redirect", () =>
            aggregator.Client.DispatchAsync(Admm)
        );
        Assert.StartsWith("/v1/coordinations/", Assert.Single(asked));
    }

    // Each call of the day, for the latest dispatch. Nearly empty batteries give every owner a revised plan.
    private static async Task RunAnHourAsync(
        PlanningInputs inputs,
        ServerProcess aggregator,
        Dictionary<string, ServerProcess> owners
    )
    {
        var (api, time) = (aggregator.Client.Api, inputs.ScenarioSets["mv"].Start.AddHours(20));
        Dictionary<string, Measurements> Read(string id) =>
            new() { [id] = new() { Soc = inputs.Networks[id].Batteries.ToDictionary(one => one.Id, _ => SecretSoc) } };
        foreach (var (id, owner) in owners)
        {
            var own = (await owner.Client.Api.ListDispatchesAsync()).Items[0].Id;
            await owner.Client.Api.GetSetpointsAsync(own, new() { Time = time, Networks = Read(id) });
        }

        var led = (await api.ListDispatchesAsync()).Items[0].Id;
        var setpoints = await api.GetSetpointsAsync(led, new() { Time = time, Networks = Read("mv") });
        Assert.All(setpoints.Participants, one => Assert.Equal(HelpStates.Helping, one.State));
        var revision = await api.RevisePlanAsync(led, new() { Time = time, Networks = Read("mv") });
        Assert.Equal(
            ["mv", .. owners.Keys],
            revision.Networks.Where(one => one.RevisedKwh > 0).Select(one => one.Network)
        );
        Assert.Empty((await api.GetHelpAsync(led)).Warnings);
    }

    // The mean of the scenarios at the first step.
    private static PowerFlowRequest OperatingPointOf(PlanningInputs inputs) =>
        new()
        {
            OperatingPoints = inputs.ScenarioSets.ToDictionary(
                set => set.Key,
                set =>
                {
                    ProfiledElement[] elements =
                    [
                        .. inputs.Networks[set.Key].Loads,
                        .. inputs.Networks[set.Key].Generators,
                    ];
                    return new OperatingPoint
                    {
                        ActiveKw = elements.ToDictionary(
                            element => element.Id,
                            element =>
                                set.Value.Scenarios.Average(scenario => scenario.ActiveKw[element.Profile][0])
                                * element.RatedKw
                                / elements.Where(other => other.Profile == element.Profile).Sum(other => other.RatedKw)
                        ),
                    };
                }
            ),
        };
}
