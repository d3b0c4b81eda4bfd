using Dispatch.Contracts;

namespace Dispatch.Grid;

/// <summary>The parts into which a network falls without its regulated transformers.</summary>
internal sealed class RegulatedZones
{
    private readonly Dictionary<string, int> zones;
    private readonly ILookup<int, Link> borders;

    public RegulatedZones(Network network, IEnumerable<RegulatedTap> taps)
    {
        var ids = taps.Select(tap => tap.Id).ToHashSet();
        var regulated = Topology
            .Links(network)
            .ToLookup(link => link.Through is Transformer { Id: var id } && ids.Contains(id));
        zones = Topology.Groups(network.LiveBusIds().Prepend(network.Connection.Bus), regulated[false]);
        borders = regulated[true]
            .SelectMany(link => new[] { (Zone: zones[link.From], Link: link), (Zone: zones[link.To], Link: link) })
            .ToLookup(end => end.Zone, end => end.Link);
    }

    /// <summary>The side of a tap's transformer whose zone has its bus and no other way in or out. Else null.</summary>
    public string? SideFedAloneBy(RegulatedTap tap) =>
        zones[tap.Regulator.Bus] is > 0 and var zone
        && borders[zone].Take(2).ToList() is [var only]
        && only.Through!.Id == tap.Id
            ? zones[only.From] == zone
                ? TransformerSides.High
                : TransformerSides.Low
            : null;

    /// <summary>Finds the regulations that share a zone, and gives them their places in it.</summary>
    public Regulation[][] Meshes(Regulation[] regulations)
    {
        var meshes = regulations
            .GroupBy(regulation => zones[regulation.Taps[0].Regulator.Bus])
            .Select(mesh => mesh.ToArray())
            .Where(mesh => mesh.Length > 1)
            .ToArray();
        foreach (var (place, regulation) in meshes.SelectMany(mesh => mesh.Where(one => one.DeadBandPu > 0).Index()))
        {
            regulation.PlaceInMesh = place;
        }

        return meshes;
    }
}
