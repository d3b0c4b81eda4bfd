using System.Text;
using Dispatch.Planning;
using Dispatch.Planning.Admm;
using Dispatch.Server.Storage;

namespace Dispatch.Tests.EndToEnd;

public class PricesAcrossOwnersTests
{
    private static readonly DispatchRequest Cost = Cases.Request(DispatchMethods.Admm).ForCost();
    private static readonly PlanningInputs Inputs = Cases
        .Synthetic(scenarios: 3, steps: 4, stepMinutes: 360)
        .Priced([81.357, 63.579, 27.913, 139.751], 61.246, 24.682);

    [Fact]
    public async Task An_owner_finds_the_centralized_bill_from_the_surcharges_alone()
    {
        await using LocalServer aggregator = await LocalServer.StartAsync(),
            owner = await LocalServer.StartAsync();
        using var wire = new Relay(owner.Url.Port);
        await owner.Client.StoreAsync(Inputs, "lv1");
        await Federation.JoinAsync(aggregator.Client, wire.Url, await owner.KeyAsync(Roles.Coordinator, "lv1"), Inputs);
        var (_, led) = await aggregator.Client.DispatchAsync(Cost);
        var id = (await owner.Api.ListDispatchesAsync()).Items[0].Id;
        var own = await owner.Api.GetDispatchResultAsync(id);
        Assert.Equal((true, Objectives.Cost, null, null), (led.Converged, own.Objective, own.Money, own.Prices));
        Assert.Equal(
            own.Networks[0].PlanKw,
            led.Networks.Single(network => network.Network == "lv1").PlanKw,
            (one, other) => Math.Abs(one - other) < 1e-6
        );
        Planning.PriceTests.CheckBill(led);

        // The owner's wear is its own matter.
        var wear =
            own.Networks[0].Scenarios.Average(scenario => scenario.Batteries["bess"].ActiveKw.Sum(Math.Abs))
            * 6
            * 5
            / 1000;
        var central = Inputs.Plan(Cases.Request().ForCost()).Money;
        Assert.InRange(wear, 1, 100);
        Assert.Equal(central.ExpectedCost, led.Money.ExpectedCost + wear, 0.0005 * central.ExpectedCost);
        Assert.Contains("61.246", wire.Text);
        Assert.DoesNotMatch(@"(?i)energy|peak|\b(81\.357|63\.579|27\.913|139\.751)\b", wire.Text);

        var measured = new Measurements { Soc = new() { ["bess"] = 0.5 } };
        var setpoints = await owner.Api.GetSetpointsAsync(
            id,
            new()
            {
                Time = own.Start,
                Networks = new() { ["lv1"] = measured },
            }
        );
        Assert.False(setpoints.Fallback);
        Assert.Equal(own.Networks[0].PlanKw[0], setpoints.Networks[0].ExpectedConnectionKw, 0.1);
    }

    [Fact]
    public async Task One_that_knows_only_tracking_is_named_before_any_round()
    {
        await using LocalServer aggregator = await LocalServer.StartAsync(),
            owner = await LocalServer.StartAsync();
        var rounds = 0;

        // Misspelt, the fields are refused as a server that does not know them refuses them.
        await using var line = await MockServer.StartAsync(async context =>
        {
            using var reader = new StreamReader(context.Request.Body);
            var body = (await reader.ReadToEndAsync())
                .Replace("\"objective", "\"objectiveX")
                .Replace("\"surcharges", "\"surchargesX");
            rounds += context.Request.Path.Value.Contains("/rounds/") ? 1 : 0;
            context.Request.Body = new MemoryStream(Encoding.UTF8.GetBytes(body));
            await context.ForwardAsync(owner);
        });
        await owner.Client.StoreAsync(Inputs, "lv1");
        await Federation.JoinAsync(
            aggregator.Client,
            line.Urls.First(),
            await owner.KeyAsync(Roles.Coordinator, "lv1"),
            Inputs
        );
        foreach (var objective in (string[])[Objectives.Cost, Objectives.Imbalance])
        {
            await Check.RefusedAsync(
                ProblemCodes.ParticipantFailed,
                $"Participant \"lv1\" knows only the objective \"tracking\", and not \"{objective}\"",
                () => aggregator.Client.DispatchAsync(Cost with { Objective = objective })
            );
        }

        Assert.Equal(0, rounds);
        var (_, tracked) = await aggregator.Client.DispatchAsync(Cost with { Objective = Objectives.Tracking });
        Assert.True(tracked is { Converged: true, Money: not null });
    }

    [Fact]
    public void One_that_restarts_before_every_round_has_forgotten_no_price()
    {
        var (horizon, remote) = (Inputs.CheckScenarios("day"), Inputs.WithRemote("lv1"));
        var own = Stored.Unpack<PlanningInputs>(
            Stored.Pack(Inputs with { Top = "lv1", Surcharges = Planner.SurchargesOf(Inputs, Cost, horizon) })
        );
        var forgetful = new Restarting(() => new(own, horizon, new(Cost)));
        var result = Planner.Plan(
            remote,
            Cost,
            new(Cost),
            new Dictionary<string, IParticipant> { ["lv1"] = forgetful },
            default
        );
        var calm = Inputs.Plan(Cost);
        Assert.True(result.Converged);
        Assert.Equal(calm.Money.Energy + calm.Money.Imbalance, result.Money.Energy + result.Money.Imbalance, 0.05);
    }

    private sealed class Restarting(Func<LocalParticipant> start) : IParticipant
    {
        public int ProtocolVersion => ProtocolVersions.Latest;

        private byte[]? saved;

        public Task<RoundReply> PlayAsync(RoundRequest round, CancellationToken cancellation)
        {
            var participant = start();
            if (saved is not null)
            {
                participant.Restore(Stored.Unpack<ParticipantState>(saved), cancellation);
            }

            var reply = participant.PlayAsync(round, cancellation);
            saved = Stored.Pack(participant.State);
            return reply;
        }
    }
}
