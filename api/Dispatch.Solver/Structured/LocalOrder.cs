using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dispatch.Solver.Structured;

/// <summary>
/// Orders a small block by exact minimum degree, counting neighbours outside it. Most blocks are alike and share the
/// work.
/// </summary>
internal sealed class LocalOrder(SparsePattern graph)
{
    private const int Eliminated = int.MaxValue;

    private readonly Dictionary<string, int[]> known = [];
    private readonly int[] numbers = new int[graph.Lines];
    private readonly List<int> members = [],
        shape = [];

    // Of the block before, which the next is most often like.
    private string lastKey = "";
    private int[] order = [];

    public void Sort(Span<int> block)
    {
        // The block's own nodes are numbered from 1, then its outside neighbours; 0 ends a node's list.
        members.Clear();
        shape.Clear();
        foreach (var node in block)
        {
            Number(node);
        }

        foreach (var node in block)
        {
            foreach (var neighbour in graph.IndicesOf(node))
            {
                shape.Add(Number(neighbour));
            }

            shape.Add(0);
        }

        // The list is read as a string, so that blocks of one shape can be looked up without allocating.
        var key = MemoryMarshal.Cast<int, char>(CollectionsMarshal.AsSpan(shape));
        var lookup = known.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!key.SequenceEqual(lastKey) && !lookup.TryGetValue(key, out lastKey!, out order!))
        {
            known[lastKey = new(key)] = order = MinimumDegree(block.Length, members.Count);
        }

        for (var position = 0; position < order.Length; position++)
        {
            block[position] = members[order[position]];
        }

        foreach (var node in members)
        {
            numbers[node] = 0;
        }
    }

    // Gives a node the pivot's neighbours in place of the pivot, and returns its new degree.
    private static int Join(Span<ulong> own, ReadOnlySpan<ulong> pivots, int pivot)
    {
        var degree = 0;
        for (var word = 0; word < own.Length; word++)
        {
            own[word] = (own[word] | pivots[word]) & ~(word == pivot / 64 ? 1UL << pivot : 0);
            degree += BitOperations.PopCount(own[word]);
        }

        return degree;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Number(int node)
    {
        if (numbers[node] == 0)
        {
            members.Add(node);
            numbers[node] = members.Count;
        }

        return numbers[node];
    }

    // Each node's neighbours are a set of bits. Eliminating a node joins its neighbours to each other.
    private int[] MinimumDegree(int size, int withNeighbours)
    {
        var words = (withNeighbours + 63) / 64;
        var adjacent = new ulong[size * words];
        var degrees = new int[size];
        var current = 0;
        foreach (var number in shape)
        {
            if (number == 0)
            {
                current++;
                continue;
            }

            adjacent[(current * words) + ((number - 1) / 64)] |= 1UL << (number - 1);
            degrees[current]++;
        }

        bool Touches(int node, int other) => (adjacent[(node * words) + (other / 64)] & (1UL << other)) != 0;

        // Listing each subtree of the elimination tree together lets neighbouring columns merge into panels.
        List<List<int>> subtrees = [];
        for (var left = size; left > 0; left--)
        {
            var pivot = TensorPrimitives.IndexOfMin<int>(degrees);
            degrees[pivot] = Eliminated;
            for (var node = 0; node < size; node++)
            {
                if (degrees[node] != Eliminated && Touches(pivot, node))
                {
                    degrees[node] = Join(
                        adjacent.AsSpan(node * words, words),
                        adjacent.AsSpan(pivot * words, words),
                        pivot
                    );
                }
            }

            List<int> joined = [];
            for (var root = 0; root < subtrees.Count; root++)
            {
                if (Touches(subtrees[root][^1], pivot))
                {
                    joined.AddRange(subtrees[root]);
                    subtrees.RemoveAt(root--);
                }
            }

            joined.Add(pivot);
            subtrees.Add(joined);
        }

        return [.. subtrees.SelectMany(subtree => subtree)];
    }
}
