using Dispatch.Solver.Kernels;
using Dispatch.Threading;

namespace Dispatch.Solver.Structured;

/// <summary>
/// Solves programs of one pattern. They share its analysis, and each starts from the optimum of the one before.
/// </summary>
internal sealed class PatternSolver
{
    private const double FineRegularisation = 1e-11;

    private const int BytesPerEntry = 200;

    private readonly Cones cones;
    private readonly Iterate point;
    private Equilibration scaling;
    private InteriorPoint? interiorPoint;
    private ActiveSetMethod? activeSet;
    private bool isSolved;

    public PatternSolver(ConeProgram program, PanelKernel kernel)
    {
        cones = new(program);
        (var matrix, (scaling, var products)) = ParallelLoop.Both(
            () => new CondensedMatrix(program, cones),
            () => Scale(program),
            program.IsLarge
        );
        System = new(scaling.Scaled, products, matrix, cones, kernel);
        point = new(scaling, cones, System);
    }

    public NewtonSystem System { get; }

    /// <summary>Roughly, with what its analysis has left behind.</summary>
    public long Megabytes => (BytesPerEntry * (long)scaling.Given.Entries) >> 20;

    public bool Fits(ConeProgram program) => scaling.Given.HasPatternOf(program);

    /// <summary>Those of the last optimum, if there is one.</summary>
    public BindingRows? BindingRows() => isSolved ? new(scaling, cones, point) : null;

    /// <summary>Goes on to another program that <see cref="Fits"/>.</summary>
    public void Load(ConeProgram program)
    {
        if (scaling.TryKeepFor(program) is not { } next)
        {
            next = new(program, spent: scaling.Scaled);
            System.Load(next.Scaled);
        }

        point.Rescale(scaling = next);
    }

    /// <summary>Null if the method gives up, which leaves the start for another as it was.</summary>
    /// <param name="earlier">From a program of another pattern, for want of an optimum of this one.</param>
    public ConeSolution? SolveByActiveSet(
        BindingRows? earlier,
        Action<int>? onIteration,
        CancellationToken cancellation
    )
    {
        var start = isSolved ? point.Save() : null;
        if (start is null)
        {
            point.Clear();
            earlier?.CopyTo(scaling, cones, point);
        }

        isSolved = false;
        activeSet ??= new(cones, System, point);
        var solution = activeSet.Solve(scaling.Scaled, onIteration, cancellation);
        if (solution is null && start is not null)
        {
            point.Restore(start);
        }

        isSolved = solution is not null || start is not null;
        return solution;
    }

    public ConeSolution SolveByInteriorPoint(Action<int>? onIteration, CancellationToken cancellation)
    {
        (var isWarm, isSolved) = (isSolved, false);
        interiorPoint ??= new(scaling.Scaled, cones, System, point);
        var solution = interiorPoint.Solve(scaling.Scaled, isWarm, onIteration, cancellation);
        isSolved = solution.Status == SolveStatus.Optimal;
        return solution;
    }

    /// <summary>
    /// The same after a failure. Where the cost is all but flat along a variable, the usual regularisation holds that
    /// back, and the gap stalls. A finer one makes other programs less stable, so it comes second, and its answer
    /// must prove itself closely.
    /// </summary>
    public ConeSolution SolveFinely(Action<int>? onIteration, CancellationToken cancellation)
    {
        System.Regularise(scaling.Scaled, FineRegularisation);
        var solution = SolveByInteriorPoint(onIteration, cancellation);
        System.Regularise(scaling.Scaled, Cones.Regularisation);
        isSolved = isSolved && OptimalityConditions.Error(scaling.Given, solution.X, solution.Z) < Accuracy.Residual;
        return isSolved || solution.Status != SolveStatus.Optimal
            ? solution
            : ConeSolution.Without(SolveStatus.Failed, solution.Iterations);
    }

    private static (Equilibration Scaling, Products Products) Scale(ConeProgram program)
    {
        var scaling = new Equilibration(program);
        return (scaling, new(scaling.Scaled));
    }
}
