using Dispatch.Solver.Kernels;

namespace Dispatch.Solver.Structured;

/// <summary>Neighbouring columns of L that will be stored as one panel.</summary>
/// <param name="Nonzeros">How many of its entries are not just padding.</param>
internal readonly record struct Supernode(int First, int Width, int Height, long Nonzeros);

/// <summary>
/// Groups the columns of L into relaxed supernodes, along the elimination tree and never across two tasks.
/// </summary>
internal sealed class Supernodes
{
    /// <param name="positions">The place of each of the graph's nodes in that order.</param>
    public Supernodes(SparsePattern graph, EliminationOrder order, int[] positions)
    {
        var (parents, counts) = EliminationTree(graph, order.Nodes, positions);
        int[] oneTask = [graph.Lines];
        var phases = AreIndependent(order.Phases, parents) ? order.Phases : [oneTask];
        All = new(graph.Lines / 2);
        Phases = new (int From, int To)[phases.Length][];
        var column = 0;
        foreach (var (phase, ends) in phases.Index())
        {
            List<(int From, int To)> tasks = [];
            foreach (var end in ends)
            {
                var first = All.Count;
                for (; column < end; column++)
                {
                    All.Add(new(column, 1, counts[column], counts[column]));
                    MergeLast(first, parents);
                }

                tasks.Add((first, All.Count));
            }

            Phases[phase] = [.. tasks.Where(task => task.To > task.From)];
        }
    }

    public List<Supernode> All { get; }

    /// <summary>For each phase, the range of supernodes of each task that has any.</summary>
    public (int From, int To)[][] Phases { get; }

    // A column's parent is the first row below its diagonal in L, and its count is its number of entries. A row of L
    // has entries in the columns on the paths that lead up the tree from those of the matrix's row.
    private static (int[] Parents, int[] Counts) EliminationTree(SparsePattern graph, int[] nodes, int[] positions)
    {
        int[] parents = new int[nodes.Length],
            counts = new int[nodes.Length],
            visited = new int[nodes.Length];
        for (var row = 0; row < nodes.Length; row++)
        {
            (parents[row], counts[row], visited[row]) = (int.MaxValue, 1, row);
            foreach (var neighbour in graph.IndicesOf(nodes[row]))
            {
                for (
                    var column = positions[neighbour];
                    column < row && visited[column] != row;
                    column = parents[column]
                )
                {
                    parents[column] = Math.Min(parents[column], row);
                    visited[column] = row;
                    counts[column]++;
                }
            }
        }

        return (parents, counts);
    }

    // Stages are only a hint: if they mislead, the factor is still right, in one task.
    private static bool AreIndependent(int[][] phases, int[] parents)
    {
        var column = 0;
        foreach (var phase in phases)
        {
            foreach (var end in phase)
            {
                for (; column < end; column++)
                {
                    if (parents[column] >= end && parents[column] < phase[^1])
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }

    // A child joins its parent while the zeros that this stores cost less than a panel's overhead.
    private void MergeLast(int firstOfTask, int[] parents)
    {
        while (All.Count - firstOfTask >= 2)
        {
            var (child, parent) = (All[^2], All[^1]);
            var (width, height) = (child.Width + parent.Width, child.Width + parent.Height);
            var nonzeros = child.Nonzeros + parent.Nonzeros;
            var stored = ((long)width * height) - (width * (width - 1) / 2);
            var isChild = parents[parent.First - 1] < parent.First + parent.Width;
            if (!isChild || width > PanelKernel.MaxWidth || stored - nonzeros > 24 + (0.09 * stored))
            {
                return;
            }

            All.RemoveAt(All.Count - 1);
            All[^1] = new(child.First, width, height, nonzeros);
        }
    }
}
