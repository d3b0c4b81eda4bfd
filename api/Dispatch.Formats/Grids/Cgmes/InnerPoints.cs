using Dispatch.Formats.Grids.Cgmes.Cim;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids.Cgmes;

/// <summary>
/// Finds the connectivity nodes inside a topological node that become buses of their own, so that the switches between
/// them are kept, with their limits. In each group that closed switches join, one is the topological node's bus itself.
/// So the node stays one even where TP and the switches disagree.
/// </summary>
internal static class InnerPoints
{
    /// <summary>Well below the buses that a server takes by default.</summary>
    public const int MostBuses = 15_000;

    /// <summary>The bus of each terminal that is not at its node's own bus.</summary>
    public static Dictionary<CimObject, string> Find(
        CimModel model,
        Terminals terminals,
        List<SwitchState> switches,
        Remarks remarks
    )
    {
        string IdOf(CimObject terminal) => (terminals.PointOf(terminal) ?? terminals.NodeOf(terminal))!.Id;
        var inside = switches
            .Where(state => terminals.NodeOf(state.From) is { } node && node == terminals.NodeOf(state.To))
            .ToList();
        var divided = inside.Select(state => terminals.NodeOf(state.From)).ToHashSet();
        var ids = terminals
            .All.Where(item => divided.Contains(terminals.NodeOf(item)))
            .ToDictionary(item => item, IdOf);
        var groups = Topology.Groups(
            ids.Values,
            inside.Where(state => state.Conducts).Select(state => new Link(ids[state.From], ids[state.To], null))
        );
        remarks.Add(
            "These switches are open, but TP has their ends in one node, so they separate nothing",
            inside.Where(state => groups[ids[state.From]] != groups[ids[state.To]]).Select(state => state.Switch)
        );

        remarks.Add(
            "TP puts connectivity nodes that no closed switch joins into these nodes, which stay one",
            ids.Where(terminal => terminals.PointOf(terminal.Key) is not null)
                .GroupBy(terminal => terminals.NodeOf(terminal.Key)!, terminal => groups[terminal.Value])
                .Where(node => node.Distinct().Count() > 1)
                .Select(node => node.Key)
        );

        var mains = ids.GroupBy(terminal => groups[terminal.Value])
            .Select(group =>
                group
                    .MaxBy(terminal =>
                        (
                            terminals.PointOf(terminal.Key) is null,
                            terminals.EquipmentOf(terminal.Key).Kind == "BusbarSection"
                        )
                    )
                    .Value
            )
            .ToHashSet();
        return model.All("TopologicalNode").Length + groups.Count - mains.Count > MostBuses
            ? []
            : ids.Where(terminal => !mains.Contains(terminal.Value)).ToDictionary();
    }
}
