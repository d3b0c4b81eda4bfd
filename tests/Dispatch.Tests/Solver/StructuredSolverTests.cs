using System.Text.Json;
using Dispatch.Planning;
using Dispatch.Solver;
using Dispatch.Solver.Clarabel;
using Dispatch.Solver.Kernels;
using Dispatch.Solver.Structured;

namespace Dispatch.Tests.Solver;

public class StructuredSolverTests
{
    // Each kernel rounds in its own way, and which one runs depends on the processor.
    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void It_solves_most_of_Maros_and_Meszaros_and_claims_no_wrong_optimum(int vectorBits)
    {
        var kernel = vectorBits switch
        {
            128 => PanelKernel.Portable,
            256 => PanelKernel.Medium,
            _ => PanelKernel.Wide,
        };
        var solved = 0;
        foreach (var expected in Needs.ReferenceJson("solver/maros-meszaros/expected.json").EnumerateObject())
        {
            var program = Read(Needs.ReferenceJson($"solver/maros-meszaros/{expected.Name}.json"));
            var (solution, objective) = (
                new StructuredSolver { Kernel = kernel }.Solve(program, default),
                expected.Value.GetProperty("objective").GetDouble()
            );
            var matches = Math.Abs(solution.Objective - objective) <= 1e-6 * Math.Max(1, Math.Abs(objective));
            solved += matches ? 1 : 0;

            // The reference has its own error, so an optimum that differs from it must prove itself a hundred times as
            // closely.
            Assert.True(
                solution.Status == SolveStatus.Failed
                    || matches
                    || OptimalityConditions.Error(program, solution.X, solution.Z) < 1e-8,
                $"{expected.Name}: {solution.Objective}, not {objective}"
            );
        }

        Assert.InRange(solved, 52, 58);
    }

    [Fact]
    public void Random_dispatch_problems_have_the_status_and_cost_that_Clarabel_finds_by_either_method()
    {
        var unanswered = 0;
        Check.ForSeeds(150, seed =>
        {
            var program = FirstProgram(RandomCase(new(seed)), seed % 4 == 0 ? PowerFactorForms.Relaxed : null);
            program = seed % 3 == 0 ? WithContradiction(program) : program;
            var theirs = new ClarabelSolver().Solve(program, default);
            unanswered += theirs.Status == SolveStatus.Failed ? 1 : 0;
            foreach (var fewRowsBind in new[] { false, true })
            {
                var ours = new StructuredSolver().Solve(program with { FewRowsBind = fewRowsBind }, default);
                Assert.Equal(seed % 3 == 0 ? SolveStatus.Infeasible : SolveStatus.Optimal, ours.Status);
                Assert.Contains(theirs.Status, new[] { ours.Status, SolveStatus.Failed });
                Assert.True(ours.Status == SolveStatus.Infeasible || OptimalityConditions.Hold(program, ours));
                if (theirs.Status == SolveStatus.Optimal)
                {
                    // Each of the two may be off by the tolerance.
                    Assert.Equal(
                        theirs.Objective,
                        ours.Objective,
                        2 * OptimalityConditions.Tolerance * Math.Max(1, Math.Abs(theirs.Objective))
                    );
                }
            }
        });

        // Clarabel may give no answer to compare with, but in no more than one case of fifty.
        Assert.InRange(unanswered, 0, 3);
    }

    [Fact]
    public void An_unbounded_program_is_told_from_an_infeasible_one()
    {
        var program = new ProgramBuilder();
        program.AddCost(program.AddVariable(), -1);
        program.RequireNonnegative(0, new Term(0, 1));
        Assert.Equal(SolveStatus.Unbounded, new StructuredSolver().Solve(program.Build(), default).Status);
    }

    // 1e-9 x + (y - 1)² with 0 <= x <= 1e4 is least at x = 0, where it is -1 without its constant.
    [Fact]
    public void A_cost_that_is_all_but_flat_is_solved_without_Clarabel()
    {
        using var builder = new ProgramBuilder();
        var (x, y) = (builder.AddVariable(), builder.AddVariable());
        builder.AddCost(x, 1e-9);
        builder.AddSquare(1, -1, new Term(y, 1));
        builder.RequireNonnegative(0, new Term(x, 1));
        builder.RequireNonnegative(1e4, new Term(x, -1));
        var (program, solver) = (builder.Build(), CheckedSolver.Create(structured: true));

        Assert.Equal(
            SolveStatus.Failed,
            new PatternSolver(program, PanelKernel.Fastest).SolveByInteriorPoint(null, default).Status
        );
        Assert.Equal(-1, solver.Solve(program, default).Objective, 1e-8);
        Assert.False(solver.UsedClarabel);
    }

    [Fact]
    public void Every_kernel_finds_the_same_optimum()
    {
        var program = FirstProgram(Cases.Synthetic(feeders: 9, scenarios: 12, steps: 12, stepMinutes: 120)) with
        {
            FewRowsBind = false,
        };
        var solutions = new[] { PanelKernel.Portable, PanelKernel.Medium, PanelKernel.Wide }
            .Select(kernel => new StructuredSolver { Kernel = kernel }.Solve(program, default))
            .ToList();
        Assert.All(solutions, solution => Assert.True(OptimalityConditions.Hold(program, solution)));
        Assert.All(solutions, solution => Check.Near(solutions[0].X, solution.X, 1e-7));
    }

    [Fact]
    public void A_cancelled_solve_starts_no_further_iteration()
    {
        using var cancellation = new CancellationTokenSource();
        var last = 0;
        var solver = new StructuredSolver
        {
            OnIteration = iteration => ((last = iteration) == 2 ? cancellation : null)?.Cancel(),
        };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            solver.Solve(FirstProgram(Cases.Small()) with { FewRowsBind = false }, cancellation.Token)
        );
        Assert.Equal(2, last);
    }

    [Fact]
    public void A_wrong_answer_is_caught_and_Clarabel_takes_over()
    {
        var program = FirstProgram(Cases.Small());
        var solver = new CheckedSolver(new SlightlyWrong());
        Assert.True(OptimalityConditions.Hold(program, solver.Solve(program, default)));
        Assert.True(solver.UsedClarabel);
    }

    // Among them are limits that bind or cannot hold, bands of no width, effort of zero, and scenarios that are all the
    // same.
    private static PlanningInputs RandomCase(Random random)
    {
        var inputs = Cases.Synthetic(random.Next(3), random.Next(1, 4), random.Next(1, 13), stepMinutes: 120);
        foreach (var id in inputs.Networks.Keys)
        {
            var band = random.Next(4) == 0 ? 0 : random.NextDouble() / 2;
            inputs = inputs.With(id, network =>
                network with
                {
                    Connection = network.Connection with { MinPowerFactor = random.Next(2) == 0 ? null : 0.97 },
                    Lines =
                    [
                        .. network.Lines.Select(line =>
                            line with
                            {
                                AmpacityA = random.Next(8) == 0 ? line.AmpacityA / 8 : line.AmpacityA,
                            }
                        ),
                    ],
                    Generators =
                    [
                        .. network.Generators.Select(unit => unit with { Curtailable = random.Next(2) == 0 }),
                    ],
                    Batteries =
                    [
                        network.Batteries[0] with
                        {
                            MinSoc = 0.5 - band,
                            MaxSoc = 0.5 + band,
                            InitialSoc = random.Next(3) == 0 ? random.NextDouble() : 0.5,
                            FinalSoc = random.Next(2) == 0 ? null : 0.5,
                            Effort = random.Next(4) == 0 ? 0 : null,
                        },
                    ],
                }
            );
        }

        return random.Next(4) > 0
            ? inputs
            : inputs with
            {
                ScenarioSets = inputs.ScenarioSets.ToDictionary(
                    set => set.Key,
                    set => set.Value with { Scenarios = [.. set.Value.Scenarios.Select(_ => set.Value.Scenarios[0])] }
                ),
            };
    }

    internal static ConeProgram FirstProgram(PlanningInputs inputs, string? powerFactor = null)
    {
        ConeProgram first = null;
        var request = Cases.Request() with { MaxPasses = 1, PowerFactor = powerFactor };
        Planner.Plan(inputs, request, new(request) { Observe = (_, program) => first ??= program }, null, default);
        return first;
    }

    // The last cone is a converter's. Its rating becomes negative.
    private static ConeProgram WithContradiction(ConeProgram program) =>
        program with
        {
            B = [.. program.B.Select((constant, row) => row == program.Rows - 3 ? -0.01 : constant)],
        };

    private static ConeProgram Read(JsonElement json)
    {
        static SparseMatrix Matrix(JsonElement matrix) =>
            new(
                matrix.GetProperty("colptr").Deserialize<int[]>(),
                matrix.GetProperty("rowval").Deserialize<int[]>(),
                matrix.GetProperty("nzval").Deserialize<double[]>()
            );
        var (b, cones) = (json.GetProperty("b").Deserialize<double[]>(), json.GetProperty("cones"));
        return new(
            Matrix(json.GetProperty("P")),
            json.GetProperty("q").Deserialize<double[]>(),
            Matrix(json.GetProperty("A")).Transpose(b.Length),
            b,
            cones.GetProperty("zero").GetInt32(),
            cones.GetProperty("nonneg").GetInt32(),
            cones.GetProperty("soc").Deserialize<int[]>()
        );
    }

    private sealed class SlightlyWrong : IConeSolver
    {
        public ConeSolution Solve(ConeProgram program, CancellationToken cancellation)
        {
            var solution = new StructuredSolver().Solve(program, cancellation);
            solution.X[0] += 1e-3;
            return solution;
        }
    }
}
