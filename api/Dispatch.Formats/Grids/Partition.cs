using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids;

/// <summary>
/// What becomes one network. It is fed by a slack, or else from another part through its own transformer.
/// </summary>
internal sealed class Part(string id, string connectionBus)
{
    public string Id => id;

    public string ConnectionBus => connectionBus;

    public Slack? Slack { get; init; }

    /// <summary>The buses of the island's further slacks.</summary>
    public string[] OtherBuses { get; init; } = [];

    public Part? Upstream { get; init; }

    public Element? Transformer { get; init; }
}

/// <summary>
/// Cuts a file's grid into networks: one per island with a slack and, if asked, one per LV grid that a single
/// transformer feeds.
/// </summary>
internal sealed class Partition
{
    /// <summary>The highest voltage that counts as low.</summary>
    public const double LowVoltageKv = 1;

    private readonly SourceGrid grid;
    private readonly Dictionary<string, Bus> buses;
    private readonly List<Part> parts = [];
    private readonly Dictionary<string, Part> owners = [];

    public Partition(SourceGrid grid, string id, bool split)
    {
        (this.grid, buses) = (grid, grid.Buses.ToDictionary(bus => bus.Id));
        var links = Topology.Links(grid.Whole()).ToList();
        var islands = Topology.Groups(buses.Keys, links);

        // The slacks of one island are one connection, at the first of them.
        var slacks = grid.Slacks.GroupBy(slack => islands[slack.Bus]).ToList();
        parts.AddRange(
            slacks.Select(
                (infeeds, index) =>
                    new Part(slacks.Count == 1 ? id : $"{id}-{index + 1}", infeeds.First().Bus)
                    {
                        Slack = infeeds.First(),
                        OtherBuses = [.. infeeds.Select(slack => slack.Bus).Distinct().Skip(1)],
                    }
            )
        );
        var byIsland = parts.ToDictionary(part => islands[part.ConnectionBus]);
        foreach (var bus in buses.Keys.Where(bus => byIsland.ContainsKey(islands[bus])))
        {
            owners[bus] = byIsland[islands[bus]];
        }

        if (split)
        {
            Split(links);
        }
    }

    /// <summary>Each comes before those that it feeds.</summary>
    public IReadOnlyList<Part> Parts => parts;

    /// <summary>Whether a slack reaches the bus.</summary>
    public bool IsSupplied(string bus) => owners.ContainsKey(bus);

    /// <summary>Buses without supply are kept in the first network.</summary>
    public Part OwnerOf(string bus) => owners.GetValueOrDefault(bus, parts[0]);

    // With the MV/LV transformers taken out, a group of buses is an LV grid if one feeds it and it feeds none.
    private void Split(List<Link> links)
    {
        var feeds = links
            .Where(link =>
                link.Through is Transformer
                && owners.ContainsKey(link.From)
                && buses[link.From].NominalKv > LowVoltageKv
                && buses[link.To].NominalKv <= LowVoltageKv
            )
            .ToList();
        var groups = Topology.Groups(buses.Keys, links.Except(feeds));
        var busesIn = buses.Keys.ToLookup(bus => groups[bus]);
        var upstreamGroups = grid
            .Slacks.Select(slack => slack.Bus)
            .Concat(feeds.Select(link => link.From))
            .Select(bus => groups[bus])
            .ToHashSet();
        foreach (
            var feeders in feeds.GroupBy(link => groups[link.To]).Where(group => !upstreamGroups.Contains(group.Key))
        )
        {
            var (high, _, transformer) = feeders.First();
            if (feeders.Count() > 1)
            {
                grid.Warnings.Add(
                    $"{FileFaults.List(feeders.Select(link => FileFaults.Quote(link.Through!.Id)))} "
                        + "feed one LV grid together, so it was not split off."
                );
                continue;
            }

            var upstream = owners[high];
            var id = $"{upstream.Id}-lv{parts.Count(part => part.Upstream == upstream) + 1}";
            parts.Add(new(id, high) { Upstream = upstream, Transformer = transformer });
            foreach (var bus in busesIn[feeders.Key])
            {
                owners[bus] = parts[^1];
            }
        }
    }
}
