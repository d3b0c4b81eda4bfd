using System.Collections.Concurrent;
using System.Numerics;
using Dispatch.Contracts;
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

    private StepSlopes(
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

    /// <summary>
    /// Takes the slopes at the probability-weighted mean of the step's injections and inputs. With slopes of its own
    /// for each scenario, the optimiser would burn power in losses to make the scenarios alike.
    /// </summary>
    public static StepSlopes Take(LocalNetwork network, int step, PowerFlow flow)
    {
        var injections = new Complex[network.Grid.Nodes];
        Complex[] voltages = [.. network.Voltages[new(0, step)]];
        var inputs = new double[network.Inputs.All.Length];
        foreach (var point in network.Horizon.PointsAt(step))
        {
            var probability = network.Horizon.Probabilities[point.Scenario];
            network.AddInjections(injections, point, probability);
            foreach (var input in network.Inputs.All)
            {
                inputs[input.Slot] += probability * network.Schedule[input, point];
            }
        }

        if (flow.Solve(inputs[network.Inputs.ConnectionVoltage.Slot], injections, voltages) is { } cause)
        {
            throw new DispatchException(
                ProblemCodes.PowerFlowDiverged,
                $"The power flow of network \"{network.Id}\" does not converge at the mean of step {step}: {cause}."
            );
        }

        return new(network, new(inputs), injections, voltages, held: null);
    }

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
