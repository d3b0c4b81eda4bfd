using Dispatch.Planning.Devices;
using Dispatch.Planning.Model;
using Dispatch.Planning.Programs;
using Dispatch.Solver;

namespace Dispatch.Planning.Admm;

/// <summary>
/// A limit at a connection holds for the import without any change of the losses, or its price would buy reactive power
/// for traces of relief. So where one binds, a participant below it shares that import too, and pays for its losses
/// only what a kW would cost the aggregator without the limit.
/// </summary>
internal static class PortLosses
{
    // The solver leaves a trace of a price on a limit that does not bind.
    private const double NegligiblePrice = 1e-3;

    /// <summary>
    /// The aggregator's part: the price of losses at each point where such a limit binds, if any does.
    /// </summary>
    /// <param name="marginalCosts">Of a further kW at the port, in the solution.</param>
    public static double?[]? PricesAt(Port port, Area area, Solution solution, ByPoint<double> marginalCosts)
    {
        var limited = AndAbove(port.Network.Id, area).Where(solution.ConnectionPrices.ContainsKey).ToList();
        var prices = area.Horizon.ByPoint(point =>
            limited.Sum(id => solution.ConnectionPrices[id][point]) is var ofLimits
            && Math.Abs(ofLimits) > NegligiblePrice
                ? Math.Clamp(marginalCosts[point] - ofLimits, -RoundBounds.Price, RoundBounds.Price)
                : (double?)null
        );
        return prices.Any(price => price is not null) ? prices.ToArray() : null;
    }

    /// <summary>The participant's part: adds the cost of its losses, and returns the P that it shares.</summary>
    public static ByPoint<Affine> PayForLosses(
        this ProgramBuilder program,
        NetworkVariables top,
        ByPoint<double?> prices
    )
    {
        var shared = top.Active.Copy();
        foreach (var point in top.EachPoint())
        {
            if (prices[point] is { } price)
            {
                var lossless = top.LosslessActive(point);
                shared[point] = program.NewVariable(top.Active[point].Constant);
                program.RequireEqual(lossless, shared[point]);
                program.AddLinearCost(price * top.Horizon.WeightOf(point), top.Active[point] - shared[point]);
            }
        }

        return shared;
    }

    private static IEnumerable<string> AndAbove(string id, Area area) =>
        area
            .Networks.Where(network => network.Ports.Any(port => port.Link.Network == id))
            .SelectMany(feeder => AndAbove(feeder.Id, area))
            .Prepend(id);
}
