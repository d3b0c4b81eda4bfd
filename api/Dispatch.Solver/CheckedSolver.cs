using Dispatch.Solver.Clarabel;
using Dispatch.Solver.Structured;

namespace Dispatch.Solver;

/// <summary>
/// Calls an answer optimal only if it meets the optimality conditions; Clarabel takes over where the first choice
/// fails.
/// </summary>
/// <param name="first">The first choice, or null for Clarabel alone.</param>
/// <param name="clock">Measures <see cref="Elapsed"/>. No answer depends on it.</param>
public sealed class CheckedSolver(IConeSolver? first, TimeProvider? clock = null) : IConeSolver
{
    // Large multipliers can leave an error that the first choice takes for none. A larger cost makes it look closer.
    private const double SecondTryFactor = 1e3;

    public bool UsedClarabel { get; private set; }

    /// <summary>The time spent in all solves so far; zero without a clock.</summary>
    public TimeSpan Elapsed { get; private set; }

    public static CheckedSolver Create(bool structured, TimeProvider? clock = null) =>
        new(structured ? new StructuredSolver() : null, clock);

    public ConeSolution Solve(ConeProgram program, CancellationToken cancellation)
    {
        var start = clock?.GetTimestamp() ?? 0;
        var solution = first?.Solve(program, cancellation);
        var holds = solution is not null && OptimalityConditions.Hold(program, solution);
        if (!holds && solution?.Status is SolveStatus.Optimal or SolveStatus.Failed)
        {
            solution = SolveRescaled(first!, program, [SecondTryFactor], cancellation);
            holds = solution.Status == SolveStatus.Optimal;
        }

        if (!holds)
        {
            UsedClarabel = true;
            solution = new ClarabelSolver().Solve(program, cancellation);
            if (
                solution.Status is SolveStatus.Optimal or SolveStatus.Failed
                && !OptimalityConditions.Hold(program, solution)
            )
            {
                // A last try with a smaller cost, which suits Clarabel better where multipliers are large.
                solution = SolveRescaled(new ClarabelSolver(), program, [1e-2, 1e-4], cancellation);
            }
        }

        Elapsed += clock?.GetElapsedTime(start) ?? TimeSpan.Zero;
        return solution!;
    }

    // The answer is still checked on the program as it was given.
    private static ConeSolution SolveRescaled(
        IConeSolver solver,
        ConeProgram program,
        double[] factors,
        CancellationToken cancellation
    )
    {
        foreach (var factor in factors)
        {
            double[] Times(double[] values, double multiple) => [.. values.Select(value => value * multiple)];
            var scaled = program with
            {
                P = new(program.P.Starts, program.P.Indices, Times(program.P.Values, factor)),
                Q = Times(program.Q, factor),
                FewRowsBind = false,
            };
            var found = solver.Solve(scaled, cancellation);

            // Scaling the cost leaves x as it is, and scales z and the objective alike.
            var solution = found with { Z = Times(found.Z, 1 / factor), Objective = found.Objective / factor };
            if (OptimalityConditions.Hold(program, solution))
            {
                return solution;
            }
        }

        return ConeSolution.Without(SolveStatus.Failed, 0);
    }
}
