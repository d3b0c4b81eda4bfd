using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Planning.Results;

/// <summary>What a verdict does not cover.</summary>
internal static class UncheckedLimits
{
    /// <param name="networks">The top one first. The others' connections are buses of the network above.</param>
    public static IEnumerable<string> Warnings(IReadOnlyList<NetworkReport> networks) =>
        networks
            .Select(network => network.Grid)
            .OfType<GridModel>()
            .SelectMany(RegulatorPairs.Warnings)
            .Concat(networks[0].Grid is { } top ? AtConnection(top, networks[0].Result.Buses!).Take(1) : []);

    private static IEnumerable<string> AtConnection(GridModel grid, BusRange[] ranges) =>
        from bus in grid.LiveBuses.Zip(ranges)
        where grid.NodeOf(bus.First.Id) == 0 && LeavesOwnBand(bus.First, bus.Second)
        select $"The upstream voltage leaves the band of bus \"{bus.First.Id}\". "
            + "That is no violation, since the bus is at the connection.";

    private static bool LeavesOwnBand(Bus bus, BusRange range) =>
        range.MinVoltagePu < bus.MinVoltagePu - 1e-6 || range.MaxVoltagePu > bus.MaxVoltagePu + 1e-6;
}
