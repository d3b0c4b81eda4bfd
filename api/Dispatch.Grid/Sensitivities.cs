using System.Numerics;
using Dispatch.Contracts;

namespace Dispatch.Grid;

/// <summary>
/// How a state, with each node's complex voltage, and the connection power change with one input. Currents are linear
/// in the state.
/// </summary>
public sealed record Sensitivity(Complex[] Voltages, Complex ConnectionPower);

/// <summary>
/// The analytic sensitivity coefficients of Christakou et al. (2013) at one solved operating point.
/// Differentiating Y v = conj(s / v) gives, with the <see cref="Jacobian"/> J,
///   J dv = conj(ds / v) - (the slack's column of Y) dv₀,
/// so all inputs share one factorisation, and each is one right-hand side.
/// </summary>
/// <param name="held">By regulation: whether its taps stay where they are. Default: those at their end.</param>
public sealed class Sensitivities(GridModel grid, Complex[] injections, Complex[] voltages, bool[]? held = null)
{
    private readonly Complex[] currents = new Complex[grid.Nodes];
    private readonly Jacobian jacobian = Jacobian.At(grid, injections, voltages, held ?? grid.AtEndIn(voltages))
        ?? throw new DispatchException(
            ProblemCodes.PowerFlowDiverged,
            $"Network \"{grid.Network.Id}\" is at the limit of its loadability."
        );

    /// <summary>For power injected at a node: 1 for active, the imaginary unit for reactive.</summary>
    public Sensitivity ToInjection(int node, Complex power)
    {
        Array.Clear(currents);
        currents[node] = Complex.Conjugate(power / voltages[node]);
        return Respond(0, node == 0 ? power : 0);
    }

    /// <summary>For the magnitude of the voltage at the network's connection.</summary>
    public Sensitivity ToSlackVoltage()
    {
        for (var node = 0; node < currents.Length; node++)
        {
            currents[node] = -grid.SlackColumn[node];
        }

        foreach (var (row, _, value) in grid.TapEntries(voltages).Where(entry => entry.Column == 0))
        {
            currents[row] -= value;
        }

        return Respond(1, 0);
    }

    private Sensitivity Respond(double slackChange, Complex injectedAtSlack)
    {
        var change = grid.NewState();
        change[0] = slackChange;
        jacobian.Solve(currents, change);
        foreach (var (tap, regulation) in grid.Taps)
        {
            tap.UpdateChange(regulation.BoostIn(voltages), regulation.BoostIn(change), voltages, change);
        }

        // The import is v₀ conj(i₀) - s₀, so it changes by dv₀ conj(i₀) + v₀ conj(di₀) - ds₀.
        var power =
            (slackChange * Complex.Conjugate(grid.SlackCurrent(voltages)))
            + (voltages[0] * Complex.Conjugate(grid.SlackCurrent(change)));
        return new(change, power - injectedAtSlack);
    }
}
