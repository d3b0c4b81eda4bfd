using Dispatch.Contracts;

namespace Dispatch.Grid;

/// <summary>
/// Two buses between which power can flow, and the element that joins them. A transformer's high side is first.
/// The infeeds of one connection are joined upstream, by no element.
/// </summary>
public readonly record struct Link(string From, string To, Element? Through)
{
    /// <summary>Whether its buses are one node, since nothing between them has an impedance or a limit.</summary>
    public bool MakesOneNode => Through is null or BusSwitch { AmpacityA: null };
}

/// <summary>Which buses are joined, whatever their impedances.</summary>
public static class Topology
{
    /// <summary>
    /// The lines, transformers and couplers that are closed and in service, and the infeeds, between live buses.
    /// </summary>
    public static IEnumerable<Link> Links(Network network)
    {
        var live = network.LiveBusIds();
        IEnumerable<Link> closed =
        [
            .. (network.Lines ?? [])
                .Where(line => line.FromOpen != true && line.ToOpen != true)
                .Select(line => new Link(line.From, line.To, line)),
            .. (network.Transformers ?? [])
                .Where(unit => unit.HighOpen != true && unit.LowOpen != true)
                .Select(unit => new Link(unit.HighBus, unit.LowBus, unit)),
            .. (network.Switches ?? [])
                .Where(coupler => coupler.Closed != false)
                .Select(coupler => new Link(coupler.From, coupler.To, coupler)),
            .. (network.Connection.OtherBuses ?? []).Select(bus => new Link(network.Connection.Bus, bus, null)),
        ];
        return closed.Where(link =>
            link.Through?.IsInService != false && live.Contains(link.From) && live.Contains(link.To)
        );
    }

    /// <summary>Numbers the groups of live buses that closed switches join, from 0 for the connection's.</summary>
    public static Dictionary<string, int> Busbars(Network network) =>
        Groups(
            network.LiveBusIds().Prepend(network.Connection.Bus),
            Links(network).Where(link => link.Through is null or BusSwitch)
        );

    /// <summary>Numbers the groups of joined buses from 0, in the order in which their first bus is listed.</summary>
    public static Dictionary<string, int> Groups(IEnumerable<string> buses, IEnumerable<Link> links)
    {
        var neighbours = links
            .SelectMany(link => new[] { (link.From, link.To), (From: link.To, To: link.From) })
            .ToLookup(link => link.From, link => link.To);
        Dictionary<string, int> groups = [];
        Stack<string> open = [];
        var count = 0;
        foreach (var start in buses.Where(bus => !groups.ContainsKey(bus)))
        {
            open.Push(start);
            while (open.TryPop(out var bus))
            {
                if (groups.TryAdd(bus, count))
                {
                    foreach (var neighbour in neighbours[bus])
                    {
                        open.Push(neighbour);
                    }
                }
            }

            count++;
        }

        return groups;
    }
}
