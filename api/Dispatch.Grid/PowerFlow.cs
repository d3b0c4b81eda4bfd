using System.Numerics;

namespace Dispatch.Grid;

/// <summary>
/// The AC power flow of one network: the voltages v at which Y v = conj(s / v), for injected powers s. It iterates
///   v ← v₀ w + Y⁻¹ conj(s / v)
/// on one factor of the admittance matrix, where w is the voltage without load. Regulated taps move along, and enter as
/// further currents. Near the limit of loadability, or where regulators pull against each other, that is slow, and
/// <see cref="NewtonFlow"/> takes over. An instance serves one thread.
/// </summary>
public sealed class PowerFlow(GridModel grid)
{
    internal const double DefaultTolerance = 1e-12;

    internal const int FixedPointIterations = 40;
    private readonly AdmittanceFactor factor = new(grid);
    private readonly Complex[] currents = new Complex[grid.Nodes],
        change = new Complex[grid.Nodes],
        seriesVoltages = new Complex[grid.Taps.Length];

    /// <summary>The largest change of a voltage, in per unit, at which the iteration stops.</summary>
    public double Tolerance { get; init; } = DefaultTolerance;

    /// <summary>Where in their dead bands the regulators hold their voltages.</summary>
    public Corner Corner { get; set; }

    /// <summary>Finds the state. The one passed in is the starting point, unless the slack's voltage is zero.</summary>
    /// <param name="injections">The power injected at each node.</param>
    /// <returns>Null, or why there is no solution.</returns>
    public string? Solve(double slackVoltage, ReadOnlySpan<Complex> injections, Span<Complex> state)
    {
        if (state[0] == Complex.Zero)
        {
            StartWithoutLoad(slackVoltage, state);
        }

        for (var iteration = 0; iteration < FixedPointIterations; iteration++)
        {
            if (Iterate(slackVoltage, injections, state) <= Tolerance)
            {
                return null;
            }
        }

        StartWithoutLoad(slackVoltage, state);
        return new NewtonFlow(grid, Corner).Solve(injections, state);
    }

    /// <summary>
    /// One step of the iteration, for callers that interleave several networks. Returns the largest change.
    /// </summary>
    public double Iterate(double slackVoltage, ReadOnlySpan<Complex> injections, Span<Complex> state)
    {
        var largest = (slackVoltage - state[0]).SquaredMagnitude();
        state[0] = slackVoltage;

        // conj(s / v) = conj(s) v / |v|², which spares a complex division.
        for (var node = 0; node < currents.Length; node++)
        {
            var v = state[node];
            currents[node] = Complex.Conjugate(injections[node]) * v * (1 / v.SquaredMagnitude());
        }

        largest = Math.Max(largest, MoveTaps(state));
        factor.Solve(currents.AsSpan(1), change.AsSpan(1));
        var noLoad = factor.NoLoad;
        for (var node = 1; node < currents.Length; node++)
        {
            var next = (slackVoltage * noLoad[node]) + change[node];
            largest = Math.Max(largest, (next - state[node]).SquaredMagnitude());
            state[node] = next;
        }

        for (var index = 0; index < seriesVoltages.Length; index++)
        {
            var (tap, regulation) = grid.Taps[index];
            tap.UpdateCurrents(regulation.BoostIn(state), state, seriesVoltages[index]);
        }

        return Math.Sqrt(largest);
    }

    /// <summary>Sets v = v₀ w. Unlike a flat start, that is close to the solution behind a phase shift too.</summary>
    public void StartWithoutLoad(double slackVoltage, Span<Complex> state)
    {
        state.Clear();
        for (var node = 0; node < grid.Nodes; node++)
        {
            state[node] = slackVoltage * factor.NoLoad[node];
        }

        foreach (var regulation in grid.Regulations)
        {
            regulation.SetBoost(state, 0);
        }
    }

    // Returns the square of the largest change that a move should make to its voltage.
    private double MoveTaps(Span<Complex> state)
    {
        var largest = 0.0;
        foreach (var regulation in grid.Regulations)
        {
            largest = Math.Max(largest, Math.Abs(regulation.Adjust(state, Corner)));
        }

        for (var index = 0; index < seriesVoltages.Length; index++)
        {
            var (tap, regulation) = grid.Taps[index];
            seriesVoltages[index] = tap.Inject(regulation.BoostIn(state), state, currents);
        }

        return largest * largest;
    }
}
