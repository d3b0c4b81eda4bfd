using System.Runtime.CompilerServices;
using Dispatch.Threading;

namespace Dispatch.Solver.Structured;

/// <summary>
/// The product of a program's cones, with its present scaling H = W². Vectors have one entry per row.
/// </summary>
internal sealed class Cones
{
    /// <summary>
    /// δ, the static regularisation. It makes the linear system quasi-definite, so that any order of pivots will do.
    /// </summary>
    public const double Regularisation = 1e-8;

    private const int RowsPerChunk = 1500;

    // H of a row that is ignored. It stays finite, since a long row has it as its pivot.
    private const double Ignored = 1e30;
    private readonly int firstNonnegative;
    private readonly double[] axes,
        lambda,
        scratch;
    private readonly Eigenvalues[] scalings,
        weights;

    public Cones(ConeProgram program)
    {
        firstNonnegative = program.ZeroRows;
        Starts = [program.ZeroRows + program.NonnegativeRows, .. program.ConeSizes];
        for (var cone = 1; cone < Starts.Length; cone++)
        {
            Starts[cone] += Starts[cone - 1];
        }

        (Diagonal, Weights) = (new double[Starts[0]], new double[Starts[0]]);
        (axes, lambda, scratch) = (new double[program.Rows], new double[program.Rows], new double[program.Rows]);
        (scalings, weights) = (new Eigenvalues[program.ConeSizes.Length], new Eigenvalues[program.ConeSizes.Length]);
        Degree = program.NonnegativeRows + program.ConeSizes.Length;
        var count = Math.Clamp(program.Rows / RowsPerChunk, 1, Workers.Threads);
        Chunks = [.. Enumerable.Range(0, count).Select(index => ChunkOf(program, index, count))];
    }

    public Chunk[] Chunks { get; }

    /// <summary>The first row of each second-order cone, and the end of the last.</summary>
    public int[] Starts { get; }

    /// <summary>H on the zero and non-negative rows.</summary>
    public double[] Diagonal { get; }

    /// <summary>(H + δ)⁻¹ on the non-negative rows.</summary>
    public double[] Weights { get; }

    /// <summary>The number of cones, with each non-negative row as one.</summary>
    public int Degree { get; }

    /// <summary>Sets the Nesterov-Todd scaling, for which Hz = s. On a non-negative row, that is H = s / z.</summary>
    public void Scale(in Chunk chunk, ReadOnlySpan<double> s, ReadOnlySpan<double> z)
    {
        for (var row = chunk.Nonnegative.From; row < chunk.Nonnegative.To; row++)
        {
            Diagonal[row] = s[row] / z[row];
            Weights[row] = 1 / (Diagonal[row] + Regularisation);
        }

        for (var cone = chunk.Cones.From; cone < chunk.Cones.To; cone++)
        {
            var (start, size) = Extent(cone);
            var axis = axes.AsSpan(start, size);
            scalings[cone] = SecondOrderCone.Scale(s.Slice(start, size), z.Slice(start, size), axis);
            weights[cone] = scalings[cone].Squared.Plus(Regularisation).Inverse;
            SecondOrderCone.Apply(scalings[cone], axis, z.Slice(start, size), lambda.AsSpan(start, size));
        }
    }

    /// <summary>Makes a non-negative row an equation, or ignores it. Returns whether that is a change.</summary>
    public bool Hold(int row, bool holds)
    {
        var before = Diagonal[row];
        (Diagonal[row], Weights[row]) = holds ? (0.0, 1 / Regularisation) : (Ignored, 0.0);
        return Diagonal[row] != before;
    }

    /// <summary>Makes an equation of a cone's tangent at s, with the curvature z₀ / s₀ along it.</summary>
    public void HoldOnTangent(int cone, ReadOnlySpan<double> s, double multiplier)
    {
        for (var i = 1; i < s.Length; i++)
        {
            axes[Starts[cone] + i] = s[i] / s[0];
        }

        weights[cone] = new(0, 1 / Regularisation, multiplier / s[0]);
    }

    /// <summary>Ignores a cone. Returns whether that is a change.</summary>
    public bool Release(int cone)
    {
        var wasIgnored = IsIgnored(cone);
        weights[cone] = default;
        return !wasIgnored;
    }

    public bool IsIgnored(int cone) => weights[cone].Against == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Start, int Size) Extent(int cone) => (Starts[cone], Starts[cone + 1] - Starts[cone]);

    /// <summary>Multiplies one cone's vector by (H + δ)⁻¹.</summary>
    public void Weigh(int cone, ReadOnlySpan<double> vector, Span<double> result) =>
        SecondOrderCone.Apply(weights[cone], axes.AsSpan(Starts[cone], vector.Length), vector, result);

    /// <summary>result = (H + δ)⁻¹ vector, on the inequality rows.</summary>
    public void Weigh(in Chunk chunk, ReadOnlySpan<double> vector, Span<double> result)
    {
        for (var row = chunk.Nonnegative.From; row < chunk.Nonnegative.To; row++)
        {
            result[row] = Weights[row] * vector[row];
        }

        result[chunk.ConeRows.From..chunk.ConeRows.To].Clear();
        for (var cone = chunk.Cones.From; cone < chunk.Cones.To; cone++)
        {
            if (IsIgnored(cone))
            {
                continue;
            }

            var (start, size) = Extent(cone);
            SecondOrderCone.Apply(
                weights[cone],
                axes.AsSpan(start, size),
                vector.Slice(start, size),
                result.Slice(start, size)
            );
        }
    }

    /// <summary>result = H vector, on the inequality rows.</summary>
    public void Multiply(in Chunk chunk, ReadOnlySpan<double> vector, Span<double> result)
    {
        for (var row = chunk.Nonnegative.From; row < chunk.Nonnegative.To; row++)
        {
            result[row] = Diagonal[row] * vector[row];
        }

        for (var cone = chunk.Cones.From; cone < chunk.Cones.To; cone++)
        {
            var (start, size) = Extent(cone);
            SecondOrderCone.Apply(
                scalings[cone].Squared,
                axes.AsSpan(start, size),
                vector.Slice(start, size),
                result.Slice(start, size)
            );
        }
    }

    /// <summary>sum += H (H + 1)⁻¹ vector, on the second-order cones. The vector is overwritten.</summary>
    public void AddWhereLarge(in Chunk chunk, Span<double> vector, Span<double> sum)
    {
        for (var cone = chunk.Cones.From; cone < chunk.Cones.To; cone++)
        {
            var (start, size) = Extent(cone);
            var part = vector.Slice(start, size);
            SecondOrderCone.Apply(scalings[cone].Squared.Inverse.Plus(1).Inverse, axes.AsSpan(start, size), part, part);
            for (var i = 0; i < size; i++)
            {
                sum[start + i] += part[i];
            }
        }
    }

    /// <summary>
    /// Mehrotra's corrector, from the predictor's ds and dz:
    ///   shift = s + W (λ \ (damping W⁻¹ds ∘ W dz - target e)),
    /// where ∘ is the cone's Jordan product, \ undoes it, and e is its identity.
    /// </summary>
    public void Correct(
        in Chunk chunk,
        double[] s,
        ReadOnlySpan<double> z,
        double[] ds,
        ReadOnlySpan<double> dz,
        double damping,
        double target,
        double[] shift
    )
    {
        for (var row = chunk.Nonnegative.From; row < chunk.Nonnegative.To; row++)
        {
            shift[row] = s[row] + (((damping * ds[row] * dz[row]) - target) / z[row]);
        }

        for (var cone = chunk.Cones.From; cone < chunk.Cones.To; cone++)
        {
            var (start, size) = Extent(cone);
            Span<double> axis = axes.AsSpan(start, size),
                result = shift.AsSpan(start, size),
                scaledZ = scratch.AsSpan(start, size);
            var w = scalings[cone];
            SecondOrderCone.Apply(
                new(damping / w.Along, damping / w.Against, damping / w.Across),
                axis,
                ds.AsSpan(start, size),
                result
            );
            SecondOrderCone.Apply(w, axis, dz.Slice(start, size), scaledZ);
            SecondOrderCone.Correct(result, scaledZ, lambda.AsSpan(start, size), target);
            SecondOrderCone.Apply(w, axis, result, result);
            for (var i = 0; i < size; i++)
            {
                result[i] += s[start + i];
            }
        }
    }

    /// <summary>The largest step up to the limit that keeps point + step direction in the cones.</summary>
    public double MaxStep(in Chunk chunk, ReadOnlySpan<double> point, ReadOnlySpan<double> direction, double limit)
    {
        for (var row = chunk.Nonnegative.From; row < chunk.Nonnegative.To; row++)
        {
            if (point[row] + (limit * direction[row]) < 0)
            {
                limit = -point[row] / direction[row];
            }
        }

        for (var cone = chunk.Cones.From; cone < chunk.Cones.To; cone++)
        {
            var (start, size) = Extent(cone);
            limit = SecondOrderCone.MaxStep(point.Slice(start, size), direction.Slice(start, size), limit);
        }

        return limit;
    }

    /// <summary>Moves a vector along the cones' centre line until it is well inside.</summary>
    public void MoveInside(Span<double> vector)
    {
        var (least, positive) = (double.MaxValue, 0.0);
        for (var index = 0; index < Degree; index++)
        {
            var cone = firstNonnegative + index - Starts[0];
            var margin =
                cone < 0
                    ? vector[firstNonnegative + index]
                    : SecondOrderCone.Margin(vector[Starts[cone]..Starts[cone + 1]]);
            (least, positive) = (Math.Min(least, margin), positive + Math.Max(0, margin));
        }

        // In two moves, so that a huge first one cannot swallow the second.
        Shift(vector, Math.Max(0, -least));
        Shift(vector, Math.Max(0, Math.Max(1, 0.1 * positive / Math.Max(1, Degree)) - Math.Max(0, least)));
    }

    /// <summary>Adds a multiple of the identity element e.</summary>
    public void Shift(Span<double> vector, double amount)
    {
        for (var row = firstNonnegative; row < Starts[0]; row++)
        {
            vector[row] += amount;
        }

        foreach (var start in Starts.AsSpan(..^1))
        {
            vector[start] += amount;
        }
    }

    private Chunk ChunkOf(ConeProgram program, int index, int count)
    {
        var rows = ParallelLoop.Share(program.NonnegativeRows, index, count);
        var cones = ParallelLoop.Share(scalings.Length, index, count);
        return new(
            ParallelLoop.Share(program.Variables, index, count),
            ParallelLoop.Share(program.ZeroRows, index, count),
            (firstNonnegative + rows.From, firstNonnegative + rows.To),
            cones,
            (Starts[cones.From], Starts[cones.To])
        );
    }
}
