using System.Numerics.Tensors;

namespace Dispatch.Solver;

/// <summary>
/// Checks an answer on the unscaled program, with nothing taken from the solver but x and z.
/// With s = b - Ax, an optimum has
///   s in the cones                            (primal feasibility)
///   Px + q + A'z = 0, z in the dual cones     (dual feasibility)
///   s'z = 0                                   (complementarity)
///   x'Px / 2 + q'x = -x'Px / 2 - b'z          (no gap)
/// </summary>
public static class OptimalityConditions
{
    public const double Tolerance = 1e-6;
    private const double DraftTolerance = 100 * Accuracy.Draft;

    public static bool Hold(ConeProgram program, ConeSolution solution) =>
        solution.Status == SolveStatus.Optimal
        && Error(program, solution.X, solution.Z) <= (program.IsDraft ? DraftTolerance : Tolerance);

    /// <summary>
    /// The largest relative error in primal feasibility, dual feasibility, complementarity and the gap.
    /// </summary>
    public static double Error(ConeProgram program, double[] x, double[] z)
    {
        var (p, a) = (program.P, program.A);
        using var room = new PooledList<double>();
        room.Extend((2 * x.Length) + z.Length).Clear();
        Span<double> px = room.Items[..x.Length],
            atz = room.Items.Slice(x.Length, x.Length),
            s = room.Items[(2 * x.Length)..];

        // Only the upper triangle of P is held, so an entry off the diagonal counts for its mirror image too.
        for (var column = 0; column < x.Length; column++)
        {
            for (var k = p.Starts[column]; k < p.Starts[column + 1]; k++)
            {
                px[p.Indices[k]] += p.Values[k] * x[column];
                px[column] += p.Indices[k] == column ? 0 : p.Values[k] * x[p.Indices[k]];
            }
        }

        for (var row = 0; row < z.Length; row++)
        {
            s[row] = program.B[row] - a.Dot(row, x);
            for (var k = a.Starts[row]; k < a.Starts[row + 1]; k++)
            {
                atz[a.Indices[k]] += a.Values[k] * z[row];
            }
        }

        var stationarity = 0.0;
        for (var column = 0; column < x.Length; column++)
        {
            stationarity = Math.Max(stationarity, Math.Abs(px[column] + program.Q[column] + atz[column]));
        }

        var quadratic = Vectors.Dot(x, px);
        var primalCost = (quadratic / 2) + Vectors.Dot(program.Q, x);
        var dualCost = (-quadratic / 2) - Vectors.Dot(program.B, z);
        var primal = Math.Max(Vectors.MaxAbs(s[..program.ZeroRows]), DistanceOutside(program, s));
        var dual = Math.Max(stationarity, DistanceOutside(program, z));
        return Math.Max(
            Math.Max(Math.Abs(primalCost - dualCost), Math.Abs(Vectors.Dot(s, z))) / Math.Max(1, Math.Abs(primalCost)),
            Math.Max(
                primal / Math.Max(1, Vectors.MaxAbs(program.B) + Vectors.MaxAbs(s)),
                dual / Math.Max(1, Vectors.MaxAbs(program.Q) + Vectors.MaxAbs(px) + Vectors.MaxAbs(atz))
            )
        );
    }

    // These cones are their own duals, so this serves s and z. On the zero rows, z is free.
    private static double DistanceOutside(ConeProgram program, ReadOnlySpan<double> vector)
    {
        var distance = 0.0;
        var row = program.ZeroRows;
        for (; row < program.ZeroRows + program.NonnegativeRows; row++)
        {
            distance = Math.Max(distance, -vector[row]);
        }

        foreach (var size in program.ConeSizes)
        {
            distance = Math.Max(distance, TensorPrimitives.Norm<double>(vector.Slice(row + 1, size - 1)) - vector[row]);
            row += size;
        }

        return distance;
    }
}
