using Dispatch.Solver;
using Dispatch.Solver.Kernels;
using Dispatch.Solver.Structured;

namespace Dispatch.Tests.Solver;

/// <summary>The active-set method by itself, with no other method to fall back on.</summary>
public class ActiveSetTests
{
    // (x - 3)² + (y - 4)² in the unit circle is least at (0.6, 0.8). With x <= 0.28 as well, y is 0.96.
    [Theory]
    [InlineData(1, 0.6, 0.8)]
    [InlineData(0.28, 0.28, 0.96)]
    public void It_finds_the_point_of_a_circle_that_is_nearest_to_another(double mostX, double x, double y)
    {
        using var program = new ProgramBuilder();
        Term[] terms = [new(program.AddVariable(), 1), new(program.AddVariable(), 1)];
        program.AddSquare(1, -3, terms[0]);
        program.AddSquare(1, -4, terms[1]);
        program.RequireNonnegative(mostX, new Term(0, -1));
        program.BeginCone(1);
        Array.ForEach(terms, term => program.AddToCone(0, term));

        Check.Near(
            [x, y],
            new PatternSolver(program.Build(), PanelKernel.Fastest).SolveByActiveSet(null, null, default).X,
            1e-8
        );
    }

    [Theory]
    [InlineData(null, 0.5)]
    [InlineData(0.5, 0.5)]
    [InlineData(null, 0.1)]
    public void With_batteries_that_run_out_it_folds_the_band_and_agrees_with_the_interior_point_method(
        double? finalSoc,
        double initialSoc
    )
    {
        var program = Program(battery => battery with { FinalSoc = finalSoc, InitialSoc = initialSoc });
        var solver = new PatternSolver(program, PanelKernel.Fastest);
        var (found, expected) = (
            solver.SolveByActiveSet(null, null, default),
            new PatternSolver(program, PanelKernel.Fastest).SolveByInteriorPoint(null, default)
        );

        Assert.True(solver.System.IsFolded);
        Assert.InRange(Binding(program, found), 10, program.NonnegativeRows);
        Assert.InRange(OptimalityConditions.Error(program, found.X, found.Z), 0, 1e-8);
        Assert.Equal(expected.Objective, found.Objective, 1e-8);
        Check.Near(expected.X, found.X, 1e-4);
    }

    [Fact]
    public void A_program_like_the_last_takes_few_iterations_also_if_it_has_further_rows()
    {
        var (solver, program) = (new StructuredSolver(), Program(battery => battery));
        var nudged = program with { Q = [.. program.Q.Select(q => 1.0001 * q)] };

        // Each battery gets a bound on its power that is far from binding.
        var longer = Program(battery => battery with { MaxChargeKw = 0.99 * battery.RatedKva });
        Assert.False(longer.HasPatternOf(program));

        var solutions = new[] { program, nudged, longer }
            .Select(one => (one, Found: solver.Solve(one, default)))
            .ToList();
        Assert.All(solutions, solution => Assert.True(OptimalityConditions.Hold(solution.one, solution.Found)));
        Assert.InRange(solutions[0].Found.Iterations, 6, 40);
        Assert.All(solutions[1..], solution => Assert.InRange(solution.Found.Iterations, 1, 3));
    }

    [Fact]
    public void A_program_with_other_coefficients_is_solved_as_by_a_new_solver_and_both_stay_as_they_were()
    {
        var first = Program(battery => battery);
        var second = Program(battery => battery with { CapacityKwh = 1.3 * battery.CapacityKwh, Effort = 0.004 });
        Assert.True(first.IsLarge && second.HasPatternOf(first));
        double[] Coefficients() => [.. first.A.Values, .. first.P.Values, .. second.A.Values, .. second.P.Values];
        var (before, solver) = (Coefficients(), new PatternSolver(first, PanelKernel.Fastest));
        foreach (var program in new[] { first, second, first })
        {
            solver.Load(program);
            var found = solver.SolveByActiveSet(null, null, default);
            Check.Near(
                new PatternSolver(program, PanelKernel.Fastest).SolveByActiveSet(null, null, default).X,
                found.X,
                1e-5
            );
            Assert.InRange(OptimalityConditions.Error(program, found.X, found.Z), 0, 1e-8);
        }

        Assert.Equal(before, Coefficients());
    }

    [Fact]
    public void Where_it_gives_up_the_interior_point_method_answers_and_the_next_program_is_still_solved()
    {
        var program = Program(battery =>
            battery with
            {
                RatedKva = battery.RatedKva / 100,
                CapacityKwh = battery.CapacityKwh / 100,
            }
        );
        Assert.Null(new PatternSolver(program, PanelKernel.Fastest).SolveByActiveSet(null, null, default));

        var solver = new StructuredSolver();
        foreach (var factor in new[] { 1, 1.01, 1.02, 0.9 })
        {
            var next = program with { Q = [.. program.Q.Select(q => factor * q)] };
            Assert.True(OptimalityConditions.Hold(next, solver.Solve(next, default)));
        }
    }

    [Fact]
    public void A_cancelled_solve_stops_and_the_solver_can_go_on()
    {
        using var cancellation = new CancellationTokenSource();
        var (program, last) = (Program(battery => battery), 0);
        var solver = new StructuredSolver
        {
            OnIteration = iteration => ((last = iteration) == 2 ? cancellation : null)?.Cancel(),
        };

        Assert.ThrowsAny<OperationCanceledException>(() => solver.Solve(program, cancellation.Token));
        Assert.Equal(2, last);
        Assert.True(OptimalityConditions.Hold(program, solver.Solve(program, default)));
    }

    [Fact]
    public void A_builder_shares_with_an_earlier_program_only_what_is_the_same()
    {
        static ConeProgram Build(double coefficient, double constant, ConeProgram like)
        {
            using var program = new ProgramBuilder();
            var variable = program.AddVariable();
            program.AddSquare(1, 0, new Term(variable, 1));
            program.RequireZero(constant, new Term(variable, coefficient));
            return program.Build(like);
        }

        var first = Build(2, 1, null);
        var (moved, turned) = (Build(2, 5, first), Build(3, 1, first));
        Assert.Same(first.A.Values, moved.A.Values);
        Assert.Equal([1, 5, -2, -3], [.. first.B, .. moved.B, .. first.A.Values, .. turned.A.Values]);
    }

    private static int Binding(ConeProgram program, ConeSolution solution) =>
        solution.Z.Skip(program.ZeroRows).Take(program.NonnegativeRows).Count(z => z > 0);

    private static ConeProgram Program(Func<Battery, Battery> change)
    {
        var inputs = Cases.Synthetic(feeders: 2, scenarios: 12, steps: 48, stepMinutes: 30);
        return StructuredSolverTests.FirstProgram(
            inputs.Networks.Keys.Aggregate(inputs, (all, id) =>
                all.With(id, network =>
                    network with
                    {
                        Batteries =
                        [
                            change(network.Batteries[0] with { CapacityKwh = network.Batteries[0].CapacityKwh / 2 }),
                        ],
                    }
                )
            )
        );
    }
}
