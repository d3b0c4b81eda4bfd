using System.Collections.Concurrent;
using Dispatch.Contracts;
using Dispatch.Solver;

namespace Dispatch.Planning;

/// <summary>The settings of one piece of work with their defaults, and the solvers that it has used.</summary>
/// <param name="clock">Times the solvers, for a result that is stored. No plan depends on it.</param>
public sealed class PlanningRun(PlanningOptions options, TimeProvider? clock = null)
{
    /// <summary>The AC gap at which passes stop, in all but small grids.</summary>
    public const double AcGapKva = 0.1;

    // Not a ConcurrentBag, whose thread-local storage would keep the solvers' arrays alive through a collection.
    private readonly ConcurrentQueue<CheckedSolver> solvers = [];

    public Action<JobProgress> Report { get; init; } = _ => { };

    public string Objective => options.Objective ?? Objectives.Tracking;

    /// <summary>With equal weights the error would be shared evenly, instead of being kept from the top.</summary>
    public double DownstreamWeight => options.DownstreamWeight ?? 0.02;

    public double BatteryEffort => options.BatteryEffort ?? 0.001;

    public bool RelaxesPowerFactor => options.PowerFactor == PowerFactorForms.Relaxed;

    public double RelaxationWeight => options.RelaxationWeight ?? 0.001;

    public string SolverUsed =>
        options.Solver == Solvers.Clarabel || solvers.Any(solver => solver.UsedClarabel)
            ? Solvers.Clarabel
            : Solvers.Structured;

    public double SolverSeconds => solvers.Sum(solver => solver.Elapsed.TotalSeconds);

    /// <summary>Sees each program with the solver that is about to get it, for measurement.</summary>
    internal Action<IConeSolver, ConeProgram>? Observe { get; init; }

    internal CheckedSolver NewSolver()
    {
        var solver = CheckedSolver.Create(structured: options.Solver != Solvers.Clarabel, clock);
        solvers.Enqueue(solver);
        return solver;
    }
}
