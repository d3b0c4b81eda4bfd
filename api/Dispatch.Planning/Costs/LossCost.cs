using Dispatch.Planning.Model;
using Dispatch.Planning.Pricing;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Costs;

/// <summary>
/// The losses in a network and its batteries, at what a kW costs there: price (slope . u + (u - u0)' H (u - u0)). With
/// linear prices the import is modelled without them, so this term alone sees them, and it never rewards them.
/// </summary>
internal sealed class LossCost : IPricedCost
{
    // In kW² per kW. Where losses cost nothing, their curvature still keeps the passes from cycling. At a negative
    // price it counts as at the positive one, or reactive power would be spent for the least gain.
    private const double LeastCurvaturePrice = 10;

    public void AddTo(ProgramBuilder program, NetworkVariables network, Tariff tariff)
    {
        // On the day the plan is kept, whatever that loses.
        if (network.Goal.FixedPlan is not null)
        {
            return;
        }

        foreach (var point in network.EachPoint())
        {
            var losses = network.Network.Baseline!.Losses[point.Step];
            var (weight, price) = (network.Horizon.WeightOf(point), network.Network.LossPrices.At(point));
            program.AddLinearCost(weight * Math.Max(price, 0), network.Linearized(point, 0, losses.SlopeOf));
            AddCurvature(program, network, point, losses, weight * Math.Max(Math.Abs(price), LeastCurvaturePrice));
        }
    }

    // An input that is given still tilts the cost of the others.
    private static void AddCurvature(
        ProgramBuilder program,
        NetworkVariables network,
        Point point,
        LossModel losses,
        double price
    )
    {
        var inputs = network.Network.Inputs.All;
        for (var index = 0; index < inputs.Length; index++)
        {
            var one = inputs[index];
            var move = network[one, point] - losses.OriginOf(one);
            foreach (var other in inputs[index..])
            {
                var curvature = (other == one ? 1 : 2) * losses.CurvatureOf(one, other);
                program.AddProductCost(price * curvature, move, network[other, point] - losses.OriginOf(other));
            }
        }
    }
}
