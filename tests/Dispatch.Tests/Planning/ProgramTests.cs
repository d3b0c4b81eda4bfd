using System.Text.RegularExpressions;
using Dispatch.Planning;
using Dispatch.Planning.Costs;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Tests.Planning;

/// <summary>What devices and costs rely on.</summary>
public class ProgramTests
{
    [Fact]
    public void An_expression_has_the_value_of_the_same_arithmetic_on_numbers() => Check.ForSeeds(50, seed =>
        {
            var (random, program) = (new Random(seed), new ProgramBuilder());
            var (sum, expected) = (default(Affine), 0.0);
            var solution = new double[random.Next(6)];
            for (var variable = 0; variable < solution.Length; variable++)
            {
                var (origin, factor, constant) = (random.NextDouble(), random.Next(-2, 3), random.NextDouble());
                solution[variable] = random.NextDouble();
                var before = sum;
                sum = constant - (factor * sum) + (2 * (program.NewVariable(origin) - constant));
                Assert.Equal(expected, before.In(solution), 1e-12);
                expected = constant - (factor * expected) + (2 * (origin + solution[variable] - constant));
            }

            Assert.Equal(expected, sum.In(solution), 1e-12);
            Assert.Equal(solution.Length, sum.Terms.Length);
        });

    // (2x - 4)² + y² with 2x = 3y, so (3y - 4)² + y² is least at y = 1.2.
    [Fact]
    public void A_variable_may_stand_twice_in_a_limit_or_a_cost()
    {
        var program = new ProgramBuilder();
        var (x, y) = (program.NewVariable(), program.NewVariable());
        program.AddSquareCost(1, x + x - 4);
        program.AddSquareCost(1, y);
        program.RequireZero(x - y + x - (2 * y));
        program.RequireNonnegative(x + y + x);
        var (solver, built) = (CheckedSolver.Create(structured: true), program.Build());

        Check.Near([1.8, 1.2], solver.Solve(built, default).X, 1e-6);
        Assert.False(solver.UsedClarabel);
        Assert.Equal([-2, 3, -2, -1], built.A.Values);
    }

    [Fact]
    public void Solving_returns_schedules_and_leaves_the_networks_as_they_were()
    {
        var inputs = Cases.Examples().WithAmpacity("lv", "cable", 200);
        var area = new Area(inputs, inputs.CheckScenarios("day"));
        area.Flow(default);
        area.Linearize(default);
        string State() =>
            Check.Json(
                area.Networks.Select(network =>
                    new object[]
                    {
                        network.Schedule.Save(),
                        network.Watched.Save(),
                        network.ModelledExcess,
                        network.ModelledConnection.Select(power => power.Real),
                    }
                )
            );
        var (before, run) = (State(), new PlanningRun(Cases.Request()));
        var goals = Goal.Coordinated(area, run, tariff: null);

        var solution = new DispatchProblem(goals).Solve(default);

        Assert.Equal(before, State());
        var (battery, proposal) = (area.Networks[1].Devices.OfType<BatteryDevice>().Single(), solution.Proposals[1]);
        Assert.Contains(proposal.Schedule.Of(battery.Active), power => Math.Abs(power) > 1e-3);
        Assert.False(proposal.Watched.IsEmpty);
        Assert.True(proposal.Excess > 0.05);
    }

    [Fact]
    public void Only_the_model_knows_how_points_and_inputs_are_laid_out()
    {
        var planning = Path.Combine(Shell.Repository, "api", "Dispatch.Planning");
        var layout = new Regex(
            @"\.Slot\b|SlotOf\(|InSlot\(|\.Points\b|% [\w.]*[Ss]teps\b|\* [\w.]*[Ss]teps\)? \+|DivRem"
        );
        var folders = Directory
            .EnumerateFiles(planning, "*.cs", SearchOption.AllDirectories)
            .Where(file => layout.IsMatch(File.ReadAllText(file)))
            .Select(file => Path.GetRelativePath(planning, file))
            .Select(file => Path.GetDirectoryName(file) == "Model" ? "Model" : file);
        Assert.Equal(["Model"], folders.Distinct());
    }
}
