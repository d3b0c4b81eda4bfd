using Dispatch.Contracts;
using Dispatch.Grid;
using Dispatch.Planning.Model;

namespace Dispatch.Planning.Results;

/// <summary>What a network's verdict does not cover.</summary>
internal static class UncheckedLimits
{
    public static IEnumerable<string> Warnings(LocalNetwork network, BusRange[] ranges) =>
        RegulatorPairs
            .Warnings(network.Grid)
            .Concat(
                network
                    .Grid.LiveBuses.Zip(ranges)
                    .Where(bus => network.Grid.NodeOf(bus.First.Id) == 0 && LeavesOwnBand(bus.First, bus.Second))
                    .Take(1)
                    .Select(bus =>
                        $"In network \"{network.Id}\", the upstream voltage leaves the band of bus \"{bus.First.Id}\". "
                        + "That is no violation, since the bus is at the connection."
                    )
            );

    private static bool LeavesOwnBand(Bus bus, BusRange range) =>
        range.MinVoltagePu < bus.MinVoltagePu - 1e-6 || range.MaxVoltagePu > bus.MaxVoltagePu + 1e-6;
}
