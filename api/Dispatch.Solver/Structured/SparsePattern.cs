namespace Dispatch.Solver.Structured;

/// <summary>The places of a square sparse matrix's entries, by line and in no order within one.</summary>
/// <param name="Indices">It may be longer than the lines need.</param>
internal sealed record SparsePattern(int[] Starts, int[] Indices)
{
    public int Lines => Starts.Length - 1;

    public int Count => Starts[^1];

    public ReadOnlySpan<int> IndicesOf(int line) => Indices.AsSpan(Starts[line], Starts[line + 1] - Starts[line]);
}
