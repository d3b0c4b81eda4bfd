using System.Numerics.Tensors;
using Dispatch.Threading;

namespace Dispatch.Solver.Structured;

/// <summary>
/// The predictor-corrector iteration for programs of one pattern. Each direction solves the linearised equations of the
/// <see cref="Iterate"/>, whose residuals r it cuts by a fraction η:
///   P dx + A'dz + q dτ = -η r_x
///   A dx + ds - b dτ = -η r_z
///   dκ + (2Px / τ + q)'dx + b'dz - (x'Px / τ²) dτ = -η r_τ
///   ds + H dz = -shift
///   τ dκ + κ dτ = -kappaShift
/// Without ds and dκ, that leaves two systems in K = [P A'; A -H], and a division for dτ. Nothing is allocated between
/// the start and the answer.
/// </summary>
internal sealed class InteriorPoint
{
    // A step goes this far towards the boundary of the cones. One below the shortest means that the solve is stuck.
    private const double StepFraction = 0.99,
        ShortestStep = 1e-5;

    // How far a warm start moves s and z into their cones, and how long it may take before a cold one is tried.
    private const double WarmSlack = 1e-3,
        WarmDual = 2e-4;
    private const int WarmIterations = 60;

    // A solve that is nearly accurate enough ends after more iterations than these without a better point.
    private const int StallIterations = 3;

    private readonly Cones cones;
    private readonly NewtonSystem system;
    private readonly Iterate point;
    private readonly int variables;
    private readonly double[] rhs,
        direction,
        tauDirection,
        ds,
        slackError,
        shift,
        steps;
    private readonly ParallelLoop scaleLoop,
        correctLoop,
        stepLoop;
    private ConeProgram program;
    private double reduction,
        damping,
        target,
        dTau,
        dKappa,
        tauPivot;
    private bool refineAlways;

    public InteriorPoint(ConeProgram program, Cones cones, NewtonSystem system, Iterate point)
    {
        (this.program, this.cones, this.system, this.point) = (program, cones, system, point);
        variables = program.Variables;
        (rhs, direction, tauDirection) = (
            new double[point.XZ.Length],
            new double[point.XZ.Length],
            new double[point.XZ.Length]
        );
        (ds, shift, steps) = (new double[program.Rows], new double[program.Rows], new double[cones.Chunks.Length]);
        slackError = new double[program.Rows];
        scaleLoop = new(chunk => cones.Scale(cones.Chunks[chunk], point.S, point.Z));
        correctLoop = new(chunk =>
            cones.Correct(
                cones.Chunks[chunk],
                point.S,
                point.Z,
                ds,
                direction.AsSpan(variables),
                damping,
                target,
                shift
            )
        );
        stepLoop = new(FinishDirection);
    }

    /// <param name="isWarm">Whether the point is the optimum of a program like this one.</param>
    public ConeSolution Solve(ConeProgram scaled, bool isWarm, Action<int>? onIteration, CancellationToken cancellation)
    {
        program = scaled;
        if (isWarm)
        {
            StartWarm();
            if (Converge(WarmIterations, onIteration, cancellation) is { Status: SolveStatus.Optimal } solution)
            {
                return solution;
            }
        }

        StartCold(cancellation);
        return Converge(Accuracy.MaxIterations, onIteration, cancellation);
    }

    // Passes and ADMM iterations change little, so the last optimum, moved a little into the cones, saves the first
    // iterations.
    private void StartWarm()
    {
        cones.Shift(point.S, WarmSlack);
        cones.Shift(point.Z, WarmDual);
        point.Kappa = (Vectors.Dot(point.S, point.Z) + (WarmSlack * WarmDual)) / (cones.Degree + 1);
    }

    private ConeSolution Converge(int maxIterations, Action<int>? onIteration, CancellationToken cancellation)
    {
        refineAlways = false;
        double[] x = new double[variables],
            z = new double[program.Rows];
        var (bestError, objective, bestIteration, iteration) = (double.MaxValue, 0.0, 0, 0);
        for (; ; iteration++)
        {
            onIteration?.Invoke(iteration);
            point.Measure();
            if (point.Certificate is { } status)
            {
                return ConeSolution.Without(status, iteration);
            }

            if (program.IsDraft && Math.Max(point.Gap, point.Infeasibility) <= Accuracy.Draft)
            {
                return point.AsOptimum(iteration);
            }

            // The best point is kept, since rounding can spoil the last few iterations.
            var error = point.Error;
            if (error < bestError && point.Infeasibility <= Accuracy.StalledResidual)
            {
                (bestError, objective, bestIteration) = (error, point.Objective, iteration);
                point.Extract(x, z);
            }

            var stalled =
                bestError <= Accuracy.StalledGap / Accuracy.Gap && iteration - bestIteration > StallIterations;
            if (
                error <= 1
                || stalled
                || double.IsNaN(error)
                || iteration == maxIterations
                || !Step(iteration, cancellation)
            )
            {
                break;
            }
        }

        return bestError <= Accuracy.StalledGap / Accuracy.Gap
            ? new(SolveStatus.Optimal, x, z, objective, iteration)
            : ConeSolution.Without(SolveStatus.Failed, iteration);
    }

    // The least-squares point with H = I, moved into the cones.
    private void StartCold(CancellationToken cancellation)
    {
        point.Clear();
        point.Kappa = 1;
        cones.Shift(point.S, 1);
        cones.Shift(point.Z, 1);
        scaleLoop.Run(steps.Length);
        system.Factor(cancellation);
        TensorPrimitives.Negate<double>(program.Q, rhs);
        program.B.CopyTo(rhs, variables);
        system.Solve(rhs, point.XZ);
        TensorPrimitives.Negate<double>(point.Z[program.ZeroRows..], point.S.AsSpan(program.ZeroRows));
        cones.MoveInside(point.S);
        cones.MoveInside(point.Z);
    }

    // One factorisation and three solves: for τ, the predictor and the corrector. False if the step is too short.
    private bool Step(int iteration, CancellationToken cancellation)
    {
        scaleLoop.Run(steps.Length);
        system.Factor(cancellation);

        // The direction of τ solves K u = [-q; b]. Written as (x, z) / τ plus a remainder, its error shrinks with the
        // residuals.
        SetRhs(1 / point.Tau, point.S, 2 / point.Tau);
        SolveNewton(tauDirection, check: false);
        tauPivot = (((2 * point.Kappa) - point.TauResidual) / point.Tau) - GapSlope(tauDirection);
        Vectors.AddScaled(tauDirection, 1 / point.Tau, point.XZ);

        // The predictor aims at μ = 0. The shorter its step α, the more the corrector centres: it aims at σμ, with
        // Mehrotra's σ = (1 - α)³.
        point.S.CopyTo(shift, 0);
        var affine = FindDirection(1, point.Tau * point.Kappa, check: false);
        var sigma = Math.Pow(1 - affine, 3);

        // The first predictor is too rough for its second-order term to be trusted.
        (damping, target) = (iteration == 0 ? affine : 1, sigma * point.Mu);
        correctLoop.Run(steps.Length);
        var step =
            StepFraction
            * FindDirection(1 - sigma, (point.Tau * point.Kappa) + (damping * dTau * dKappa) - target, check: true);
        if (!(step > ShortestStep))
        {
            return false;
        }

        Vectors.AddScaled(point.XZ, step, direction);
        Vectors.AddScaled(point.S, step, ds);
        (point.Tau, point.Kappa) = (point.Tau + (step * dTau), point.Kappa + (step * dKappa));
        return true;
    }

    /// <summary>
    /// Finds the direction that cuts the residuals by a fraction, and returns the longest step along it.
    /// </summary>
    private double FindDirection(double fraction, double kappaShift, bool check)
    {
        reduction = fraction;
        SetRhs(reduction, shift, 1);
        SolveNewton(direction, check);
        dTau = ((reduction * point.TauResidual) - (kappaShift / point.Tau) + GapSlope(direction)) / tauPivot;
        dKappa = -(kappaShift + (point.Kappa * dTau)) / point.Tau;
        Vectors.AddScaled(direction, dTau, tauDirection);
        stepLoop.Run(steps.Length);
        var step = TensorPrimitives.Min<double>(steps);
        step = dTau < 0 ? Math.Min(step, -point.Tau / dTau) : step;
        return dKappa < 0 ? Math.Min(step, -point.Kappa / dKappa) : step;
    }

    // rhs = -fraction (r_x, r_z) + (0, rowFactor rowTerm)
    private void SetRhs(double fraction, double[] rowTerm, double rowFactor)
    {
        TensorPrimitives.Multiply(point.Residual, -fraction, rhs);
        Vectors.AddScaled(rhs.AsSpan(variables), rowFactor, rowTerm);
    }

    // An error well below the present residuals does no harm. Only the corrector is checked until one turns out larger.
    private void SolveNewton(double[] solution, bool check)
    {
        system.Solve(rhs, solution);
        if (check || refineAlways)
        {
            refineAlways |= system.Refine(rhs, solution, 1e-13 + (1e-2 * Vectors.MaxAbs(point.Residual)));
        }
    }

    // (2Px / τ + q)'dx + b'dz
    private double GapSlope(double[] change) =>
        (2 * Vectors.Dot(point.Px, change.AsSpan(0, variables)) / point.Tau)
        + Vectors.Dot(program.Q, change.AsSpan(0, variables))
        + Vectors.Dot(program.B, change.AsSpan(variables));

    // ds = -shift - H dz
    private void FinishDirection(int index)
    {
        var chunk = cones.Chunks[index];
        var dz = direction.AsSpan(variables);
        cones.Multiply(chunk, dz, ds);
        foreach (var (from, to) in (ReadOnlySpan<(int, int)>)[chunk.Nonnegative, chunk.ConeRows])
        {
            for (var row = from; row < to; row++)
            {
                ds[row] = -shift[row] - ds[row];
            }
        }

        if (refineAlways)
        {
            MendSlackDirection(chunk);
        }

        steps[index] = cones.MaxStep(chunk, point.Z, dz, cones.MaxStep(chunk, point.S, ds, 1));
    }

    // A cone that binds has a vast eigenvalue of H beside a tiny one, and H dz magnifies the rounding of dz until the
    // primal residual grows. So where H is large, ds is taken from A dx + ds - b dτ = -η r_z instead.
    private void MendSlackDirection(in Chunk chunk)
    {
        for (var row = chunk.ConeRows.From; row < chunk.ConeRows.To; row++)
        {
            var due = (program.B[row] * dTau) - (reduction * point.Residual[variables + row]);
            slackError[row] = due - program.A.Dot(row, direction) - ds[row];
        }

        cones.AddWhereLarge(chunk, slackError, ds);
    }
}
