using System.Numerics.Tensors;
using Dispatch.Solver.Kernels;
using Dispatch.Threading;

namespace Dispatch.Solver.Structured;

/// <summary>
/// Solves [P A'; A -H] [x; z] = [u; v] through the regularised factor and iterative refinement. The rows that the <see
/// cref="CondensedMatrix"/> leaves out are eliminated before the factor's solve, and recovered after it. Vectors hold
/// x, then z.
/// </summary>
internal sealed class NewtonSystem
{
    private const int MaxRefinements = 8;
    private readonly CondensedMatrix matrix;
    private readonly SupernodalFactor factor;
    private readonly Lazy<FoldedFactor?> folded;
    private readonly Cones cones;
    private readonly int variables;
    private readonly int[] keptInequalities;
    private readonly double[] ordered,
        rowScratch,
        columnScratch;
    private readonly ParallelLoop weighLoop,
        condenseLoop,
        gatherLoop,
        expandLoop,
        multiplyLoop;
    private SparseMatrix p,
        rows,
        columns;

    // Only the interior-point method refines.
    private double[] residual = [],
        correction = [];

    // The arguments of the loops, held here so that running one allocates nothing.
    private double[] input = [],
        output = [];

    public NewtonSystem(ConeProgram program, Products products, CondensedMatrix matrix, Cones cones, PanelKernel kernel)
    {
        (this.matrix, this.cones, variables, (p, rows, columns)) = (matrix, cones, program.Variables, products);
        factor = new(matrix.Pattern, matrix.Signs, kernel);
        keptInequalities = matrix.KeptRows[program.ZeroRows..];
        (ordered, rowScratch, columnScratch) = (
            new double[matrix.Positions.Length],
            new double[program.Rows],
            new double[variables]
        );

        weighLoop = new(chunk => cones.Weigh(cones.Chunks[chunk], input.AsSpan(variables), rowScratch));
        (condenseLoop, gatherLoop, expandLoop, multiplyLoop) = (new(Condense), new(Gather), new(Expand), new(Multiply));
        Regularise(program, Cones.Regularisation);
        var equations = program.ZeroRows;
        folded = new(() =>
            State.FindAll(equations, cones, p, rows, columns, matrix) is { Length: > 0 } states
                ? new(new(states, variables, matrix), matrix, factor)
                : null
        );
    }

    /// <summary>Whether the <see cref="FoldedFactor"/> is in use.</summary>
    public bool IsFolded { get; private set; }

    public double Flops => matrix.Pattern.Flops;

    /// <summary>Takes the numbers of another program of the same pattern.</summary>
    public void Load(ConeProgram program) =>
        ParallelLoop.Both(
            () => (p, rows, columns) = new Products(program, spent: new(p, rows, columns)),
            () => Regularise(program, Cones.Regularisation),
            program.IsLarge
        );

    /// <summary>Changes δ in the first block, for the program that is loaded.</summary>
    public void Regularise(ConeProgram program, double ofVariables)
    {
        matrix.Load(program, ofVariables);
        factor.NoteAllChanged();
    }

    public void Factor(CancellationToken cancellation)
    {
        factor.NoteAllChanged();
        Factor(folds: false, cancellation);
    }

    /// <summary>Notes that H has changed on some inequality rows.</summary>
    public void NoteChange(int fromRow, int toRow)
    {
        if (factor.IsAllStale)
        {
            return;
        }

        foreach (var variable in rows.Indices.AsSpan(rows.Starts[fromRow]..rows.Starts[toRow]))
        {
            factor.NoteChange(matrix.Positions[variable]);
        }

        if (Array.BinarySearch(keptInequalities, fromRow) is >= 0 and var kept)
        {
            factor.NoteChange(matrix.Positions[^(keptInequalities.Length - kept)]);
        }
    }

    /// <summary>Renews the part of the factor that the noted changes reach.</summary>
    public void FactorChanges(CancellationToken cancellation)
    {
        if (factor.IsStale)
        {
            Factor(folded.Value?.TryFold(rows, columns, cones) == true, cancellation);
        }
    }

    /// <summary>One chunk of Px, and of [A'z; Ax].</summary>
    public void Multiply(in Chunk chunk, double[] xz, double[] px, double[] products)
    {
        p.Multiply(chunk.Variables, xz, px);
        columns.Multiply(chunk.Variables, xz.AsSpan(variables), products);
        foreach (var range in (ReadOnlySpan<(int, int)>)[chunk.Zero, chunk.Nonnegative, chunk.ConeRows])
        {
            rows.Multiply(range, xz, products.AsSpan(variables));
        }
    }

    /// <summary>Solves the regularised system.</summary>
    public void Solve(double[] rhs, double[] solution)
    {
        (input, output) = (rhs, solution);
        var chunks = cones.Chunks.Length;
        weighLoop.Run(chunks);
        var firstKept = matrix.Positions.Length - keptInequalities.Length;
        for (var kept = 0; kept < keptInequalities.Length; kept++)
        {
            (rowScratch[keptInequalities[kept]], ordered[matrix.Positions[firstKept + kept]]) = (
                0,
                rhs[variables + keptInequalities[kept]]
            );
        }

        condenseLoop.Run(chunks);
        if (IsFolded)
        {
            folded.Value!.Solve(ordered);
        }
        else
        {
            factor.Solve(ordered);
        }

        gatherLoop.Run(chunks);
        expandLoop.Run(chunks);
        for (var kept = 0; kept < keptInequalities.Length; kept++)
        {
            solution[variables + keptInequalities[kept]] = ordered[matrix.Positions[firstKept + kept]];
        }
    }

    /// <summary>
    /// Improves a solution until the residual of the true system is within the tolerance, or stops falling.
    /// </summary>
    /// <returns>Whether it needed that.</returns>
    public bool Refine(double[] rhs, double[] solution, double tolerance)
    {
        if (residual.Length == 0)
        {
            (residual, correction) = (new double[rhs.Length], new double[rhs.Length]);
        }

        var error = Residual(rhs, solution);
        var needed = error > tolerance;
        for (var round = 0; round < MaxRefinements && error > tolerance; round++)
        {
            Solve(residual, correction);
            Vectors.AddScaled(correction, 1, solution);
            var before = error;
            error = Residual(rhs, correction);
            if (error < before)
            {
                correction.CopyTo(solution, 0);
            }

            if (!(error < before / 3))
            {
                break;
            }
        }

        return needed;
    }

    private void Factor(bool folds, CancellationToken cancellation)
    {
        IsFolded = folds;
        matrix.Assemble();
        factor.Factor(matrix.Values, folds ? 1 : matrix.Pattern.Phases.Length, cancellation);
        try
        {
            (folds ? folded.Value : null)?.Factor(cancellation);
        }
        catch (OperationCanceledException)
        {
            factor.NoteAllChanged();
            throw;
        }
    }

    private double Residual(double[] rhs, double[] solution)
    {
        (input, output) = (rhs, solution);
        multiplyLoop.Run(cones.Chunks.Length);
        return Vectors.MaxAbs(residual);
    }

    // residual = (u - Px - A'z, v - Ax + Hz)
    private void Multiply(int index)
    {
        var chunk = cones.Chunks[index];
        var z = output.AsSpan(variables);
        Multiply(chunk, output, columnScratch, residual);
        for (var column = chunk.Variables.From; column < chunk.Variables.To; column++)
        {
            residual[column] = input[column] - columnScratch[column] - residual[column];
        }

        cones.Multiply(chunk, z, rowScratch);
        foreach (var (from, to) in (ReadOnlySpan<(int, int)>)[chunk.Zero, chunk.Nonnegative, chunk.ConeRows])
        {
            for (var row = from; row < to; row++)
            {
                residual[variables + row] = input[variables + row] - residual[variables + row] + rowScratch[row];
            }
        }
    }

    // u + A'(H + δ)⁻¹v over the condensed rows, and v of the equalities, both in elimination order.
    private void Condense(int index)
    {
        var (chunk, positions) = (cones.Chunks[index], matrix.Positions);
        columns.Multiply(chunk.Variables, rowScratch, columnScratch);
        for (var column = chunk.Variables.From; column < chunk.Variables.To; column++)
        {
            ordered[positions[column]] = input[column] + columnScratch[column];
        }

        for (var node = variables + chunk.Zero.From; node < variables + chunk.Zero.To; node++)
        {
            ordered[positions[node]] = input[node];
        }
    }

    // x, and z of the equalities, back in the program's order.
    private void Gather(int index)
    {
        var (chunk, positions) = (cones.Chunks[index], matrix.Positions);
        foreach (
            var (from, to) in (ReadOnlySpan<(int, int)>)
                [chunk.Variables, (variables + chunk.Zero.From, variables + chunk.Zero.To)]
        )
        {
            for (var node = from; node < to; node++)
            {
                output[node] = ordered[positions[node]];
            }
        }
    }

    // z = (H + δ)⁻¹ (Ax - v)
    private void Expand(int index)
    {
        var chunk = cones.Chunks[index];
        foreach (var (from, to) in (ReadOnlySpan<(int, int)>)[chunk.Nonnegative, chunk.ConeRows])
        {
            rows.Multiply((from, to), output, rowScratch);
            TensorPrimitives.Subtract(
                rowScratch.AsSpan(from..to),
                input.AsSpan(variables + from, to - from),
                rowScratch.AsSpan(from..to)
            );
        }

        cones.Weigh(chunk, rowScratch, output.AsSpan(variables));
    }
}
