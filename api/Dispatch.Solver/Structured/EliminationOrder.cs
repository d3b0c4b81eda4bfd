using CSparse;
using CSparse.Ordering;

namespace Dispatch.Solver.Structured;

/// <summary>
/// The order in which to eliminate a graph's nodes, cut into phases of tasks that do not touch each other.
/// </summary>
/// <param name="Phases">For each phase, the position at which each of its tasks ends.</param>
internal sealed record EliminationOrder(int[] Nodes, int[][] Phases)
{
    /// <summary>Approximate minimum degree, for a program without stages.</summary>
    public static EliminationOrder General(SparsePattern graph)
    {
        var size = graph.Lines;
        var sorted = new SparseMatrix(graph.Starts, graph.Indices[..graph.Count], new double[graph.Count]).Transpose(
            size
        );
        var matrix = new CSparse.Double.SparseMatrix(size, size, sorted.Values, sorted.Indices, sorted.Starts);
        return new(
            size < 3
                ? [.. Enumerable.Range(0, size)]
                : AMD.Generate(matrix, ColumnOrdering.MinimumDegreeAtPlusA)[..size],
            [
                [size],
            ]
        );
    }
}
