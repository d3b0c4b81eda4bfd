using System.Numerics;
using Dispatch.Grid;

namespace Dispatch.Tests.Grid;

public class RegulatorTests
{
    // Each takes a random 20 kV grid that is connected at "b0".
    private static readonly Dictionary<string, Func<Network, Network>> Layouts = new()
    {
        ["tap on the high side"] = grid => grid.BelowRegulator(),
        ["tap on the low side, behind a phase shift"] = grid =>
            Changed(grid.BelowRegulator(), unit =>
                unit with
                {
                    ShiftDegrees = 150,
                    Tap = unit.Tap with { Side = TransformerSides.Low, Neutral = 2, StepPercent = -1.25 },
                }
            ),
        ["a remote bus"] = grid => grid.BelowRegulator(regulator => regulator with { Bus = grid.Buses[^1].Id }),
        ["fed from its low side"] = grid =>
            Changed(grid.BelowRegulator(), unit =>
                unit with
                {
                    HighBus = "b0",
                    LowBus = "hv",
                    HighKv = 20,
                    LowKv = 110,
                }
            ),
        ["two in parallel"] = grid =>
            Beside(grid.BelowRegulator(), Substations.Regulated("twin", "hv", "b0") with { RatedKva = 6000 }),
        ["two in one loop"] = grid =>
            Beside(grid.BelowRegulator(), Substations.Regulated("far", "hv", grid.Buses[^1].Id)),
        ["two that pull against each other"] = grid =>
            Beside(
                grid.BelowRegulator() with
                {
                    Lines = [.. grid.Lines.Select(line => line with { LengthKm = line.LengthKm / 20 })],
                },
                Substations.Regulated("near", "hv", "b1")
            ),
        ["one behind another"] = grid =>
            (
                grid with
                {
                    Connection = new() { Bus = "up" },
                    Buses = [new() { Id = "up", NominalKv = 20 }, .. grid.Buses],
                    Transformers =
                    [
                        Substations.Regulated("booster", "up", "b0", highKv: 20) with
                        {
                            ShortCircuitPercent = 0.6,
                        },
                    ],
                }
            ).BelowRegulator(regulator => regulator with { VoltagePu = 0.99 }),
    };

    public static TheoryData<string, double> LayoutsAndVoltages
    {
        get
        {
            TheoryData<string, double> all = [];
            foreach (var layout in Layouts.Keys)
            {
                // Within the range, and beyond either end.
                all.AddRange((layout, 1.01), (layout, 0.72), (layout, 1.3));
            }

            return all;
        }
    }

    [Theory]
    [MemberData(nameof(LayoutsAndVoltages))]
    public void The_state_is_that_of_fixed_taps_at_the_reported_positions(string layout, double upstreamPu) =>
        Check.ForSeeds(5, seed =>
        {
            var network = Layouts[layout](Cases.RandomGrid(12, seed, loops: seed % 3));
            var point = new OperatingPoint { ConnectionVoltagePu = upstreamPu };
            var flow = Flow(network, point);
            var held = Flow(
                network,
                point with
                {
                    TapPositions = flow.Taps.ToDictionary(tap => tap.Key, tap => tap.Value.Position),
                }
            );
            Assert.Null(held.Taps);
            Check.Near(
                held.Buses.Select(bus => bus.VoltagePu.Value),
                flow.Buses.Select(bus => bus.VoltagePu.Value),
                1e-9
            );
            Check.Near(
                held.Branches.Select(one => one.LoadingPercent.Value),
                flow.Branches.Select(one => one.LoadingPercent.Value),
                1e-5
            );
            Check.Near(
                [held.ConnectionKw, held.ConnectionKvar, held.LossKw],
                [flow.ConnectionKw, flow.ConnectionKvar, flow.LossKw],
                1e-4
            );
            Assert.Equal(upstreamPu != 1.01, flow.Taps["oltc"].AtEnd);
            Assert.All(network.Transformers, unit =>
            {
                var (tap, voltage) = (
                    flow.Taps[unit.Id],
                    flow.Buses.Single(bus => bus.Id == unit.Regulator.Bus).VoltagePu.Value
                );
                if (tap.AtEnd)
                {
                    Assert.Equal(9, Math.Abs(tap.Position));
                    Assert.Equal(upstreamPu < 1, voltage < unit.Regulator.VoltagePu);
                }
                else
                {
                    Assert.Equal(unit.Regulator.VoltagePu, voltage, 1e-9);
                }
            });
        });

    [Theory]
    [MemberData(nameof(LayoutsAndVoltages))]
    public void Slopes_agree_with_finite_differences(string layout, double upstreamPu) => Check.ForSeeds(5, seed =>
        {
            var grid = new GridModel(Layouts[layout](Cases.RandomGrid(12, seed, loops: seed % 3)));
            var random = new Random(seed);
            Complex[] injections =
            [
                .. Enumerable
                    .Range(0, grid.Nodes)
                    .Select(_ => new Complex(random.NextDouble() - 0.8, random.NextDouble() - 0.6)),
            ];

            // The whole state, which has the taps and their currents too, and then the import.
            Complex[] Solve(double slack, int node = 0, Complex change = default)
            {
                var (changed, state) = (injections.ToArray(), grid.NewState());
                changed[node] += change;
                Assert.Null(new PowerFlow(grid).Solve(slack, changed, state));
                return [.. state, grid.ConnectionPower(state, changed)];
            }

            static void Agree(Sensitivity slope, Complex[] above, Complex[] below, double step) =>
                Assert.All(slope.Voltages.Append(slope.ConnectionPower).Index(), entry =>
                    Assert.InRange(
                        (entry.Item - ((above[entry.Index] - below[entry.Index]) / (2 * step))).Magnitude,
                        0,
                        1e-5 * Math.Max(entry.Item.Magnitude, 0.01)
                    )
                );
            var (sensitivities, at) = (
                new Sensitivities(grid, injections, Solve(upstreamPu)[..^1]),
                random.Next(1, grid.Nodes)
            );
            Agree(sensitivities.ToSlackVoltage(), Solve(upstreamPu + 5e-4), Solve(upstreamPu - 5e-4), 5e-4);
            Assert.All(new[] { Complex.One, Complex.ImaginaryOne }, power =>
                Agree(
                    sensitivities.ToInjection(at, power),
                    Solve(upstreamPu, at, power / 200),
                    Solve(upstreamPu, at, -power / 200),
                    0.005
                )
            );
        });

    [Theory]
    [InlineData(1.0, false)]
    [InlineData(0.8, true)]
    public void Reported_slopes_predict_the_tap_and_the_transformer(double upstreamPu, bool atEnd)
    {
        var network = Cases.RandomGrid(6, seed: 1).BelowRegulator();
        OperatingPoint Drawing(double kvar) =>
            new()
            {
                ConnectionVoltagePu = upstreamPu,
                ReactiveKvar = new() { ["load5"] = kvar },
            };
        var slopes = Snapshot(network, Drawing(500)).Differentiate(["b5"]).Injections[0].PerKvar;
        var (less, more) = (Flow(network, Drawing(499.5)), Flow(network, Drawing(500.5)));
        Assert.Equal(atEnd, slopes.TapPosition["oltc"] == 0);
        Assert.Equal(less.Taps["oltc"].Position - more.Taps["oltc"].Position, slopes.TapPosition["oltc"], 1e-9);
        Assert.Equal(less.Buses[1].VoltagePu.Value - more.Buses[1].VoltagePu.Value, slopes.VoltagePu["b0"], 1e-10);
        Assert.Equal(less.Branches[^1].CurrentA - more.Branches[^1].CurrentA, slopes.CurrentA["oltc"], 1e-8);
    }

    // Without load, 1.02 = 1 / (1 + 0.015 position).
    [Fact]
    public void Without_load_the_tap_makes_the_ratio()
    {
        var network = Changed((Cases.RandomGrid(1, seed: 1) with { Loads = null }).BelowRegulator(), unit =>
            unit with
            {
                IronLossKw = null,
                NoLoadCurrentPercent = null,
            }
        );
        Assert.Equal(((1 / 1.02) - 1) / 0.015, Flow(network, new()).Taps["oltc"].Position, 1e-9);
    }

    [Fact]
    public void Of_two_in_parallel_one_goes_on_when_the_other_is_at_its_end()
    {
        var twin = Substations.Regulated("twin", "hv", "b0");
        var network = Beside(
            Cases.RandomGrid(6, seed: 1).BelowRegulator(),
            twin with
            {
                Regulator = twin.Regulator with { MinPosition = -1 },
            }
        );
        var (near, far) = (
            Flow(network, new() { ConnectionVoltagePu = 1.03 }),
            Flow(network, new() { ConnectionVoltagePu = 0.98 })
        );
        Assert.Equal(near.Taps["oltc"].Position, near.Taps["twin"].Position, 1e-12);
        Assert.Equal((true, -1, false), (far.Taps["twin"].AtEnd, far.Taps["twin"].Position, far.Taps["oltc"].AtEnd));
        Assert.Equal(1.02, far.Buses[1].VoltagePu.Value, 1e-9);
    }

    // Behind 40 ohm at 20 kV the nose is at 2.5 MW times v², so 2.7 MW needs the regulator's 1.05 pu.
    [Fact]
    public void It_carries_a_load_that_has_no_power_flow_at_the_neutral_position()
    {
        var grid = Cases.RandomGrid(2, seed: 1);
        var network = (
            grid with
            {
                Lines =
                [
                    grid.Lines[0] with
                    {
                        LengthKm = 1,
                        ResistanceOhmPerKm = 40,
                        ReactanceOhmPerKm = 0,
                        CapacitanceNfPerKm = 0,
                    },
                ],
                Loads = [grid.Loads[1] with { RatedKw = 2700, PowerFactor = 1 }],
            }
        ).BelowRegulator(regulator => regulator with { VoltagePu = 1.05 });
        Assert.Equal((1.05 + Math.Sqrt((1.05 * 1.05) - 1.08)) / 2, Flow(network, new()).Buses[2].VoltagePu.Value, 1e-8);
        Check.Refused(ProblemCodes.PowerFlowDiverged, "does not converge", () =>
            Flow(network, new() { TapPositions = new() { ["oltc"] = 0 } })
        );
    }

    [Fact]
    public void The_regulator_of_an_open_transformer_rests()
    {
        var spare = Substations.Regulated("spare", "hv", "b0") with { LowOpen = true };
        Assert.Equal(["oltc"], Flow(Beside(Cases.RandomGrid(4, seed: 1).BelowRegulator(), spare), new()).Taps.Keys);
    }

    [Theory]
    [InlineData("line1", 0, "no transformer with a tap \"line1\"")]
    [InlineData("oltc", 40, "more than 50 percent")]
    public void A_position_needs_a_tap_that_allows_it(string id, double position, string words) =>
        Check.Refused(ProblemCodes.InvalidRequest, words, () =>
            Flow(Cases.RandomGrid(4, seed: 1).BelowRegulator(), new() { TapPositions = new() { [id] = position } })
        );

    private static Network Changed(Network network, Func<Transformer, Transformer> change) =>
        network with
        {
            Transformers = [change(network.Transformers[0])],
        };

    private static Network Beside(Network network, Transformer unit) =>
        network with
        {
            Transformers = [.. network.Transformers, unit],
        };

    private static Snapshot Snapshot(Network network, OperatingPoint point) =>
        new(
            "mv",
            new Dictionary<string, Network> { ["mv"] = network },
            new() { OperatingPoints = new() { ["mv"] = point } }
        );

    private static NetworkFlow Flow(Network network, OperatingPoint point) =>
        Snapshot(network, point).Report().Networks[0];
}
