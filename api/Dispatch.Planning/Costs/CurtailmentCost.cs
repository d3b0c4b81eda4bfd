using Dispatch.Contracts;
using Dispatch.Planning.Devices;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Costs;

/// <summary>Lost generation: curtailmentCost curtailed. It is linear, so that small errors curtail nothing.</summary>
internal sealed class CurtailmentCost : ICost
{
    private const double DefaultPrice = 100;

    public void AddTo(ProgramBuilder program, NetworkVariables network)
    {
        foreach (var generator in network.Network.Devices.OfType<CurtailableGenerator>())
        {
            foreach (var point in network.EachPoint())
            {
                var (curtailed, weight) = (network[generator.Curtailed, point], network.Horizon.WeightOf(point));
                if (network.Goal.IsCorrection)
                {
                    // A linear price would undo curtailment that was ordered for the sake of later steps.
                    var ordered = network.Network.Schedule[generator.Curtailed, point];
                    program.AddSquareCost(weight * (1 + PriceOf(generator)), curtailed - ordered);
                }
                else
                {
                    program.AddLinearCost(weight * PriceOf(generator), curtailed);
                }
            }
        }
    }

    public double Evaluate(Goal goal, NetworkResult result) =>
        goal
            .Network.Devices.OfType<CurtailableGenerator>()
            .Sum(generator =>
                PriceOf(generator)
                * goal.Expected(result, (scenario, step) => scenario.CurtailedKw![generator.Id][step])
            );

    public static double PriceOf(CurtailableGenerator generator) => generator.Generator.CurtailmentCost ?? DefaultPrice;
}
