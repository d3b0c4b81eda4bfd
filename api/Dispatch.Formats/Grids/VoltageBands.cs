using Dispatch.Contracts;
using Dispatch.Grid;

namespace Dispatch.Formats.Grids;

/// <summary>Makes a valid band of the edges that a file gives for a bus.</summary>
internal static class VoltageBands
{
    // Files write 0 and 2 for an edge that they do not have.
    private const double NoLowerEdge = 0,
        NoUpperEdge = 2;

    /// <summary>The bus with those edges that are real limits.</summary>
    public static Bus With(Bus bus, double? lowest, double? highest, SourceGrid grid)
    {
        double? Real(double? edge)
        {
            if (edge is < NoLowerEdge or > NoUpperEdge)
            {
                grid.Note(
                    "These buses have a voltage limit outside 0 to 2 pu, so the default of 0.9 or 1.1 pu stands for it",
                    FileFaults.Quote(bus.Id)
                );
            }

            return edge is > NoLowerEdge and < NoUpperEdge ? edge : null;
        }

        return bus with
        {
            MinVoltagePu = Real(lowest),
            MaxVoltagePu = Real(highest),
        };
    }

    public static void Fit(SourceGrid grid)
    {
        var nodes = Topology.Groups(
            grid.Buses.Select(bus => bus.Id),
            Topology.Links(grid.Whole()).Where(link => link.MakesOneNode)
        );
        var slacks = grid.Slacks.ToLookup(slack => nodes[slack.Bus], slack => slack.VoltagePu);
        for (var index = 0; index < grid.Buses.Count; index++)
        {
            var bus = grid.Buses[index];
            if (slacks[nodes[bus.Id]].Any(voltagePu => voltagePu < bus.MinVoltagePu || voltagePu > bus.MaxVoltagePu))
            {
                grid.Note(
                    "A slack holds these buses outside their own band, which counts as no violation at a connection",
                    FileFaults.Quote(bus.Id)
                );
            }

            if (bus.LowerLimitPu < bus.UpperLimitPu)
            {
                continue;
            }

            // A single edge may lie beyond the default of the other, which then gives way.
            grid.Buses[index] = bus switch
            {
                { MaxVoltagePu: null, MinVoltagePu: < NoUpperEdge } => bus with { MaxVoltagePu = NoUpperEdge },
                { MinVoltagePu: null, MaxVoltagePu: > NoLowerEdge } => bus with { MinVoltagePu = NoLowerEdge },
                _ => bus with { MinVoltagePu = null, MaxVoltagePu = null },
            };

            // Files often pin a slack by two equal edges, and a connection's bus has no band.
            if (grid.Buses[index].MinVoltagePu is null && !slacks.Contains(nodes[bus.Id]))
            {
                grid.Note(
                    "These buses' lower voltage limit is not below the upper, so they got the default of 0.9 to 1.1 pu",
                    $"{FileFaults.Quote(bus.Id)} ({FileFaults.Figure(bus.LowerLimitPu)} to "
                        + $"{FileFaults.Figure(bus.UpperLimitPu)})"
                );
            }
        }
    }
}
