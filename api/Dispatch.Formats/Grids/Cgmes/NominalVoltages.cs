using Dispatch.Formats.Grids.Cgmes.Cim;

namespace Dispatch.Formats.Grids.Cgmes;

/// <summary>Finds the nominal voltage of each node that has equipment.</summary>
internal sealed class NominalVoltages
{
    private readonly CimModel model;
    private readonly Dictionary<CimObject, double> found = [];

    public NominalVoltages(CimModel model, Terminals terminals)
    {
        this.model = model;
        foreach (var terminal in terminals.All)
        {
            if (terminals.NodeOf(terminal) is { } node && !found.ContainsKey(node))
            {
                Set(node, Stated(node) ?? Stated(terminals.PointOf(terminal)));
            }
        }

        // A node in a line's container, or in none, has the voltage of what is connected to it.
        var open = terminals.All.Where(terminal => terminals.NodeOf(terminal) is { } node && !found.ContainsKey(node));
        if (open.Any())
        {
            Infer(terminals);
        }
    }

    public double? this[CimObject node] => found.TryGetValue(node, out var kv) ? kv : Stated(node);

    /// <summary>The voltage level of a node or of equipment, perhaps through a bay.</summary>
    public CimObject? LevelOf(CimObject? item)
    {
        var container = model.Find(item, "ConnectivityNodeContainer") ?? model.Find(item, "EquipmentContainer");
        return container?.Kind == "VoltageLevel" ? container : model.Find(container, "VoltageLevel");
    }

    private double? Stated(CimObject? item) =>
        (model.Find(item, "BaseVoltage") ?? model.Find(LevelOf(item), "BaseVoltage"))?.Positive("nominalVoltage");

    private bool Set(CimObject? node, double? kv) => node is not null && kv is not null && found.TryAdd(node, kv.Value);

    private void Infer(Terminals terminals)
    {
        string[] joining = [.. Vocabulary.Lines, .. Vocabulary.Switches];
        var atNode = terminals.All.ToLookup(terminals.NodeOf, terminals.EquipmentOf);
        HashSet<CimObject> passed = [];
        void Spread()
        {
            Queue<CimObject> known = new(found.Keys);
            while (known.TryDequeue(out var node))
            {
                var ends = atNode[node]
                    .Where(item => joining.Contains(item.Kind) && passed.Add(item))
                    .SelectMany(terminals.Of);
                foreach (var other in ends.Select(terminals.NodeOf).Where(other => Set(other, found[node])))
                {
                    known.Enqueue(other!);
                }
            }
        }

        Spread();
        foreach (var end in model.All("PowerTransformerEnd"))
        {
            Set(terminals.NodeOf(model.Find(end, "Terminal")), Stated(end));
        }

        foreach (var terminal in terminals.All.Where(item => terminals.EquipmentOf(item).Kind != "PowerTransformer"))
        {
            Set(terminals.NodeOf(terminal), Stated(terminals.EquipmentOf(terminal)));
        }

        Spread();
    }
}
