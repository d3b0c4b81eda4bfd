using Dispatch.Planning.Costs;
using Dispatch.Planning.Model;
using Dispatch.Solver;

namespace Dispatch.Planning.Programs;

/// <summary>One network's part of the dispatch problem, the same for every method.</summary>
internal static class Formulation
{
    /// <summary>Adds one network's cost and limits for every scenario and step.</summary>
    public static void AddNetwork(this ProgramBuilder program, NetworkVariables network)
    {
        program.ModelConnection(network);
        program.AddCosts(network);
        program.LimitConnection(network);
        program.LimitVoltagesAndCurrents(network);
        program.KeepTapRegimes(network);
        program.LimitPowerFactor(network);
        foreach (var device in network.Network.Devices)
        {
            device.LimitPower(program, network);
        }

        foreach (var device in network.Network.Devices)
        {
            device.LimitState(program, network);
        }
    }

    private static void AddCosts(this ProgramBuilder program, NetworkVariables network)
    {
        if (network.Goal.Tariff is { } tariff)
        {
            Array.ForEach(CostTerms.Priced, cost => cost.AddTo(program, network, tariff));
        }
        else
        {
            Array.ForEach(CostTerms.Squared, cost => cost.AddTo(program, network));
        }
    }

    // P0 + j Q0 = AC import + slope . (inputs - AC inputs)
    private static void ModelConnection(this ProgramBuilder program, NetworkVariables network)
    {
        // A linear price would pay for losses wherever more import is welcome, so they are then a cost of their own.
        ByInput<double>? lossless = network.Goal.Tariff is null
            ? null
            : new(Array.ConvertAll([.. network.Network.Inputs.All], LossModel.LosslessSlopeOf));
        foreach (var point in network.EachPoint())
        {
            var (import, slopes) = (network.Network.Connection[point], network.Network.Slopes[point.Step]);
            network.ActiveEquations[point] = program.NextEquation;
            network.RequireModelled(network.Active[point], point, import.Real, lossless ?? slopes.OfActive);
            network.RequireModelled(network.Reactive[point], point, import.Imaginary, slopes.OfReactive);
        }
    }
}
