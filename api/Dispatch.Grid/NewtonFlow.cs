using System.Globalization;
using System.Numerics;

namespace Dispatch.Grid;

/// <summary>
/// The power flow by Newton's method, which is dearer and surer than the fixed-point iteration. It finds the voltages
/// at fixed taps, moves the regulated taps by a Newton step of their own, and repeats.
/// </summary>
/// <param name="corner">Where in their dead bands the regulators hold their voltages.</param>
internal sealed class NewtonFlow(GridModel grid, Corner corner)
{
    private const int Iterations = 40;
    private const double SettledPu = 1e-10;

    /// <summary>Returns null, or why there is no solution.</summary>
    public string? Solve(ReadOnlySpan<Complex> injections, Span<Complex> state)
    {
        // A grid that carries its load at all does so at the highest voltage.
        foreach (var regulation in grid.Regulations)
        {
            regulation.SetBoost(state, regulation.HighestBoost);
        }

        if (grid.Regulations.Length > 0)
        {
            SolveAtFixedTaps(new Complex[grid.Nodes], state);
        }

        // A move ends where the first tap reaches its end, so each regulator may take some rounds.
        for (var round = 0; round < Iterations + (2 * grid.Regulations.Length); round++)
        {
            if (!SolveAtFixedTaps(injections, state))
            {
                return DescribeMismatch(injections, state);
            }

            foreach (var (tap, regulation) in grid.Taps)
            {
                tap.UpdateCurrents(regulation.BoostIn(state), state);
            }

            if (Unsettled(state.ToArray()) is null)
            {
                return null;
            }

            MoveTaps(injections, state);
        }

        var restless = Unsettled(state.ToArray()) ?? grid.Regulations[0];
        return $"the regulator of transformer \"{restless.Taps[0].Id}\" does not settle; check its bus and its voltage";
    }

    private static bool IsBlocked(Regulation regulation, ReadOnlySpan<Complex> state, double move) =>
        move > 0
            ? regulation.BoostIn(state) >= regulation.HighestBoost
            : regulation.BoostIn(state) <= regulation.LowestBoost;

    private Regulation? Unsettled(Complex[] state) =>
        grid.Regulations.FirstOrDefault(regulation =>
            regulation.ErrorIn(state, corner) is var error
            && !(Math.Abs(error) < SettledPu)
            && !IsBlocked(regulation, state, error)
        );

    private void MoveTaps(ReadOnlySpan<Complex> injections, Span<Complex> state)
    {
        Complex[] present = [.. state];
        var (regulations, step) = (grid.Regulations, grid.NewState());
        var errors = Array.ConvertAll(regulations, regulation => regulation.ErrorIn(present, corner));
        bool[] held = [.. regulations.Zip(errors, (regulation, error) => IsBlocked(regulation, present, error))];
        bool LeavesRange(int index) =>
            !held[index] && IsBlocked(regulations[index], present, regulations[index].BoostIn(step));
        int[] leaving;
        do
        {
            Jacobian.At(grid, injections, state, held)?.Solve(new Complex[grid.Nodes], step, errors);
            leaving = [.. Enumerable.Range(0, held.Length).Where(LeavesRange)];
            Array.ForEach(leaving, index => held[index] = true);
        } while (leaving.Length > 0);

        double ShareUntilEnd(Regulation regulation) =>
            regulation.BoostIn(step) switch
            {
                > 0 and var move => (regulation.HighestBoost - regulation.BoostIn(present)) / move,
                < 0 and var move => (regulation.LowestBoost - regulation.BoostIn(present)) / move,
                _ => 1,
            };

        // A trace further, so that rounding leaves no tap just short of its end.
        var share = Math.Min(1, (regulations.Min(ShareUntilEnd) * (1 + 1e-9)) + 1e-12);
        foreach (var regulation in regulations)
        {
            regulation.SetBoost(state, regulation.BoostIn(state) + (share * regulation.BoostIn(step)));
        }
    }

    // Each step solves J dv = mismatch, and is halved until the mismatch falls.
    private bool SolveAtFixedTaps(ReadOnlySpan<Complex> injections, Span<Complex> state)
    {
        Complex[] residual = new Complex[grid.Nodes],
            step = grid.NewState(),
            trial = [.. state];
        var held = Array.ConvertAll(grid.Regulations, _ => true);
        var error = Mismatch(injections, state, residual);
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            if (Jacobian.At(grid, injections, state, held) is not { } jacobian)
            {
                return false;
            }

            jacobian.Solve(residual, step);

            // Convergence is quadratic, so the error after a step this small is its square.
            var last = step.Max(Complex.Abs) < 1e-7;
            var length = 2.0;
            double reached;
            do
            {
                length /= 2;
                for (var node = 0; node < grid.Nodes; node++)
                {
                    trial[node] = state[node] + (length * step[node]);
                }

                reached = Mismatch(injections, trial, residual);
            } while (!last && !(reached < error) && length > 1e-3);

            if (!last && !(reached < error))
            {
                return false;
            }

            trial.CopyTo(state);
            error = reached;
            if (last)
            {
                return true;
            }
        }

        return false;
    }

    private string DescribeMismatch(ReadOnlySpan<Complex> injections, ReadOnlySpan<Complex> state)
    {
        var residual = new Complex[grid.Nodes];
        Mismatch(injections, state, residual);
        var worst = Enumerable.Range(0, grid.Nodes).MaxBy(node => residual[node].Magnitude);
        var kva = (residual[worst] * state[worst]).Magnitude * GridModel.BaseKva;
        return string.Create(
            CultureInfo.InvariantCulture,
            $"the mismatch is largest at {grid.Describe(worst)}, {kva:G4} kVA at {state[worst].Magnitude:G3} pu; "
                + $"check the units of its powers and impedances"
        );
    }

    // Writes the current that each node lacks, conj(s / v) - Y v, and returns the sum of its squares.
    private double Mismatch(ReadOnlySpan<Complex> injections, ReadOnlySpan<Complex> state, Complex[] residual)
    {
        grid.Admittance.Multiply(state[..grid.Nodes], residual);
        foreach (var (row, column, value) in grid.TapEntries(state))
        {
            residual[row] += value * state[column];
        }

        residual[0] = 0;
        var sum = 0.0;
        for (var node = 1; node < residual.Length; node++)
        {
            residual[node] = Complex.Conjugate(injections[node] / state[node]) - residual[node];
            sum += residual[node].SquaredMagnitude();
        }

        return sum;
    }
}
