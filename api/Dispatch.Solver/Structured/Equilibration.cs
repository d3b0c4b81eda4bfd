using System.Numerics.Tensors;

namespace Dispatch.Solver.Structured;

/// <summary>
/// Ruiz scaling: P becomes cDPD, q becomes cDq, A becomes EAD and b becomes Eb, so that rows and columns have like
/// sizes.
/// </summary>
internal sealed record Equilibration
{
    private const int Rounds = 6;
    private const double Largest = 1e4;

    // How far the cost's size may move before it is scaled anew.
    private const double CostDrift = 4;

    // The mean of the column maxima of DPD.
    private readonly double curvature;

    /// <param name="spent">A scaled program of the same pattern, whose matrices are overwritten.</param>
    public Equilibration(ConeProgram program, ConeProgram? spent = null)
    {
        double[] columns = new double[program.Variables],
            rows = new double[program.Rows];
        (Given, D, E) = (program, new double[columns.Length], new double[rows.Length]);
        Array.Fill(D, 1);
        Array.Fill(E, 1);

        // Each round divides every row and column of [P A'; A 0] by the root of its largest magnitude.
        for (var round = 0; round < Rounds; round++)
        {
            Array.Clear(columns);
            Array.Clear(rows);
            RaiseToLargest(program.P, D, columns, columns);
            RaiseToLargest(program.A, E, rows, columns);
            ShareWithinCones(rows);
            Divide(D, columns);
            Divide(E, rows);
        }

        Array.Clear(columns);
        RaiseToLargest(program.P, D, columns, columns);
        curvature = columns.Average();
        var q = Times(program.Q, D, columns);
        Cost = CostScaleFor(q);
        TensorPrimitives.Multiply(q, Cost, q);
        Scaled = program with
        {
            P = Scale(program.P, D, Cost, spent?.P),
            A = Scale(program.A, E, 1, spent?.A),
            Q = q,
            B = Times(program.B, E, rows),
        };
    }

    public ConeProgram Given { get; private init; }

    public ConeProgram Scaled { get; private init; }

    /// <summary>The diagonal that scales the columns: the program's x is D times the scaled one.</summary>
    public double[] D { get; }

    /// <summary>The diagonal that scales the rows: the program's z is E / c times the scaled one.</summary>
    public double[] E { get; }

    /// <summary>c, which scales the cost.</summary>
    public double Cost { get; }

    /// <summary>
    /// The same scaling for a program of this pattern, if only q and b differ. Its factor then stays valid. This one's
    /// scaled q and b are overwritten in any case.
    /// </summary>
    public Equilibration? TryKeepFor(ConeProgram next)
    {
        var q = Times(next.Q, D, Scaled.Q);
        if (
            CostScaleFor(q) / Cost is > CostDrift or < 1 / CostDrift
            || !Arrays.AreSame<double>(next.P.Values, Given.P.Values)
            || !Arrays.AreSame<double>(next.A.Values, Given.A.Values)
        )
        {
            return null;
        }

        TensorPrimitives.Multiply(q, Cost, q);
        return this with
        {
            Given = next,
            Scaled = next with { P = Scaled.P, A = Scaled.A, Q = q, B = Times(next.B, E, Scaled.B) },
        };
    }

    private static double[] Times(double[] values, double[] factors, double[] product)
    {
        TensorPrimitives.Multiply<double>(values, factors, product);
        return product;
    }

    // By the root of each size, as far as that keeps the factors within bounds.
    private static void Divide(double[] factors, double[] sizes)
    {
        TensorPrimitives.Sqrt<double>(sizes, sizes);
        for (var i = 0; i < sizes.Length; i++)
        {
            var divided = sizes[i] > 0 ? factors[i] / sizes[i] : factors[i];
            factors[i] = double.MinNative(double.MaxNative(divided, 1 / Largest), Largest);
        }
    }

    // c = 1 / max(the mean of P's column maxima, |q|∞)
    private double CostScaleFor(double[] q) =>
        Math.Max(curvature, Vectors.MaxAbs(q)) is var size and > 0 ? Math.Clamp(1 / size, 1 / Largest, Largest) : 1;

    // A second-order cone keeps its shape only if its rows are scaled alike.
    private void ShareWithinCones(double[] rows)
    {
        var start = Given.ZeroRows + Given.NonnegativeRows;
        foreach (var size in Given.ConeSizes)
        {
            var largest = 0.0;
            for (var row = start; row < start + size; row++)
            {
                largest = double.MaxNative(largest, rows[row]);
            }

            for (var end = start + size; start < end; start++)
            {
                rows[start] = largest;
            }
        }
    }

    // Of the matrix as it is scaled so far.
    private void RaiseToLargest(SparseMatrix matrix, double[] lineFactors, double[] lines, double[] columns)
    {
        var (starts, indices, values) = matrix;
        var d = D;
        for (int line = 0, k = 0; line < lineFactors.Length; line++)
        {
            var (factor, largest) = (lineFactors[line], 0.0);
            for (var end = starts[line + 1]; k < end; k++)
            {
                var column = indices[k];
                var size = Math.Abs(values[k]) * factor * d[column];
                largest = double.MaxNative(largest, size);
                columns[column] = double.MaxNative(columns[column], size);
            }

            lines[line] = double.MaxNative(lines[line], largest);
        }
    }

    private SparseMatrix Scale(SparseMatrix matrix, double[] lineFactors, double factor, SparseMatrix? spent)
    {
        var (starts, indices, values) = matrix;
        var scaled = spent?.Values ?? GC.AllocateUninitializedArray<double>(values.Length);
        for (int line = 0, k = 0; line < lineFactors.Length; line++)
        {
            for (var end = starts[line + 1]; k < end; k++)
            {
                scaled[k] = values[k] * factor * lineFactors[line] * D[indices[k]];
            }
        }

        return matrix with
        {
            Values = scaled,
        };
    }
}
