using System.Numerics.Tensors;
using Dispatch.Threading;

namespace Dispatch.Solver.Structured;

/// <summary>
/// A point (x, z, s, τ, κ) of the homogeneous embedding (Goulart and Chen 2024), and how far it is from a solution of
///   Px + A'z + qτ = 0
///   Ax + s - bτ = 0
///   κ + q'x + b'z + x'Px / τ = 0
/// with s and z in their cones, and τ, κ ≥ 0. With τ > 0, (x, z, s) / τ is the optimum. With κ > 0, there is none.
/// </summary>
internal sealed class Iterate
{
    // Regularisation bounds how fast a certificate grows, and so how exact it gets.
    private const double CertificateTolerance = 1e-6;
    private readonly NewtonSystem system;
    private readonly Cones cones;
    private readonly int variables;
    private readonly ParallelLoop residualLoop;
    private readonly Norms[] normsByChunk;
    private Equilibration scaling;
    private double[]? saved;

    public Iterate(Equilibration scaling, Cones cones, NewtonSystem system)
    {
        (this.scaling, this.cones, this.system, variables) = (scaling, cones, system, scaling.Scaled.Variables);
        var rows = scaling.Scaled.Rows;
        (XZ, Residual, S, Px) = (
            new double[variables + rows],
            new double[variables + rows],
            new double[rows],
            new double[variables]
        );
        (residualLoop, normsByChunk) = (new(MeasureChunk), new Norms[cones.Chunks.Length]);
    }

    /// <summary>x and then z, as the linear system takes them.</summary>
    public double[] XZ { get; }

    public Span<double> X => XZ.AsSpan(0, variables);

    public Span<double> Z => XZ.AsSpan(variables);

    public double[] S { get; }

    public double Tau { get; set; } = 1;

    public double Kappa { get; set; }

    public double[] Px { get; }

    /// <summary>Px + A'z + qτ, then Ax + s - bτ.</summary>
    public double[] Residual { get; }

    /// <summary>κ + q'x + b'z + x'Px / τ.</summary>
    public double TauResidual { get; private set; }

    /// <summary>μ = (s'z + τκ) / (degree + 1), the mean complementarity.</summary>
    public double Mu { get; private set; }

    /// <summary>The larger of the relative primal and dual residuals, unscaled.</summary>
    public double Infeasibility { get; private set; }

    /// <summary>The distance between the primal and dual costs, relative to them where they exceed 1.</summary>
    public double Gap { get; private set; }

    public double Objective { get; private set; }

    /// <summary>Infeasible or unbounded, if this point proves it.</summary>
    public SolveStatus? Certificate { get; private set; }

    /// <summary>The larger of the gap and the infeasibility, in their tolerances.</summary>
    public double Error => Math.Max(Gap / Accuracy.Gap, Infeasibility / Accuracy.Residual);

    /// <summary>Whether the multiplier of an inequality or a cone outweighs its distance from the boundary.</summary>
    public bool Binds(int start, int size) => Z[start] > Math.Max(0, SecondOrderCone.Margin(S.AsSpan(start, size)));

    /// <summary>Goes to the origin, with τ = 1.</summary>
    public void Clear()
    {
        Array.Clear(XZ);
        Array.Clear(S);
        (Tau, Kappa) = (1, 0);
    }

    /// <summary>x, z and s, for <see cref="Restore"/>. It lasts until the next call.</summary>
    public double[] Save()
    {
        saved ??= new double[XZ.Length + S.Length];
        XZ.CopyTo(saved, 0);
        S.CopyTo(saved, XZ.Length);
        return saved;
    }

    public void Restore(double[] values)
    {
        values.AsSpan(0, XZ.Length).CopyTo(XZ);
        values.AsSpan(XZ.Length).CopyTo(S);
    }

    /// <summary>Keeps this point for the next program, in that one's scaling and with τ = 1.</summary>
    public void Rescale(Equilibration next)
    {
        if (next.D != scaling.D || Tau != 1)
        {
            for (var column = 0; column < variables; column++)
            {
                XZ[column] *= scaling.D[column] / next.D[column] / Tau;
            }

            for (var row = 0; row < S.Length; row++)
            {
                var ratio = next.E[row] / scaling.E[row];
                S[row] *= ratio / Tau;
                XZ[variables + row] *= next.Cost / scaling.Cost / ratio / Tau;
            }
        }

        (scaling, Tau, Kappa) = (next, 1, 0);
    }

    /// <summary>Brings the residuals, and all that follows from them, up to date with the point.</summary>
    public void Measure()
    {
        residualLoop.Run(normsByChunk.Length);
        var all = default(Norms);
        foreach (var part in normsByChunk)
        {
            for (var i = 0; i < Norms.Count; i++)
            {
                all[i] = Math.Max(all[i], part[i]);
            }
        }

        var (program, cost) = (scaling.Scaled, scaling.Cost);
        var (xPx, qx, bz) = (Vectors.Dot(X, Px), Vectors.Dot(program.Q, X), Vectors.Dot(program.B, Z));
        TauResidual = Kappa + qx + bz + (xPx / Tau);
        Mu = (Vectors.Dot(S, Z) + (Tau * Kappa)) / (cones.Degree + 1);
        Objective = ((xPx / Tau / 2) + qx) / Tau / cost;
        var dualObjective = ((-xPx / Tau / 2) - bz) / Tau / cost;

        // Under large multipliers, a small primal residual can hide an error in the cost. That is held to the stalled
        // gap.
        var hiddenError =
            Math.Abs(Vectors.Dot(Z, Residual.AsSpan(variables)))
            / Tau
            / Tau
            / cost
            * (Accuracy.Gap / Accuracy.StalledGap);
        Gap =
            Math.Max(Math.Abs(Objective - dualObjective), hiddenError)
            / Math.Max(1, Math.Min(Math.Abs(Objective), Math.Abs(dualObjective)));
        var primal = all[Norms.PrimalResidual] / Math.Max(Tau, all[Norms.PrimalTerms]);
        var dual = all[Norms.DualResidual] / Math.Max(Tau * cost, all[Norms.Atz] + all[Norms.DualTerms]);
        Infeasibility = Math.Max(primal, dual);

        // z with A'z = 0 and b'z < 0 proves infeasibility; x with Px = 0, Ax + s = 0 and q'x < 0 proves unboundedness.
        Certificate =
            Kappa < 100 * Tau ? null
            : bz < 0 && all[Norms.Atz] < CertificateTolerance * -bz ? SolveStatus.Infeasible
            : qx < 0 && Math.Max(all[Norms.Px], all[Norms.AxPlusS] * cost) < CertificateTolerance * -qx
                ? SolveStatus.Unbounded
            : null;
    }

    public ConeSolution AsOptimum(int iterations)
    {
        double[] x = GC.AllocateUninitializedArray<double>(variables),
            z = GC.AllocateUninitializedArray<double>(S.Length);
        Extract(x, z);
        return new(SolveStatus.Optimal, x, z, Objective, iterations);
    }

    /// <summary>Writes the unscaled x and z.</summary>
    public void Extract(double[] x, double[] z)
    {
        TensorPrimitives.Multiply(X, scaling.D, x);
        TensorPrimitives.Multiply(x, 1 / Tau, x);
        TensorPrimitives.Multiply(Z, scaling.E, z);
        TensorPrimitives.Multiply(z, 1 / Tau / scaling.Cost, z);
    }

    private void MeasureChunk(int index)
    {
        var (chunk, norms) = (cones.Chunks[index], default(Norms));
        system.Multiply(chunk, XZ, Px, Residual);
        MeasureColumns(chunk.Variables.From..chunk.Variables.To, ref norms);
        foreach (var (from, to) in (ReadOnlySpan<(int, int)>)[chunk.Zero, chunk.Nonnegative, chunk.ConeRows])
        {
            MeasureRows(from..to, ref norms);
        }

        normsByChunk[index] = norms;
    }

    // The maxima are locals, which stay in registers.
    private void MeasureColumns(Range columns, ref Norms norms)
    {
        Span<double> residual = Residual.AsSpan(columns),
            px = Px.AsSpan(columns),
            q = scaling.Scaled.Q.AsSpan(columns),
            d = scaling.D.AsSpan(columns);
        var (tau, mostResidual, mostTerms, mostPx, mostAtz) = (Tau, 0.0, 0.0, 0.0, 0.0);
        for (var i = 0; i < residual.Length; i++)
        {
            var (atz, unscale) = (residual[i], 1 / d[i]);
            residual[i] = px[i] + atz + (q[i] * tau);
            mostResidual = double.MaxNative(mostResidual, Math.Abs(residual[i]) * unscale);
            mostTerms = double.MaxNative(mostTerms, (Math.Abs(px[i]) + Math.Abs(q[i] * tau)) * unscale);
            mostPx = double.MaxNative(mostPx, Math.Abs(px[i]) * unscale);
            mostAtz = double.MaxNative(mostAtz, Math.Abs(atz) * unscale);
        }

        (norms[Norms.DualResidual], norms[Norms.DualTerms]) = (mostResidual, mostTerms);
        (norms[Norms.Px], norms[Norms.Atz]) = (mostPx, mostAtz);
    }

    private void MeasureRows(Range rows, ref Norms norms)
    {
        Span<double> residual = Residual.AsSpan(variables)[rows],
            s = S.AsSpan(rows),
            b = scaling.Scaled.B.AsSpan(rows),
            e = scaling.E.AsSpan(rows);
        var (tau, mostResidual, mostTerms, mostSum) = (
            Tau,
            norms[Norms.PrimalResidual],
            norms[Norms.PrimalTerms],
            norms[Norms.AxPlusS]
        );
        for (var i = 0; i < residual.Length; i++)
        {
            var (sum, unscale) = (residual[i] + s[i], 1 / e[i]);
            residual[i] = sum - (b[i] * tau);
            mostResidual = double.MaxNative(mostResidual, Math.Abs(residual[i]) * unscale);
            mostTerms = double.MaxNative(mostTerms, (Math.Abs(s[i]) + Math.Abs(b[i] * tau)) * unscale);
            mostSum = double.MaxNative(mostSum, Math.Abs(sum) * unscale);
        }

        (norms[Norms.PrimalResidual], norms[Norms.PrimalTerms]) = (mostResidual, mostTerms);
        norms[Norms.AxPlusS] = mostSum;
    }

    /// <summary>The largest unscaled magnitudes of several vectors.</summary>
    [System.Runtime.CompilerServices.InlineArray(Count)]
    private struct Norms
    {
        public const int PrimalResidual = 0,
            PrimalTerms = 1,
            AxPlusS = 2,
            DualResidual = 3,
            DualTerms = 4,
            Px = 5,
            Atz = 6,
            Count = 7;

        private double first;
    }
}
