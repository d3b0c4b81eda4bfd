using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids;

/// <summary>
/// Deals a file's elements out to the parts of a partition, and makes each part a network with its operating point.
/// </summary>
internal sealed class NetworkAssembly(SourceGrid grid, Partition partition)
{
    private readonly Dictionary<string, Bus> buses = grid.Buses.ToDictionary(bus => bus.Id);

    public GridImport Import()
    {
        WarnOfUnsuppliedBuses();
        var networks = Networks();
        var report = new NetworkImport
        {
            Networks = [.. partition.Parts.Zip(networks, Describe)],
            Buses = buses.Keys.ToDictionary(
                bus => bus,
                bus => new ImportedBus { Network = partition.OwnerOf(bus).Id, Bus = bus }
            ),
            Warnings = grid.AllWarnings(),
        };
        return new(networks, report);
    }

    /// <summary>One for each part, in their order.</summary>
    public Network[] Networks()
    {
        var (members, fed) = (Members(), partition.Parts.ToLookup(part => part.Upstream));
        return [.. partition.Parts.Select(part => Build(part, [.. members[part]], fed[part]))];
    }

    private static T[]? Of<T>(List<Element> members) =>
        members.OfType<T>().ToArray() is { Length: > 0 } found ? found : null;

    private void WarnOfUnsuppliedBuses()
    {
        var ids = grid
            .Buses.Where(bus => bus.IsInService && !partition.IsSupplied(bus.Id))
            .Select(bus => FileFaults.Quote(bus.Id))
            .ToList();
        if (ids.Count > 0)
        {
            grid.Warnings.Add(
                "These buses have no path to a slack. "
                    + $"They are kept out of service, with all that is connected to them: {FileFaults.List(ids)}."
            );
        }
    }

    // A branch belongs where it is still connected.
    private ILookup<Part, Element> Members()
    {
        var fed = partition
            .Parts.Where(part => part.Transformer is not null)
            .ToDictionary(part => part.Transformer!.Id);
        Part Between(string first, bool? firstOpen, string second) =>
            partition.OwnerOf(firstOpen == true || !partition.IsSupplied(first) ? second : first);
        IEnumerable<(Element Element, Part Part)> all =
        [
            .. grid.Buses.Select(bus => ((Element)bus, partition.OwnerOf(bus.Id))),
            .. grid.Lines.Select(line => ((Element)line, Between(line.From, line.FromOpen, line.To))),
            .. grid.Transformers.Select(unit =>
                ((Element)unit, fed.GetValueOrDefault(unit.Id) ?? Between(unit.HighBus, unit.HighOpen, unit.LowBus))
            ),
            .. grid.Switches.Select(coupler => ((Element)coupler, partition.OwnerOf(coupler.From))),
            .. grid.Shunts.Select(shunt => ((Element)shunt, partition.OwnerOf(shunt.Bus))),
            .. grid.LoadsAndGenerators.Select(element => ((Element)element, partition.OwnerOf(element.Bus))),
            .. grid.Batteries.Select(battery => ((Element)battery, partition.OwnerOf(battery.Bus))),
        ];
        return all.ToLookup(member => member.Part, member => member.Element);
    }

    // The far bus of an open branch may belong to another network, and then appears here too, out of service.
    private Network Build(Part part, List<Element> members, IEnumerable<Part> fed)
    {
        var ids = members.SelectMany(member =>
            member switch
            {
                Bus bus => [bus.Id],
                Line line => [line.From, line.To],
                Transformer unit => [unit.HighBus, unit.LowBus],
                BusSwitch coupler => [coupler.From, coupler.To],
                _ => Array.Empty<string>(),
            }
        );
        bool IsOwn(string bus) =>
            bus == part.ConnectionBus || (partition.IsSupplied(bus) && partition.OwnerOf(bus) == part);
        Downstream[] downstream =
        [
            .. fed.Select(below => new Downstream { Bus = below.ConnectionBus, Network = below.Id }),
        ];
        return new()
        {
            Id = part.Id,
            Name = part.Transformer is null ? grid.Name : part.Transformer.Name,
            FrequencyHz = grid.FrequencyHz,
            Connection = new()
            {
                Bus = part.ConnectionBus,
                OtherBuses = part.OtherBuses.Length > 0 ? part.OtherBuses : null,
                VoltagePu = part.Slack?.VoltagePu is not 1 and var voltagePu ? voltagePu : null,
            },
            Buses = [.. ids.Distinct().Select(id => IsOwn(id) ? buses[id] : buses[id] with { InService = false })],
            Lines = Of<Line>(members),
            Transformers = Of<Transformer>(members),
            Switches = Of<BusSwitch>(members),
            Shunts = Of<Shunt>(members),
            Loads = Of<Load>(members),
            Generators = Of<Generator>(members),
            Batteries = Of<Battery>(members),
            Downstream = downstream.Length > 0 ? downstream : null,
        };
    }

    // The file's own powers, with which a power flow gives the same result as in the tool that wrote it.
    private OperatingPoint PointOf(Part part, Network network)
    {
        var ids = network.ElementsWithPower.Select(element => element.Id).ToList();
        var taps = (network.Transformers ?? [])
            .Where(unit => unit.Tap is not null && grid.TapPositions.ContainsKey(unit.Id))
            .ToDictionary(unit => unit.Id, unit => grid.TapPositions[unit.Id]);
        return new()
        {
            ConnectionVoltagePu = part.Slack?.VoltagePu,
            ConnectionAngleDegrees = part.Slack?.AngleDegrees is not 0 and var degrees ? degrees : null,
            ActiveKw = ids.ToDictionary(id => id, id => grid.Powers[id].Kw),
            ReactiveKvar = ids.ToDictionary(id => id, id => grid.Powers[id].Kvar),
            TapPositions = taps.Count > 0 ? taps : null,
        };
    }

    private ImportedNetwork Describe(Part part, Network network) =>
        new()
        {
            Network = part.Id,
            Upstream = part.Upstream?.Id,
            OperatingPoint = PointOf(part, network),
        };
}
