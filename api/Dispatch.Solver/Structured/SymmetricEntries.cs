using System.Buffers;

namespace Dispatch.Solver.Structured;

/// <summary>
/// The places of a symmetric matrix's entries, in one triangle and without values. A place may be listed many times.
/// </summary>
internal sealed class SymmetricEntries : IDisposable
{
    private readonly int size;

    private readonly int[] first,
        second;

    /// <param name="upper">An upper triangle whose entries are listed first, after the whole diagonal.</param>
    /// <param name="further">How many will be added.</param>
    public SymmetricEntries(int size, SparseMatrix upper, int further)
    {
        this.size = size;
        first = GC.AllocateUninitializedArray<int>(size + upper.Indices.Length + further);
        second = ArrayPool<int>.Shared.Rent(first.Length);
        for (var node = 0; node < size; node++)
        {
            Add(node, node);
        }

        for (var column = 0; column < upper.Lines; column++)
        {
            AddColumn(upper.IndicesOf(column), column);
        }
    }

    public int Count { get; private set; }

    /// <summary>How many entries <see cref="AddPairs"/> lists.</summary>
    public static int PairsOf(int indices) => indices * (indices + 1) / 2;

    public void AddColumn(ReadOnlySpan<int> rows, int column)
    {
        foreach (var row in rows)
        {
            Add(row, column);
        }
    }

    /// <summary>Lists every pair of these indices, as the outer product of a sparse vector has them.</summary>
    public void AddPairs(ReadOnlySpan<int> indices)
    {
        for (var j = 0; j < indices.Length; j++)
        {
            AddColumn(indices[..(j + 1)], indices[j]);
        }
    }

    /// <summary>Each node's neighbours, once.</summary>
    public SparsePattern ToGraph()
    {
        var starts = new int[size + 2];
        for (var k = size; k < first.Length; k++)
        {
            if (first[k] != second[k])
            {
                starts[first[k] + 2]++;
                starts[second[k] + 2]++;
            }
        }

        var neighbours = GC.AllocateUninitializedArray<int>(Arrays.Accumulate(starts));
        for (var k = size; k < first.Length; k++)
        {
            if (first[k] != second[k])
            {
                neighbours[starts[first[k] + 1]++] = second[k];
                neighbours[starts[second[k] + 1]++] = first[k];
            }
        }

        var (graph, listedBy) = (new SparsePattern(new int[size + 1], neighbours), new int[size]);
        for (int node = 0, kept = 0; node < size; node++)
        {
            foreach (var neighbour in neighbours.AsSpan(starts[node]..starts[node + 1]))
            {
                if (listedBy[neighbour] != node + 1)
                {
                    (listedBy[neighbour], neighbours[kept++]) = (node + 1, neighbour);
                }
            }

            graph.Starts[node + 1] = kept;
        }

        return graph;
    }

    /// <summary>The lower triangle by columns, with each place once. This uses the list up.</summary>
    /// <param name="positions">The new place of each row and column.</param>
    /// <returns>The triangle, and the place in it of each entry of the list.</returns>
    public (SparsePattern Lower, int[] Places) ToLower(int[] positions)
    {
        var starts = new int[size + 2];
        for (var k = 0; k < first.Length; k++)
        {
            var (one, other) = (positions[first[k]], positions[second[k]]);
            (first[k], second[k]) = (Math.Min(one, other), Math.Max(one, other));
            starts[first[k] + 2]++;
        }

        var byColumn = GC.AllocateUninitializedArray<int>(Arrays.Accumulate(starts));
        for (var k = 0; k < first.Length; k++)
        {
            byColumn[starts[first[k] + 1]++] = k;
        }

        // The rows overwrite the entries that have been read. Places count from 1 here, so that 0 is none.
        var (lower, placeOfRow) = (new SparsePattern(new int[size + 1], byColumn), new int[size]);
        var places = first;
        for (int column = 0, kept = 0; column < size; column++)
        {
            foreach (var entry in byColumn.AsSpan(starts[column]..starts[column + 1]))
            {
                var row = second[entry];
                if (placeOfRow[row] <= lower.Starts[column])
                {
                    byColumn[kept++] = row;
                    placeOfRow[row] = kept;
                }

                places[entry] = placeOfRow[row] - 1;
            }

            lower.Starts[column + 1] = kept;
        }

        return (lower, places);
    }

    public void Dispose() => ArrayPool<int>.Shared.Return(second);

    private void Add(int row, int column) => (first[Count], second[Count++]) = (row, column);
}
