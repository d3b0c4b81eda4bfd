using System.Numerics.Tensors;

namespace Dispatch.Solver.Structured;

/// <summary>
/// The primal-dual active-set method (Hintermüller, Ito and Kunisch 2002). It holds some rows as equations and ignores
/// the others, solves that, and then takes up the rows that are broken and lets go of those whose multiplier has the
/// wrong sign. An iteration is one solve, and factors only what those rows change, so a program like the last one costs
/// next to nothing. But it may go round in circles where many rows bind, and then gives up.
/// </summary>
internal sealed class ActiveSetMethod(Cones cones, NewtonSystem system, Iterate point)
{
    // This many cost about as much as a solve by the interior-point method.
    private const int MaxIterations = 40;

    // Once this share of the rows changes at a time, it seldom finds its way back. A few may change in any program.
    private const double MostChangedShare = 0.125;
    private const int FewChanges = 32;

    private readonly ActiveSet active = new(cones, system, point);

    private readonly double[] rhs = new double[point.XZ.Length],
        direction = new double[point.XZ.Length];

    /// <summary>
    /// Starts from the point, in which the rows with z above s count as binding. Null if it gives up.
    /// </summary>
    public ConeSolution? Solve(ConeProgram program, Action<int>? onIteration, CancellationToken cancellation)
    {
        active.Guess(program);
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            onIteration?.Invoke(iteration);
            cancellation.ThrowIfCancellationRequested();
            var changes = iteration == 0 ? 0 : active.Review(program);
            point.Measure();
            if (point.Error <= 1)
            {
                return point.AsOptimum(iteration);
            }

            if (changes > FewChanges + (MostChangedShare * cones.Degree) || double.IsNaN(point.Error))
            {
                break;
            }

            Step(cancellation);
        }

        return null;
    }

    // K (dx, dz) = -r, where H is zero on the rows that are held and infinite on the others. Without a
    // change, it takes out the error that the regularisation has left.
    private void Step(CancellationToken cancellation)
    {
        system.FactorChanges(cancellation);
        TensorPrimitives.Negate<double>(point.Residual, rhs);

        system.Solve(rhs, direction);
        Vectors.AddScaled(point.XZ, 1, direction);
    }
}
