using Dispatch.Planning.Devices;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Costs;

/// <summary>
/// Curtailment at its price: (curtailmentPerMwh + the energy, unless an import pays for it) curtailed.
/// </summary>
internal sealed class LostGenerationCost : IPricedCost
{
    // In kW² per kW: just above a battery's effort, so that nothing is curtailed where all is the same.
    private const double LeastPrice = 0.3;

    /// <summary>In kW² per kW.</summary>
    public static double PriceOf(CurtailableGenerator device, Tariff tariff, int step) =>
        Math.Max(tariff.Weigh((device.Generator.CurtailmentPerMwh ?? 0) + (tariff.LostEnergy?[step] ?? 0)), LeastPrice);

    public void AddTo(ProgramBuilder program, NetworkVariables network, Tariff tariff)
    {
        foreach (var device in network.Network.Devices.OfType<CurtailableGenerator>())
        {
            var planned = network.Goal.PlannedCurtailment?[device.Id];
            foreach (var point in network.EachPoint())
            {
                var (weight, curtailed) = (network.Horizon.WeightOf(point), network[device.Curtailed, point]);
                var price = PriceOf(device, tariff, point.Step);

                // On the day, what the plan counts on ranks between wear and an error, so that the plan is kept.
                var asPlanned = planned is null ? price : tariff.Weigh(2 * tariff.MostWear);
                program.AddLinearCost(weight * asPlanned, curtailed);
                program.AddKinkedCost(
                    weight * Math.Max(0, price - asPlanned),
                    0,
                    curtailed - (planned?[point.Step] ?? 0)
                );
            }
        }
    }
}
