using Dispatch.Contracts;
using Dispatch.Formats.Grids.Cgmes.Cim;

namespace Dispatch.Formats.Grids.Cgmes.Elements;

/// <summary>Makes the nodes buses, and tells each terminal's bus.</summary>
internal sealed class Buses
{
    private readonly Conversion conversion;
    private readonly NominalVoltages voltages;
    private readonly Dictionary<CimObject, Bus> byNode = [];
    private readonly Dictionary<CimObject, Bus> byInnerTerminal = [];

    public Buses(Conversion conversion)
    {
        this.conversion = conversion;
        var (model, terminals) = (conversion.Model, conversion.Terminals);
        voltages = new(model, terminals);

        // A boundary set has the nodes of many models, and only those that this one uses belong to it.
        foreach (var node in model.All("TopologicalNode"))
        {
            if (node.IsDefined && !terminals.IsBoundary(node) && voltages[node] is not null)
            {
                Add(node);
            }
        }

        foreach (var terminal in terminals.All)
        {
            if (
                terminals.NodeOf(terminal) is { } node
                && !byNode.ContainsKey(node)
                && Vocabulary.Modelled.Contains(terminals.EquipmentOf(terminal).Kind)
            )
            {
                Add(node);
            }
        }

        AddInner(InnerPoints.Find(model, terminals, conversion.Switches, conversion.Remarks));
    }

    public Bus? OfNode(CimObject? node) => node is null ? null : byNode.GetValueOrDefault(node);

    public Bus? At(CimObject terminal) =>
        byInnerTerminal.GetValueOrDefault(terminal) ?? OfNode(conversion.Terminals.NodeOf(terminal));

    /// <summary>For the end of a branch. One without a node is open, and gets a dead bus.</summary>
    public Bus AtEnd(CimObject terminal, double kv)
    {
        if (At(terminal) is { } bus)
        {
            return bus;
        }

        conversion.Remarks.Add(
            "These have an end at no node, which is taken as open",
            conversion.Terminals.EquipmentOf(terminal)
        );
        conversion.Grid.Buses.Add(
            byInnerTerminal[terminal] = new()
            {
                Id = terminal.Id,
                NominalKv = kv,
                InService = false,
            }
        );
        return byInnerTerminal[terminal];
    }

    private void Add(CimObject node)
    {
        var kv = voltages[node]
            ?? throw node.Unreadable(
                "has no nominal voltage; its BaseVoltage or VoltageLevel may be in a boundary set that is missing"
            );
        var (min, max) = conversion.Limits.BandOf(node, voltages.LevelOf(node), kv);
        conversion.Grid.Buses.Add(
            byNode[node] = new()
            {
                Id = node.Id,
                Name = node.Name,
                NominalKv = kv,
                MinVoltagePu = min,
                MaxVoltagePu = max,
            }
        );
    }

    private void AddInner(Dictionary<CimObject, string> ids)
    {
        Dictionary<string, Bus> inner = [];
        foreach (var (terminal, id) in ids)
        {
            if (!inner.TryGetValue(id, out var bus))
            {
                bus = At(terminal)! with { Id = id, Name = conversion.Terminals.PointOf(terminal)?.Name };
                conversion.Grid.Buses.Add(inner[id] = bus);
            }

            byInnerTerminal[terminal] = bus;
        }
    }
}
