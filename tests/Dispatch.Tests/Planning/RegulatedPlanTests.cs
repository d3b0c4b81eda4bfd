using System.Text.Json;
using Dispatch.Grid;
using Dispatch.Planning;
using Dispatch.Planning.Admm;
using Dispatch.Planning.Model;
using Dispatch.Planning.Tracking;

namespace Dispatch.Tests.Planning;

public class RegulatedPlanTests
{
    private static readonly Battery Large = OneBus.Battery with { RatedKva = 2000, CapacityKwh = 20_000 };

    public static TheoryData<string> Methods =>
        [DispatchMethods.Centralized, DispatchMethods.Uncoordinated, DispatchMethods.Admm];

    /// <summary>The small synthetic case below a regulator, with a band that binds in "lv1" at 0.965 pu.</summary>
    public static PlanningInputs Paper(double range, double deadBandPu, double lowestMvPu = 0.9) =>
        Cases
            .Small()
            .With("mv", network =>
                network
                    .BelowRegulator(regulator =>
                        regulator with
                        {
                            VoltagePu = 1.005,
                            DeadBandPu = deadBandPu,
                            MinPosition = -range,
                            MaxPosition = range,
                        }
                    )
                    .WithBand(lowestMvPu, 1.1)
            )
            .With("lv1", network => network.WithBand(0.965, 1.1));

    // From a busbar at u, a resistance of 0.01 delivers v (u - v) / 0.01 MW. Here u is 1.02 less the dead band.
    [Theory]
    [MemberData(nameof(Methods))]
    public void The_lowest_voltage_holds_at_the_low_edge_of_the_dead_band(string method)
    {
        var result = Site(1500, regulator => regulator with { DeadBandPu = 0.01 }, 1.0, 1.1)
            .Plan(Cases.Request(method));
        var (network, busbar) = (result.Networks[0], result.Networks[0].Buses[1]);
        Assert.Equal((true, Verdicts.WithinLimits), (result.Converged, result.Verdict));
        Assert.Equal(1500 - 1000, network.Scenarios[0].Batteries["bess"].ActiveKw[0], 1.0);
        Check.Near([1.01, 1.03], [busbar.MinVoltagePu, busbar.MaxVoltagePu], 1e-8);
        Assert.Equal([false], network.Scenarios[0].Taps["oltc"].AtEnd);
    }

    [Fact]
    public void The_highest_voltage_holds_at_the_high_edge()
    {
        var result = Site(-1500, regulator => regulator with { DeadBandPu = 0.01 }, 0.9, 1.04).Plan(Cases.Request());
        var flow = result.Networks[0].Scenarios[0];
        Assert.Equal(1500 - 1040, flow.CurtailedKw["solar"][0] - flow.Batteries["bess"].ActiveKw[0], 1.0);
    }

    [Fact]
    public void A_limit_that_holds_only_at_the_set_voltage_is_a_violation()
    {
        var inputs = Site(1500, regulator => regulator with { DeadBandPu = 0.01 }, 1.0, 1.1)
            .With("mv", network => network with { Batteries = null });
        var violation = Assert.Single(inputs.Plan(Cases.Request()).Violations);
        Assert.Equal((1.01 + Math.Sqrt((1.01 * 1.01) - 0.06)) / 2, violation.Value, 1e-8);
    }

    // The cable carries 1 pu of current. From a busbar at 1.01, that delivers 1.01 - 0.01 MW.
    [Theory]
    [MemberData(nameof(Methods))]
    public void A_current_limit_holds_at_the_low_edge(string method)
    {
        var result = Site(1500, regulator => regulator with { DeadBandPu = 0.01 }, 0.9, 1.1)
            .With("mv", network => network with { Lines = [network.Lines[0] with { AmpacityA = 50 / Math.Sqrt(3) }] })
            .Plan(Cases.Request(method));
        Assert.Equal((true, Verdicts.WithinLimits), (result.Converged, result.Verdict));
        Assert.Equal(1500 - 1000, result.Networks[0].Scenarios[0].Batteries["bess"].ActiveKw[0], 1.0);
    }

    // The site lies halfway between two busbars. With it at 1.03 and the far one at 1.01, the near one is at 1.05.
    [Fact]
    public void Regulators_of_one_mesh_are_checked_at_opposite_edges()
    {
        var result = Site(0, regulator => regulator with { Bus = "site", DeadBandPu = 0.01 }, 0.9, 1.1)
            .With("mv", network =>
            {
                var (unit, cable) = (network.Transformers[0], network.Lines[0]);
                return network with
                {
                    Buses = [.. network.Buses, new() { Id = "far", NominalKv = 20 }],
                    Lines = [cable, cable with { Id = "tie", From = "far" }],
                    Transformers =
                    [
                        unit,
                        unit with
                        {
                            Id = "other",
                            LowBus = "far",
                            Regulator = unit.Regulator with { Bus = "far" },
                        },
                    ],
                    Batteries = null,
                };
            })
            .With("mv", network =>
                network with
                {
                    Lines =
                    [
                        .. network.Lines.Select(line => line with { ResistanceOhmPerKm = 0, ReactanceOhmPerKm = 8 }),
                    ],
                }
            )
            .Plan(Cases.Request());
        var near = result.Networks[0].Buses[1];
        Check.Near([0.99, 1.05], [near.MinVoltagePu, near.MaxVoltagePu], 1e-4);
        Assert.Contains("\"oltc\", \"other\" hold different buses of one mesh", Assert.Single(result.Warnings));
    }

    // A range of a step or two runs out within the dead band, so that its edges are in different regimes.
    [Fact]
    public void Passes_and_admm_agree_where_a_taps_end_lies_within_the_dead_band() =>
        Assert.All(Enumerable.Range(0, 24), seed =>
        {
            var random = new Random(seed);
            double[] means = [.. Enumerable.Range(0, 6).Select(_ => random.Next(-2500, 3500))];
            double[][] kw =
            [
                .. Enumerable.Range(0, 3).Select(_ => means.Select(mean => mean + random.Next(-500, 500)).ToArray()),
            ];
            var range = 1 + (seed % 2);
            var inputs = OneBus
                .Case(kw, Large)
                .Weak(0.97, 1.04)
                .With("mv", network =>
                    (
                        network with
                        {
                            Lines = [network.Lines[0] with { ResistanceOhmPerKm = 3, ReactanceOhmPerKm = 2.4 }],
                        }
                    ).BelowRegulator(regulator =>
                        regulator with
                        {
                            VoltagePu = 1.015,
                            DeadBandPu = 0.015,
                            MinPosition = -range,
                            MaxPosition = range,
                        }
                    )
                );
            var (central, admm) = (inputs.Plan(Cases.Request()), inputs.Plan(Cases.Request(DispatchMethods.Admm)));
            Assert.All([central, admm], result =>
                Assert.Equal((true, Verdicts.WithinLimits), (result.Converged, result.Verdict))
            );
            Assert.Equal(central.CostKw2, admm.CostKw2, 0.005 * central.CostKw2);
        });

    [Fact]
    public void A_tap_at_its_end_leaves_no_dead_band()
    {
        var result = Site(1500, regulator => regulator with { DeadBandPu = 0.01, MinPosition = 0 }, 0.9, 1.1)
            .Plan(Cases.Request());
        var (tap, busbar) = (result.Networks[0].Scenarios[0].Taps["oltc"], result.Networks[0].Buses[1]);
        Assert.Equal((0, true), (tap.Position[0], tap.AtEnd[0]));
        Assert.Equal(busbar.MinVoltagePu, busbar.MaxVoltagePu, 1e-8);
    }

    // Reactive power lifts the voltage through the transformer only until the tap leaves its end, and does nothing
    // through the cable. So the best schedule brings the busbar just to 1.02 pu, and active power does the rest.
    [Theory]
    [MemberData(nameof(Methods))]
    public void An_optimum_where_the_tap_just_reaches_its_end_is_found(string method)
    {
        var result = Site(3000, regulator => regulator with { MinPosition = -1 }, 1.0, 1.1).Plan(Cases.Request(method));
        var flow = result.Networks[0].Scenarios[0];
        Assert.Equal((true, Verdicts.WithinLimits), (result.Converged, result.Verdict));
        Assert.Equal(3000 - 2000, flow.Batteries["bess"].ActiveKw[0], 10.0);
        Assert.Equal(-1, flow.Taps["oltc"].Position[0], 0.01);
        Assert.Equal(1.02, result.Networks[0].Buses[1].MinVoltagePu, 1e-4);
    }

    [Theory]
    [InlineData(9, 0, 0.9)]
    [InlineData(9, 0.006, 0.983)]
    [InlineData(1.1, 0, 0.983)]
    [InlineData(1.1, 0.006, 0.9)]
    [InlineData(0.6, 0.006, 0.975)]
    public void Admm_finds_the_centralized_plan(double range, double deadBandPu, double lowestMvPu)
    {
        var inputs = Paper(range, deadBandPu, lowestMvPu);
        var (central, admm) = (inputs.Plan(Cases.Request()), inputs.Plan(Cases.Request(DispatchMethods.Admm)));
        Check.SamePlans(central, admm, 0.5);
        Assert.Equal(central.CostKw2, admm.CostKw2, 0.005 * central.CostKw2);
        Assert.All([central, admm], result =>
        {
            Assert.Equal((true, Verdicts.WithinLimits), (result.Converged, result.Verdict));
            Assert.Equal(0.965, result.Networks[1].MinVoltagePu.Min(), 0.001);
            Assert.Equal(range < 9, result.Networks[0].Scenarios.Any(flow => flow.Taps["oltc"].AtEnd.Contains(true)));
        });
    }

    [Fact]
    public void Setpoints_keep_the_dead_band_and_tell_the_tap()
    {
        var inputs = Site(800, regulator => regulator with { DeadBandPu = 0.01 }, 1.0, 1.1);
        var measured = new Measurements
        {
            ActiveKw = new() { ["load"] = 1500, ["solar"] = 0 },
            Soc = new() { ["bess"] = 0.5 },
            ConnectionVoltagePu = 0.97,
        };
        var setpoints = new Tracker(inputs, Cases.Request(), inputs.Plan(Cases.Request())).Decide(
            new()
            {
                Time = OneBus.Start,
                Networks = new() { ["mv"] = measured },
            },
            default,
            default
        );
        var orders = setpoints.Networks[0];
        Assert.Equal((false, Verdicts.WithinLimits), (setpoints.Fallback, setpoints.Verdict));
        Assert.Equal(orders.PlanKw, orders.ExpectedConnectionKw, 1.0);
        var point = new OperatingPoint
        {
            ConnectionVoltagePu = 0.97,
            ActiveKw = new(measured.ActiveKw) { ["bess"] = orders.Batteries["bess"].ActiveKw },
            ReactiveKvar = new() { ["bess"] = orders.Batteries["bess"].ReactiveKvar.Value },
            TapPositions = new() { ["oltc"] = orders.Taps["oltc"].Position },
        };
        var flow = new Snapshot("mv", inputs.Networks, new() { OperatingPoints = new() { ["mv"] = point } }).Report();
        Assert.Equal(1.02, flow.Networks[0].Buses[1].VoltagePu.Value, 1e-8);
    }

    // The plan was made with a wide band, and has the battery idle. The low edge needs 500 kW of it.
    [Fact]
    public void Setpoints_give_up_the_plan_for_the_low_edge()
    {
        var inputs = Site(1500, regulator => regulator with { DeadBandPu = 0.01 }, 0.9, 1.1);
        var plan = inputs.Plan(Cases.Request());
        var measured = new Measurements { Soc = new() { ["bess"] = 0.5 } };
        var tight = Site(1500, regulator => regulator with { DeadBandPu = 0.01 }, 1.0, 1.1);
        var setpoints = new Tracker(tight, Cases.Request(), plan).Decide(
            new()
            {
                Time = OneBus.Start,
                Networks = new() { ["mv"] = measured },
            },
            default,
            default
        );
        Assert.InRange(setpoints.Networks[0].Batteries["bess"].ActiveKw, 500, 510);
    }

    [Fact]
    public void A_participant_goes_on_from_its_stored_state()
    {
        var inputs = Site(3000, regulator => regulator with { MinPosition = -1 }, 1.0, 1.1);
        var horizon = Horizon.Of(inputs.ScenarioSets["mv"]);
        LocalParticipant New() => new(inputs, horizon, new(Cases.Request()));
        var flow = new RoundRequest
        {
            Kind = RoundKinds.Flow,
            VoltagePu = [1],
            VoltageBelowPu = [0.002],
            VoltageAbovePu = [0.001],
        };
        var solve = new RoundRequest
        {
            Kind = RoundKinds.Solve,
            Rho = 1,
            Target = new()
            {
                ActiveKw = [2000],
                ReactiveKvar = [0],
                VoltagePu = [1],
            },
        };
        var (steady, restarted) = (New(), New());
        foreach (
            var round in (RoundRequest[])
                [flow, new() { Kind = RoundKinds.Linearize }, .. Enumerable.Repeat(solve, 6), flow]
        )
        {
            var (expected, actual) = (steady.Play(round, default), restarted.Play(round, default));
            Assert.Equal(expected.SolveAgain, actual.SolveAgain);
            Check.Near(expected.Connection?.ReactiveKvar ?? [], actual.Connection?.ReactiveKvar ?? [], 0.01);
            var stored = JsonSerializer.Deserialize<ParticipantState>(
                Check.Json(restarted.State),
                DispatchJson.Options
            );
            (restarted = New()).Restore(stored, default);
        }
    }

    // One step at the site of OneBus, behind a resistance of 0.01 pu from a regulated busbar.
    private static PlanningInputs Site(
        double kw,
        Func<Regulator, Regulator> change,
        double lowestPu,
        double highestPu
    ) =>
        OneBus
            .Case(
                [
                    [kw],
                ],
                Large
            )
            .Weak(lowestPu, highestPu)
            .With("mv", network => network.BelowRegulator(change));
}
