using Dispatch.Formats.Grids.Cgmes.Cim;

namespace Dispatch.Formats.Grids.Cgmes;

/// <summary>
/// Which equipment is at which node. A terminal's node is its topological node, or else its connectivity node.
/// </summary>
internal sealed class Terminals
{
    private readonly ILookup<CimObject, CimObject> byEquipment;
    private readonly Dictionary<CimObject, (CimObject Equipment, CimObject? Node, CimObject? Point)> links = [];
    private readonly HashSet<CimObject> boundary = [];

    public Terminals(CimModel model, Remarks remarks)
    {
        byEquipment = model.ByOwner("ConductingEquipment", "Terminal");

        // TP may name the topological node at the connectivity node, at the terminal, or at only some terminals.
        Dictionary<CimObject, CimObject> nodeOfPoint = [];
        foreach (var terminal in model.All("Terminal"))
        {
            if (
                model.Find(terminal, "ConnectivityNode") is { } point
                && (model.Find(point, "TopologicalNode") ?? model.Find(terminal, "TopologicalNode")) is { } node
            )
            {
                nodeOfPoint.TryAdd(point, node);
            }
        }

        var marked = model.All("BoundaryPoint").Select(mark => model.Find(mark, "ConnectivityNode")).ToHashSet();
        bool IsMarked(CimObject? node) =>
            node is not null
            && (marked.Contains(node) || node.Flag("boundaryPoint") == true || !node.Origin.File.DescribesGrid);
        boundary.UnionWith(model.All("TopologicalNode").Where(IsMarked));
        links.EnsureCapacity(model.All("Terminal").Length);
        foreach (var terminals in byEquipment)
        {
            foreach (var terminal in terminals)
            {
                var point = model.Find(terminal, "ConnectivityNode");
                var stated = model.Find(terminal, "TopologicalNode");
                var node = point is null ? stated : nodeOfPoint.GetValueOrDefault(point, point);
                if (stated is not null && stated != node)
                {
                    // Following the terminal would cut what EQ joins at one connectivity node.
                    remarks.Add(
                        "TP has a terminal of these in another node than its connectivity node, which counts",
                        terminals.Key
                    );
                }

                links[terminal] = (terminals.Key, node, point);
                if (IsMarked(point))
                {
                    boundary.Add(node!);
                }
            }
        }
    }

    /// <summary>All that has a terminal, whatever its class.</summary>
    public IEnumerable<CimObject> Equipment => byEquipment.Select(terminals => terminals.Key);

    public IEnumerable<CimObject> All => links.Keys;

    public IEnumerable<CimObject> Of(CimObject equipment) => byEquipment[equipment];

    /// <summary>The terminals of equipment that must have just so many, in their order.</summary>
    public CimObject[] Exactly(int count, CimObject equipment) =>
        Of(equipment).OrderBy(terminal => terminal.Optional("sequenceNumber")).ToArray() is var found
        && found.Length == count
            ? found
            : throw equipment.Unreadable($"has {found.Length} terminals, but needs {count}");

    public CimObject EquipmentOf(CimObject terminal) => links[terminal].Equipment;

    public CimObject? NodeOf(CimObject? terminal) => terminal is null ? null : links.GetValueOrDefault(terminal).Node;

    /// <summary>Its connectivity node.</summary>
    public CimObject? PointOf(CimObject terminal) => links[terminal].Point;

    public bool IsConnected(CimObject terminal) => terminal.Flag("connected") != false && NodeOf(terminal) is not null;

    public bool IsBoundary(CimObject node) => boundary.Contains(node);
}
