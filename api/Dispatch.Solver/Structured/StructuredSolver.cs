using System.Runtime.CompilerServices;
using Dispatch.Solver.Kernels;
using Dispatch.Threading;

namespace Dispatch.Solver.Structured;

/// <summary>
/// An active-set method where few rows bind, and else an interior-point method. Their linear algebra follows the
/// program's stages.
/// </summary>
public sealed class StructuredSolver : IConeSolver
{
    private const int LongestPause = 16;

    // Kept while programs have the same pattern, for its symbolic analysis and its last optimum.
    private PatternSolver? analysed;

    // Where the active-set method has given up, it sits out twice as many programs as the last time.
    private int pause,
        pauseLeft;

    internal PanelKernel Kernel { get; init; } = PanelKernel.Fastest;

    internal Action<int>? OnIteration { get; init; }

    internal NewtonSystem? System => analysed?.System;

    public ConeSolution Solve(ConeProgram program, CancellationToken cancellation)
    {
        var solution = Run(program, cancellation);
        solution = solution.Status == SolveStatus.Failed ? analysed!.SolveFinely(OnIteration, cancellation) : solution;
        if (solution.Status != SolveStatus.Failed)
        {
            return solution;
        }

        // A quadratic cost can hold back a proof of infeasibility, which does not depend on the cost. Nor does it
        // depend on the size of b, and a larger one stands out from the regularisation.
        var feasibility = Run(
            program with
            {
                P = program.P with { Values = new double[program.P.Values.Length] },
                Q = new double[program.Variables],
                B = [.. program.B.Select(constant => 30 * constant)],
                FewRowsBind = false,
            },
            cancellation
        );
        analysed = null;
        return feasibility.Status == SolveStatus.Infeasible ? feasibility : solution;
    }

    private ConeSolution Run(ConeProgram program, CancellationToken cancellation)
    {
        var triesActiveSet = program.FewRowsBind && pauseLeft-- <= 0;
        BindingRows? earlier = null;
        if (!TryLoad(program))
        {
            earlier = DropAnalysis(keepsBindingRows: triesActiveSet, out var megabytes);
            Garbage.Collect(megabytes);
            analysed = new(program, Kernel);
        }

        var solution = triesActiveSet ? analysed!.SolveByActiveSet(earlier, OnIteration, cancellation) : null;
        if (triesActiveSet)
        {
            pauseLeft = pause = solution is null ? Math.Clamp(2 * pause, 1, LongestPause) : 0;
        }

        return solution ?? analysed!.SolveByInteriorPoint(OnIteration, cancellation);
    }

    // These two have frames of their own, since code that is not yet optimised keeps whatever it has touched alive.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryLoad(ConeProgram program)
    {
        var fits = analysed?.Fits(program) == true;
        (fits ? analysed : null)?.Load(program);
        return fits;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private BindingRows? DropAnalysis(bool keepsBindingRows, out long megabytes)
    {
        (var dropped, analysed) = (analysed, null);
        megabytes = dropped?.Megabytes ?? 0;
        return keepsBindingRows ? dropped?.BindingRows() : null;
    }
}
