using Dispatch.Contracts;
using Dispatch.Formats.Grids.Cgmes.Cim;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids.Cgmes.Elements;

/// <summary>Chooses what feeds each island, and finds its voltage.</summary>
internal sealed class Slacks(Conversion conversion)
{
    private readonly SourceGrid grid = conversion.Grid;
    private readonly HashSet<CimObject> chosen = [];
    private readonly HashSet<CimObject> angleReferences =
    [
        .. conversion
            .Model.All("TopologicalIsland")
            .Select(island => conversion.Model.Find(island, "AngleRefTopologicalNode"))
            .OfType<CimObject>()
            .Where(node => conversion.Buses.OfNode(node) is not null),
    ];

    /// <summary>Returns the equipment that became a slack, whose power is a result and no longer given.</summary>
    public HashSet<CimObject> Add(List<Injection> injections)
    {
        var islands = Topology.Groups(grid.Buses.Select(bus => bus.Id), conversion.Links());
        var sources = injections
            .Where(injection => injection.IsOn && Vocabulary.Sources.Contains(injection.Item.Kind))
            .OrderBy(source => source.Priority)
            .ThenBy(source => !angleReferences.Contains(source.Node))
            .ThenBy(source => source.Target is null)
            .ThenByDescending(source => source.Bus.NominalKv)
            .ThenBy(source => source.Power?.Kw ?? 0)
            .ToLookup(source => islands[source.Bus.Id]);
        var references = angleReferences.ToLookup(node => islands[conversion.Buses.OfNode(node)!.Id]);
        var levels = grid.Buses.ToLookup(bus => islands[bus.Id], bus => bus.NominalKv);

        // The largest island comes first, and so becomes the first network.
        var bySize = islands
            .Values.CountBy(island => island)
            .OrderByDescending(size => size.Value)
            .Select(size => size.Key)
            .ToList();
        foreach (var island in bySize.Where(island => sources.Contains(island) || references.Contains(island)))
        {
            Feed([.. sources[island]], references[island].FirstOrDefault(), levels[island].Max());
        }

        // A machine is no proof that an island is alive, so it is the last resort.
        if (grid.Slacks.Count == 0 && bySize.SelectMany(island => sources[island]).FirstOrDefault() is { } last)
        {
            AddSubstitute(last);
        }

        return grid.Slacks.Count > 0
            ? chosen
            : throw FileFaults.Unreadable(
                "file",
                "has no slack: no ExternalNetworkInjection, machine or other source is in service and connected, "
                    + "and no SV profile names an angle reference"
            );
    }

    private void Feed(List<Injection> sources, CimObject? reference, double topKv)
    {
        // An external grid with a power of its own and no control gives way to a source that is named as the slack.
        bool GivesWay(Injection external) =>
            external is { HasPriority: false, Target: null, Solved: null, Planned.Kw: not 0 } && sources[0].HasPriority;
        bool IsMeantToFeed(Injection source) =>
            source.HasPriority
            || source.Item.Positive("voltageMagnitude") is not null
            || (conversion.Terminals.IsBoundary(source.Node) && (source.Power?.Kw < 0 || IsAtTop(source)));
        bool IsAtTop(Injection source) => source.Item.Kind == "EquivalentInjection" && source.Bus.NominalKv >= topKv;
        if (
            sources.FindAll(source => source.Item.Kind == "ExternalNetworkInjection" && !GivesWay(source))
            is [var first, .. var others]
        )
        {
            AddSlack(first);
            others.FindAll(other => IsInfeedBeside(first, other)).ForEach(AddSlack);
        }
        else if ((sources.Find(source => source.Node == reference) ?? sources.Find(IsMeantToFeed)) is { } source)
        {
            AddSubstitute(source);
        }
        else if (reference is not null && conversion.Solved.Voltage(reference) is var (kv, degrees))
        {
            var bus = conversion.Buses.OfNode(reference)!;
            conversion.Remarks.Add(
                "No external grid feeds these nodes' islands, so each is the slack as their angle reference",
                reference
            );
            AddSlack(reference, bus, kv / bus.NominalKv, degrees);
        }
    }

    // Any other external grid has a power of its own, and stays an injection.
    private bool IsInfeedBeside(Injection first, Injection other) =>
        other.Power is null
        || (other.HasPriority && other.Priority == first.Priority)
        || (other is { Target: not null, Planned: null or { Kw: 0 } } && VoltageOf(other) == VoltageOf(first));

    private void AddSubstitute(Injection source)
    {
        conversion.Remarks.Add("No external grid feeds their islands, so these became the slack", source.Item);
        AddSlack(source);
    }

    private void AddSlack(Injection source)
    {
        var voltage = VoltageOf(source);
        if (voltage is null)
        {
            conversion.Remarks.Add(
                "These slacks have no voltage in SV and no set voltage in SSH, so they are at 1 pu",
                source.Item
            );
        }
        else if (
            conversion.Solved.Voltage(source.Node) is null
            && source.Target?.Bus.Id is { } held
            && held != source.Node.Id
        )
        {
            conversion.Remarks.Add(
                "These slacks control another node, but hold their own at its set voltage",
                source.Item
            );
        }

        NoteWhatASlackLacks(source.Item);
        chosen.Add(source.Item);
        AddSlack(source.Item, source.Bus, voltage?.Pu ?? 1, voltage?.Degrees ?? 0);
    }

    private void NoteWhatASlackLacks(CimObject item)
    {
        bool HasRange(string least, string most) =>
            item.Optional(least) != item.Optional(most)
            && (item.Optional(least) > -SourceGrid.NoLimitMw || item.Optional(most) < SourceGrid.NoLimitMw);
        if (HasRange("minP", "maxP") || HasRange("minQ", "maxQ"))
        {
            conversion.Remarks.Add(
                "A connection's power has no limit, so these slacks' bounds on it are left out",
                item
            );
        }

        if (
            item.Kind == "EnergySource"
            && (item.Optional("r") is not (null or 0) || item.Optional("x") is not (null or 0))
        )
        {
            conversion.Remarks.Add("These slacks hold their node's voltage, without their inner impedance", item);
        }
    }

    private void AddSlack(CimObject item, Bus bus, double pu, double degrees) =>
        grid.Slacks.Add(
            pu is >= 0.5 and <= 1.5
                ? new(item.Place, bus.Id, pu, degrees % 360)
                : throw item.Unreadable(
                    FormattableString.Invariant(
                        $"is the slack, but has {pu * bus.NominalKv:G6} kV at a node of {bus.NominalKv} kV"
                    )
                )
        );

    private (double Pu, double Degrees)? VoltageOf(Injection source) =>
        conversion.Solved.Voltage(source.Node) is var (kv, degrees) ? (kv / source.Bus.NominalKv, degrees)
        : (source.Target?.VoltagePu ?? source.Item.Positive("voltageMagnitude") / source.Bus.NominalKv) is { } pu
            ? (pu, 0)
        : null;
}
