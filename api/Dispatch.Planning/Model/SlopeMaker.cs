using System.Numerics;
using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Grid.Lanes;

namespace Dispatch.Planning.Model;

/// <summary>
/// Takes a network's slopes at the probability-weighted mean of each step's injections and inputs. With slopes of its
/// own for each scenario, the optimiser would burn power in losses to make the scenarios alike. It serves one thread.
/// </summary>
internal sealed class SlopeMaker(LocalNetwork network, double tolerance)
{
    private readonly LaneFlow? lanes = LaneFlow.Suits(network.Grid) ? new(network.Grid) : null;

    private PowerFlow Single => field ??= new(network.Grid) { Tolerance = tolerance };

    /// <summary>For as many steps as there are lanes, at most.</summary>
    public StepSlopes[] Take(int fromStep, int toStep)
    {
        Mean[] means = [.. Enumerable.Range(fromStep, toStep - fromStep).Select(MeanOf)];
        return (lanes is null ? null : TryTakeTogether(lanes, means)) ?? Array.ConvertAll(means, TakeAlone);
    }

    private Mean MeanOf(int step)
    {
        var (injections, inputs) = (new Complex[network.Grid.Nodes], new double[network.Inputs.All.Length]);
        for (var scenario = 0; scenario < network.Horizon.Scenarios; scenario++)
        {
            var (point, probability) = (new Point(scenario, step), network.Horizon.Probabilities[scenario]);
            network.AddInjections(injections, point, probability);
            foreach (var input in network.Inputs.All)
            {
                inputs[input.Slot] += probability * network.Schedule[input, point];
            }
        }

        return new(step, new(inputs), injections, [.. network.Voltages[new(0, step)]]);
    }

    private StepSlopes[]? TryTakeTogether(LaneFlow flow, Mean[] means)
    {
        var (inputs, slackVoltages) = (network.Inputs, new double[ComplexLanes.Count]);
        for (var lane = 0; lane < slackVoltages.Length; lane++)
        {
            var mean = means[Math.Min(lane, means.Length - 1)];
            slackVoltages[lane] = mean.Inputs[inputs.ConnectionVoltage];
            ComplexLanes.Write(mean.Injections, flow.Injections, lane);
            ComplexLanes.Write(mean.Voltages, flow.Voltages, lane);
        }

        if (!flow.TrySolve(new(slackVoltages), tolerance))
        {
            return null;
        }

        var byInput = new Sensitivity[inputs.All.Length][];
        foreach (var input in inputs.All)
        {
            var slackChange = input == inputs.ConnectionVoltage ? 1 : 0;
            if (flow.TryDifferentiate(input.Node, input.Injection, slackChange) is not { } byLane)
            {
                return null;
            }

            byInput[input.Slot] = byLane;
        }

        StepSlopes InLane(Mean mean, int lane)
        {
            ComplexLanes.Read(flow.Voltages, lane, mean.Voltages);
            return new(mean.Inputs, mean.Voltages, Array.ConvertAll(byInput, byLane => byLane[lane]));
        }

        return [.. means.Select(InLane)];
    }

    private StepSlopes TakeAlone(Mean mean) =>
        Single.Solve(mean.Inputs[network.Inputs.ConnectionVoltage], mean.Injections, mean.Voltages) is { } cause
            ? throw new DispatchException(
                ProblemCodes.PowerFlowDiverged,
                $"The power flow of network \"{network.Id}\" does not converge at the mean of step {mean.Step}: {cause}."
            )
            : new(network, mean.Inputs, mean.Injections, mean.Voltages, held: null);

    /// <param name="Voltages">A starting point, and then the solution.</param>
    private sealed record Mean(int Step, ByInput<double> Inputs, Complex[] Injections, Complex[] Voltages);
}
