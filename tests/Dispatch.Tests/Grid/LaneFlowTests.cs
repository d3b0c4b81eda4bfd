using System.Numerics;
using Dispatch.Grid;
using Dispatch.Grid.Lanes;
using Dispatch.Planning;
using Dispatch.Planning.Model;

namespace Dispatch.Tests.Grid;

/// <summary>Several operating points at once, against each by itself.</summary>
public class LaneFlowTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    public void Each_lane_has_the_voltages_and_slopes_of_its_own_operating_point(int loops) =>
        Check.ForSeeds(20, seed =>
        {
            var random = new Random(seed);
            var grid = new GridModel(Cases.RandomGrid(random.Next(4, 40), seed, loops));
            var (lanes, node) = (new LaneFlow(grid), random.Next(grid.Nodes));
            Complex Power() => new Complex(random.NextDouble() - 0.7, random.NextDouble() - 0.6) * 20 / grid.Nodes;
            var points = Enumerable
                .Range(0, ComplexLanes.Count)
                .Select(lane => (Slack: 1 + (0.01 * lane), Injections: Array.ConvertAll(grid.NewState(), _ => Power())))
                .ToArray();
            foreach (var (lane, point) in points.Index())
            {
                ComplexLanes.Write(point.Injections, lanes.Injections, lane);
            }

            Assert.True(lanes.TrySolve(new([.. points.Select(point => point.Slack)]), 1e-13));
            var (toPower, toSlack) = (
                lanes.TryDifferentiate(node, Complex.ImaginaryOne, 0),
                lanes.TryDifferentiate(0, 0, 1)
            );
            foreach (var (lane, (slack, injections)) in points.Index())
            {
                var voltages = grid.NewState();
                Assert.Null(new PowerFlow(grid).Solve(slack, injections, voltages));
                var slopes = new Sensitivities(grid, injections, voltages);
                Agree(
                    new(voltages, grid.ConnectionPower(voltages, injections)),
                    new([.. lanes.Voltages.Select(voltage => voltage[lane])], lanes.ConnectionPower[lane])
                );
                Agree(slopes.ToInjection(node, Complex.ImaginaryOne), toPower[lane]);
                Agree(slopes.ToSlackVoltage(), toSlack[lane]);
            }
        });

    [Theory]
    [InlineData(1e4)]
    [InlineData(double.NaN)]
    public void One_lane_without_a_solution_is_noticed(double load)
    {
        var grid = new GridModel(Cases.RandomGrid(10, seed: 1));
        var (lanes, injections) = (new LaneFlow(grid), grid.NewState());
        injections[^1] = -load;
        ComplexLanes.Write(injections, lanes.Injections, ComplexLanes.Count - 1);
        Assert.False(lanes.TrySolve(Vector<double>.One, 1e-10));
    }

    // Three scenarios of eleven steps fill no whole number of lanes.
    [Fact]
    public void An_area_has_the_same_state_as_its_tree_solved_point_by_point()
    {
        var inputs = Cases.Synthetic(scenarios: 3, steps: 11, stepMinutes: 120);
        var area = new Area(inputs, inputs.CheckScenarios("day"));
        area.Flow(default);

        foreach (var point in area.Horizon.AllPoints())
        {
            foreach (var network in area.Networks)
            {
                var (injections, voltages) = (network.Grid.NewState(), network.Grid.NewState());
                network.AddInjections(injections, point, 1);
                var feeder = area.Top.Ports.SingleOrDefault(port => port.Target == network.Id);
                var slack = feeder?.Voltage()[point]
                    ?? inputs.ScenarioSets["mv"].Scenarios[point.Scenario].ConnectionVoltagePu[point.Step];
                Assert.Null(new PowerFlow(network.Grid).Solve(slack, injections, voltages));
                Agree(
                    new(voltages, network.Grid.ConnectionPower(voltages, injections)),
                    new(network.Voltages[point], network.Connection[point])
                );
                Assert.Equal(network.Connection[point], feeder?.Drawn()[point] ?? network.Connection[point]);
            }
        }
    }

    [Fact]
    public void A_model_is_shared_for_another_charge_and_made_anew_for_any_other_change()
    {
        var network = Cases.Small().Networks["lv1"];
        var (grid, battery) = (new GridModel(network), network.Batteries[0]);
        GridModel With(Battery changed) => grid.For(network with { Batteries = [changed] });

        var charged = With(battery with { InitialSoc = 0.77 });
        Assert.Same(grid.Admittance, charged.Admittance);
        Assert.Equal(
            [0.77, 0.77, battery.InitialSoc],
            [
                charged.Batteries[0].Battery.InitialSoc,
                charged.Network.Batteries[0].InitialSoc,
                grid.Batteries[0].Battery.InitialSoc,
            ]
        );
        Assert.Empty(With(battery with { InService = false }).Batteries);
        Assert.NotSame(grid.Admittance, With(battery with { RatedKva = 2 * battery.RatedKva }).Admittance);
        Assert.NotSame(grid.Admittance, grid.For(network with { Lines = [.. network.Lines] }).Admittance);
    }

    private static void Agree(Sensitivity expected, Sensitivity actual)
    {
        var distances = expected.Voltages.Zip(actual.Voltages, (one, other) => (one - other).Magnitude);
        Assert.InRange(distances.Max(), 0, 1e-9 * expected.Voltages.Max(Complex.Abs));
        Assert.InRange((expected.ConnectionPower - actual.ConnectionPower).Magnitude, 0, 1e-7);
    }
}
