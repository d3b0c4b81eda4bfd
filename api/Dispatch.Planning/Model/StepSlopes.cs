using System.Collections.Concurrent;
using System.Numerics;
using Dispatch.Grid;

namespace Dispatch.Planning.Model;

/// <summary>A network's sensitivity to each input at one step, and the state at which it was taken.</summary>
internal sealed class StepSlopes
{
    // Many regulators near their ends give ever new combinations, of which most are not needed again.
    private const int MostRegimes = 32;

    // Few nodes are ever asked for, but those in every scenario and every solve.
    private readonly Dictionary<int, ByInput<double>> magnitudes = [];
    private readonly Sensitivity[] byInput;
    private readonly Func<bool[], StepSlopes>? inRegime;

    private ByInput<double>? active,
        reactive;

    /// <summary>For a grid without regulators, from sensitivities that are known.</summary>
    public StepSlopes(ByInput<double> inputs, Complex[] voltages, Sensitivity[] bySlot) =>
        (Inputs, Voltages, byInput) = (inputs, voltages, bySlot);

    /// <param name="held">By regulation: whether its taps stay where they are. Null for those at their end.</param>
    public StepSlopes(
        LocalNetwork network,
        ByInput<double> inputs,
        Complex[] injections,
        Complex[] voltages,
        bool[]? held
    )
    {
        (Inputs, Voltages) = (inputs, voltages);
        var sensitivities = new Sensitivities(network.Grid, injections, voltages, held);
        byInput = new Sensitivity[network.Inputs.All.Length];
        byInput[network.Inputs.ConnectionVoltage.Slot] = sensitivities.ToSlackVoltage();
        foreach (var input in network.Inputs.Powers)
        {
            byInput[input.Slot] = sensitivities.ToInjection(input.Node, input.Injection);
        }

        if (held is null && network.Grid.Regulations.Length > 0)
        {
            var known = new ConcurrentDictionary<string, StepSlopes> { [KeyOf(network.Grid.AtEndIn(voltages))] = this };
            inRegime = other => known.GetOrAdd(KeyOf(other), _ =>
                {
                    if (known.Count >= MostRegimes)
                    {
                        known.Clear();
                    }

                    return new(network, inputs, injections, voltages, other);
                });
        }
    }

    public Complex[] Voltages { get; }

    public ByInput<double> Inputs { get; }

    /// <summary>d P0 / d input.</summary>
    public ByInput<double> OfActive => active ??= new(Array.ConvertAll(byInput, input => input.ConnectionPower.Real));

    /// <summary>d Q0 / d input.</summary>
    public ByInput<double> OfReactive =>
        reactive ??= new(Array.ConvertAll(byInput, input => input.ConnectionPower.Imaginary));

    /// <summary>v / |v| at each node, along which a change of v changes |v|.</summary>
    public Complex[] Directions =>
        field ??= Array.ConvertAll(Voltages, voltage => voltage == 0 ? 0 : voltage / voltage.Length());

    /// <summary>The slopes at the same state, with the taps of some regulations held and the others working.</summary>
    public StepSlopes With(bool[]? held) => held is null ? this : inRegime!(held);

    public Sensitivity To(Input input) => byInput[input.Slot];

    /// <summary>d|v| / d input, at a node. It serves one thread.</summary>
    public ByInput<double> OfMagnitude(int node)
    {
        if (!magnitudes.TryGetValue(node, out var slopes))
        {
            magnitudes[node] = slopes = TakeMagnitudes(node);
        }

        return slopes;
    }

    private static string KeyOf(bool[] held) => new(Array.ConvertAll(held, isHeld => isHeld ? '1' : '0'));

    private ByInput<double> TakeMagnitudes(int node) =>
        new(Array.ConvertAll(byInput, input => Voltages[node].MagnitudeChange(input.Voltages[node])));
}
