using Dispatch.Planning;
using Dispatch.Planning.Admm;
using Dispatch.Planning.Model;
using Dispatch.Server.Coordinations;
using Dispatch.Server.Validation;

namespace Dispatch.Tests.Planning;

/// <summary>ADMM where limits give way, and what version 2 of the rounds adds for that.</summary>
public class AdmmLimitTests
{
    private static readonly DispatchRequest Admm = Cases.Request(DispatchMethods.Admm);

    // A kW more costs 2000 p, so at the usual 20,000 for a kW over the limit at each end of a cable, it stops at 20.
    private static readonly Battery Unwilling = OneBus.Battery with { Effort = 1000 };

    private static readonly Dictionary<string, Func<PlanningInputs>> Strained = new()
    {
        ["MV voltage"] = () => StrainedCases.Mv(2),
        ["LV voltage and current"] = () => StrainedCases.Lv(1, scenarios: 3, steps: 12),
        ["import"] = () =>
            Cases
                .Small()
                .With("mv", network => network with { Connection = network.Connection with { MaxImportKw = 700 } }),
    };

    public static TheoryData<string> StrainedNames => [.. Strained.Keys];

    [Theory]
    [MemberData(nameof(StrainedNames))]
    public void It_finds_the_centralized_result_where_limits_cannot_hold(string name)
    {
        var inputs = Strained[name]();
        var (central, admm) = (inputs.Plan(Cases.Request()), inputs.Plan(Admm));
        Assert.Equal((true, Verdicts.LimitsViolated), (central.Converged, central.Verdict));
        Assert.Equal(
            (true, Solvers.Structured, central.ViolationCount),
            (admm.Converged, admm.Solver, admm.ViolationCount)
        );
        Assert.Equal(central.CostKw2, admm.CostKw2, 0.005 * central.CostKw2);
        Assert.InRange(admm.Admm.Iterations, 1, name == "import" ? 200 : 150);
        Check.Near(central.Networks[1].PlanKvar, admm.Networks[1].PlanKvar, 2);
    }

    [Theory]
    [InlineData(300, 50, true)]
    [InlineData(400, 20, true)]
    [InlineData(400, 20, false)]
    public void The_price_is_raised_only_if_that_keeps_the_limit(double loadKw, double batteryKw, bool accelerate)
    {
        var result = BatteryBehindCable(loadKw).Plan(Admm with { Admm = new() { Accelerate = accelerate } });
        Assert.Equal((true, loadKw - batteryKw > 250), (result.Converged, result.Verdict == Verdicts.LimitsViolated));
        Assert.Equal(loadKw - batteryKw, result.Networks[0].PlanKw[0], 0.3);
    }

    [Theory]
    [InlineData("seed=14, mv_level=.66", 300)]
    [InlineData("seed=16, mv_level=.74", 3000)]
    public async Task It_keeps_the_voltages_that_only_dear_batteries_of_other_owners_can_keep(
        string options,
        double effort
    )
    {
        var inputs = Owners.WithBatteriesBelow(
            await Needs.BuiltCaseAsync($"scenarios=3, steps=12, spread=.6, loss=2, lv_level=.9, {options}")
        );
        foreach (var id in new[] { "lv1", "lv2" })
        {
            inputs = inputs.With(id, network =>
                network with
                {
                    Batteries = [network.Batteries[0] with { Effort = effort }],
                }
            );
        }

        var (central, admm) = (inputs.Plan(Cases.Request()), inputs.Plan(Admm));
        Assert.Equal(
            (Verdicts.WithinLimits, Verdicts.WithinLimits, true),
            (central.Verdict, admm.Verdict, admm.Converged)
        );
        Assert.Equal(central.CostKw2, admm.CostKw2, 0.005 * central.CostKw2);
    }

    [Fact]
    public void An_agreement_whose_trial_is_cut_short_is_not_converged()
    {
        var inputs = BatteryBehindCable(300);
        var needed = inputs.Plan(Admm).Admm.Iterations;
        Assert.All(Enumerable.Range(1, needed - 1), most =>
        {
            var result = inputs.Plan(Admm with { Admm = new() { MaxIterations = most } });
            Assert.Equal(most, result.Admm.Iterations);
            Assert.False(result.Converged && result.Verdict == Verdicts.LimitsViolated);
        });
    }

    [Theory]
    [InlineData("mv")]
    [InlineData("lv")]
    public void One_network_s_weight_raises_the_price_of_the_other_s_limit(string weighted)
    {
        var (loaded, empty) = (
            OneBus.Case(
                [
                    [400],
                ],
                Unwilling,
                cableKva: 250
            ),
            OneBus.Case([
                [0],
            ])
        );
        var inputs = (weighted == "mv" ? Joined(empty, loaded) : Joined(loaded, empty)).With(weighted, network =>
            network with
            {
                Connection = network.Connection with { TrackingWeight = 4 },
            }
        );
        Assert.All([inputs.Plan(Cases.Request()), inputs.Plan(Admm)], result =>
            Assert.Equal(400 - (4 * 20), result.Networks[0].PlanKw[0], 0.3)
        );
    }

    [Fact]
    public void A_grid_of_a_hundredth_of_the_size_comes_as_near_to_its_optimum()
    {
        var full = Cases.Small().With("mv", network => network with { Batteries = null });
        var (optimum, small) = (full.Plan(Cases.Request()), full.Resized(0.01).Plan(Admm));
        Assert.True(small.Converged);
        Assert.All(optimum.Networks.Zip(small.Networks), pair =>
            Check.Near(pair.First.PlanKw, pair.Second.PlanKw.Select(kw => 100 * kw), 1)
        );
    }

    [Fact]
    public void A_participant_of_version_1_is_sent_nothing_new_beside_one_of_version_2()
    {
        var inputs = StrainedCases.Mv(1, scenarios: 2, steps: 6);
        var old = new FirstVersion(Participant(inputs, "lv1"));
        var result = Planner.Plan(
            inputs.WithRemote("lv1"),
            Admm,
            new(Admm),
            new Dictionary<string, IParticipant> { ["lv1"] = old },
            default
        );
        Assert.Equal((true, true), (result.Converged, old.WasStiff));
        Check.SamePlans(inputs.Plan(Cases.Request()), result, 2);
    }

    [Fact]
    public void A_trial_changes_nothing_and_a_low_price_does_not_weaken_an_owner_s_limits()
    {
        var participant = Participant(
            OneBus.Case(
                [
                    [400],
                ],
                Unwilling,
                cableKva: 250
            ),
            "mv"
        );
        var idle = participant.Play(new() { Kind = RoundKinds.Flow, VoltagePu = [1] }, default).Connection;
        Assert.Equal(2e4, participant.Play(new() { Kind = RoundKinds.Linearize, LimitPrice = 1 }, default).LimitPrice);
        var before = Check.Json(participant.State);
        var trial = new RoundRequest
        {
            Kind = RoundKinds.Solve,
            Target = idle,
            Rho = 1e-3,
            Anchors = [0, 0, 30],
            LimitPrice = 1,
            Trial = true,
        };
        var reply = participant.Play(trial, default);
        Assert.Equal(380, reply.Connection.ActiveKw[0], 0.05);
        Assert.Equal((true, before), (reply.GivesWay, Check.Json(participant.State)));
    }

    [Fact]
    public void A_round_s_new_values_must_be_in_range()
    {
        var round = new RoundRequest
        {
            Kind = RoundKinds.Linearize,
            Anchors = [0, 41],
            LimitPrice = -1,
            LossPrices = [null, 1e15],
            VoltageScaleKw = 0,
        };
        Assert.Equal(
            ["anchors[1]", "limitPrice", "lossPrices[1]", "voltageScaleKw"],
            new RoundRules().FaultsOf(round).Select(fault => fault.Path).Order()
        );
    }

    private static LocalParticipant Participant(PlanningInputs inputs, string id) =>
        new(inputs with { Top = id }, Horizon.Of(inputs.ScenarioSets[id]), new(Admm));

    // The aggregator's cable carries 250 kVA, and only another owner's battery can ease it.
    private static PlanningInputs BatteryBehindCable(double loadKw) =>
        Joined(
            OneBus.Case(
                [
                    [loadKw],
                ],
                cableKva: 250
            ),
            OneBus.Case(
                [
                    [0],
                ],
                Unwilling
            )
        );

    private static PlanningInputs Joined(PlanningInputs upper, PlanningInputs lower) =>
        new(
            "mv",
            new()
            {
                ["mv"] = upper.Networks["mv"] with { Downstream = [new() { Bus = "site", Network = "lv" }] },
                ["lv"] = lower.Networks["mv"] with { Id = "lv" },
            },
            new() { ["mv"] = upper.ScenarioSets["mv"], ["lv"] = lower.ScenarioSets["mv"] }
        );

    // Neither a round nor its reply may hold more than version 1 knows.
    private sealed class FirstVersion(LocalParticipant player) : IParticipant
    {
        public int ProtocolVersion => ProtocolVersions.First;

        public bool WasStiff { get; private set; }

        public Task<RoundReply> PlayAsync(RoundRequest round, CancellationToken cancellation)
        {
            Assert.True(
                round is { Anchors: null, LimitPrice: null, LossPrices: null, VoltageScaleKw: null, Trial: null }
            );
            WasStiff |= round.Stiffness is not null;
            var reply = player.Play(round, cancellation);
            Assert.True(reply is { LimitPrice: null, GivesWay: null });
            return Task.FromResult(reply);
        }
    }
}
