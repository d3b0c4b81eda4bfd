using Dispatch.Planning.Pricing;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Costs;

/// <summary>The energy that is bought or sold: energy P0.</summary>
internal sealed class EnergyCost : IPricedCost
{
    public void AddTo(ProgramBuilder program, NetworkVariables network, Tariff tariff)
    {
        if (tariff.Energy is not { } prices)
        {
            return;
        }

        foreach (var point in network.EachPoint())
        {
            program.AddLinearCost(
                network.Horizon.WeightOf(point) * tariff.Weigh(prices[point.Step]),
                network.Active[point]
            );
        }
    }
}
