using System.Diagnostics;
using Dispatch.Solver.Clarabel;
using Dispatch.Solver.Structured;

namespace Dispatch.Solver;

/// <summary>Calls an answer optimal only if it meets the optimality conditions; Clarabel takes over where the first choice fails.</summary>
/// <param name="first">The first choice, or null for Clarabel alone.</param>
public sealed class CheckedSolver(IConeSolver? first) : IConeSolver
{
    public bool UsedClarabel { get; private set; }

    public TimeSpan Elapsed { get; private set; }

    public static CheckedSolver Create(bool structured) => new(structured ? new StructuredSolver() : null);

    public ConeSolution Solve(ConeProgram program, CancellationToken cancellation)
    {
        var start = Stopwatch.GetTimestamp();
        var solution = first?.Solve(program, cancellation);
        if (solution is null || !OptimalityConditions.Hold(program, solution))
        {
            UsedClarabel = true;
            solution = new ClarabelSolver().Solve(program, cancellation);
            if (solution.Status == SolveStatus.Optimal && !OptimalityConditions.Hold(program, solution))
            {
                solution = ConeSolution.Without(SolveStatus.Failed, solution.Iterations);
            }
        }

        Elapsed += Stopwatch.GetElapsedTime(start);
        return solution;
    }
}
