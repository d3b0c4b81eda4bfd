using System.Numerics;
using System.Runtime.InteropServices;
using CSparse;
using CSparse.Double.Factorization;
using CSparse.Storage;

namespace Dispatch.Grid;

/// <summary>
/// The factored derivative of Y v - conj(s / v), on all nodes but the slack:
///   dv ↦ Y dv + conj(s / v²) conj(dv).
/// The conjugate makes that linear over the reals only, so each node has two real rows and columns. Each regulation
/// adds a column for its boost, and a row for its voltage's magnitude or, while its taps are held, for the boost.
/// </summary>
internal sealed class Jacobian(GridModel grid, SparseLU? factor, bool[] held)
{
    private readonly double[] input = new double[NodeRows(grid) + held.Length],
        output = new double[NodeRows(grid) + held.Length];

    /// <summary>Null if it is singular, as it is at the limit of loadability.</summary>
    /// <param name="held">By regulation: whether its taps stay where they are.</param>
    public static Jacobian? At(
        GridModel grid,
        ReadOnlySpan<Complex> injections,
        ReadOnlySpan<Complex> state,
        bool[] held
    )
    {
        var (size, y) = (NodeRows(grid) + held.Length, grid.Admittance);
        if (size == 0)
        {
            return new(grid, null, held);
        }

        var entries = new CoordinateStorage<double>(size, size, (4 * y.NonZerosCount) + (20 * grid.Taps.Length));
        for (var node = 1; node < grid.Nodes; node++)
        {
            var load = Complex.Conjugate(injections[node] / (state[node] * state[node]));
            for (var k = y.ColumnPointers[node]; k < y.ColumnPointers[node + 1]; k++)
            {
                AddBlock(entries, y.RowIndices[k], node, y.Values[k], y.RowIndices[k] == node ? load : 0);
            }
        }

        AddRegulations(entries, grid, state, held);
        try
        {
            var matrix = CompressedColumnStorage<double>.OfIndexed(entries);
            var factor = SparseLU.Create(matrix, ColumnOrdering.MinimumDegreeAtPlusA, AdmittanceFactor.PivotThreshold);
            return new(grid, factor, held);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            // CSparse reports a singular matrix as a bare Exception.
            return null;
        }
    }

    /// <summary>
    /// The change of the voltages and boosts for a change of injected current, by node. The slack's is left alone.
    /// </summary>
    /// <param name="raises">By regulation: by how much its voltage is to rise, unless it is held. Default 0.</param>
    public void Solve(ReadOnlySpan<Complex> currents, Span<Complex> change, double[]? raises = null)
    {
        var nodeRows = NodeRows(grid);
        MemoryMarshal.Cast<Complex, double>(currents[1..]).CopyTo(input);
        for (var index = 0; index < held.Length; index++)
        {
            input[nodeRows + index] = held[index] ? 0 : raises?[index] ?? 0;
        }

        factor?.Solve(input, output);
        MemoryMarshal.Cast<double, Complex>(output.AsSpan(0, nodeRows)).CopyTo(change[1..]);
        for (var index = 0; index < held.Length; index++)
        {
            change[grid.Regulations[index].Slot] = output[nodeRows + index];
        }
    }

    private static int NodeRows(GridModel grid) => RowOf(grid.Nodes);

    private static int RowOf(int node) => 2 * (node - 1);

    // For Y = G + jB and conj(s / v²) = a + jb, the block is [G + a, b - B; B + b, G - a].
    private static void AddBlock(CoordinateStorage<double> entries, int node, int other, Complex y, Complex load)
    {
        if (node > 0 && other > 0)
        {
            var (row, column) = (RowOf(node), RowOf(other));
            entries.At(row, column, y.Real + load.Real);
            entries.At(row, column + 1, load.Imaginary - y.Imaginary);
            entries.At(row + 1, column, y.Imaginary + load.Imaginary);
            entries.At(row + 1, column + 1, y.Real - load.Real);
        }
    }

    private static void AddRegulations(
        CoordinateStorage<double> entries,
        GridModel grid,
        ReadOnlySpan<Complex> state,
        bool[] held
    )
    {
        foreach (var (row, column, value) in grid.TapEntries(state))
        {
            AddBlock(entries, row, column, value, 0);
        }

        foreach (var (index, regulation) in grid.Regulations.Index())
        {
            var own = NodeRows(grid) + index;
            if (held[index] || regulation.Node == 0)
            {
                entries.At(own, own, 1);
                continue;
            }

            var unit = state[regulation.Node] / state[regulation.Node].Length();
            entries.At(own, RowOf(regulation.Node), unit.Real);
            entries.At(own, RowOf(regulation.Node) + 1, unit.Imaginary);
            foreach (var tap in regulation.Taps)
            {
                var column = tap.ColumnOfBoost(regulation.BoostIn(state), state);
                foreach (var (node, value) in column.Where(entry => entry.Node > 0))
                {
                    entries.At(RowOf(node), own, value.Real);
                    entries.At(RowOf(node) + 1, own, value.Imaginary);
                }
            }
        }
    }
}
