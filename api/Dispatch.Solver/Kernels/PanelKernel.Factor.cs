using System.Runtime.CompilerServices;
using Dispatch.Solver.Structured;

namespace Dispatch.Solver.Kernels;

/// <summary>
/// The kernels, compiled once for each vector width. In them, l and d are the factor, a is the panel that updates, and
/// c is the one that is updated.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe partial class PanelKernel<TLanes, TVector> : PanelKernel
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    // A tile is two vectors by six columns: twelve sums, which fit sixteen registers with their operands.
    private const int TileColumns = 6;

    public override void Load(FactorStorage factor, int panel, double[] values)
    {
        ref readonly var target = ref factor.Pattern.Panels[panel];
        var entries = factor.Entries.AsSpan((int)target.Offset, target.Width * target.Height);
        entries.Clear();
        var (starts, places) = (factor.Pattern.Matrix.Starts, factor.Pattern.Places);
        for (int k = starts[target.First], end = starts[target.First + target.Width]; k < end; k++)
        {
            entries[places[k]] = values[k];
        }
    }

    public override void Update(FactorStorage factor, int panel, int fromRow, int toRow)
    {
        var pattern = factor.Pattern;
        ref readonly var target = ref pattern.Panels[panel];
        fixed (
            double* entries = factor.Entries,
                pivots = factor.Pivots
        )
        fixed (int* allRows = pattern.TargetRows)
        {
            var c = entries + target.Offset;
            for (int k = pattern.UpdateStarts[panel], end = pattern.UpdateStarts[panel + 1]; k < end; k++)
            {
                ref readonly var update = ref pattern.Updates[k];
                ref readonly var source = ref pattern.Panels[update.Source];
                var rows = allRows + update.TargetRows;
                var count = source.Height - update.FirstRow;
                var (from, to) = (
                    fromRow == 0 ? 0 : LowerBound(rows, count, fromRow),
                    toRow == target.Height ? count : LowerBound(rows, count, toRow)
                );
                var a = entries + source.Offset + update.FirstRow;

                // For so few products, packing tiles would cost more than it saves.
                if (source.Width * update.Columns * count <= 48)
                {
                    SubtractSmall(
                        a,
                        source.Height,
                        source.Width,
                        pivots + source.First,
                        update.Columns,
                        rows,
                        from,
                        to,
                        c,
                        target.Height
                    );
                }
                else
                {
                    SubtractTiles(
                        a,
                        source.Height,
                        source.Width,
                        pivots + source.First,
                        update.Columns,
                        rows,
                        from,
                        to,
                        c,
                        target.Height
                    );
                }
            }
        }
    }

    public override void Factor(FactorStorage factor, int panel)
    {
        ref readonly var target = ref factor.Pattern.Panels[panel];
        var (width, height) = (target.Width, target.Height);
        fixed (
            double* l = &factor.Entries[target.Offset],
                d = &factor.Pivots[target.First],
                signs = &factor.Signs[target.First]
        )
        fixed (int* identity = factor.Identity)
        {
            // For each column j:
            //   v = A[j.., j] - Σ_{k<j} L[j.., k] d[k] L[j, k],  d[j] = v[j],  L[j.., j] = v / d[j].
            // Earlier blocks of columns are subtracted by tiles, and those of the same block one by one.
            for (var block = 0; block < width; block += TileColumns)
            {
                var columns = Math.Min(TileColumns, width - block);
                if (block > 0)
                {
                    SubtractTiles(
                        l + block,
                        height,
                        block,
                        d,
                        columns,
                        identity,
                        0,
                        height - block,
                        l + (block * height) + block,
                        height
                    );
                }

                for (var j = block; j < block + columns; j++)
                {
                    var column = l + (j * height);
                    for (var k = block; k < j; k++)
                    {
                        var earlier = l + (k * height) + j;
                        AddScaled(column + j, -*earlier * d[k], earlier, height - j);
                    }

                    d[j] = Sound(column[j], signs[j]);
                    Scale(column + j + 1, 1 / d[j], height - j - 1);
                }
            }
        }
    }

    private static int LowerBound(int* rows, int count, int row) =>
        new ReadOnlySpan<int>(rows, count).BinarySearch(row) is var found && found < 0 ? ~found : found;

    /// <summary>The same sum as <see cref="SubtractTiles"/>, without vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractSmall(
        double* a,
        int stride,
        int depth,
        double* d,
        int columns,
        int* rows,
        int from,
        int to,
        double* c,
        int targetStride
    )
    {
        for (var k = 0; k < depth; k++, a += stride)
        {
            for (var j = 0; j < columns; j++)
            {
                var weight = a[j] * d[k];
                var column = c + (rows[j] * targetStride);
                for (var i = Math.Max(j, from); i < to; i++)
                {
                    column[rows[i]] -= a[i] * weight;
                }
            }
        }
    }

    /// <summary>
    /// C[rows[i], rows[j]] -= sum_k A[i,k] d[k] A[j,k], for from ≤ i &lt; to and j &lt; columns, on and below the
    /// diagonal.
    /// </summary>
    private static void SubtractTiles(
        double* a,
        int stride,
        int depth,
        double* d,
        int columns,
        int* rows,
        int from,
        int to,
        double* c,
        int targetStride
    )
    {
        var tileRows = 2 * TLanes.Count;
        var packed = stackalloc double[depth * (columns + TileColumns)];
        var tile = stackalloc double[Padding * TileColumns];

        // Packs d[k] A[j, k] in the order in which the tiles read it, with zeros to fill the last block.
        for (var block = 0; block < columns; block += TileColumns)
        {
            var count = Math.Min(TileColumns, columns - block);
            for (var k = 0; k < depth; k++)
            {
                double* source = a + (k * stride) + block,
                    into = packed + (block * depth) + (k * TileColumns);
                for (var j = 0; j < TileColumns; j++)
                {
                    into[j] = j < count ? source[j] * d[k] : 0;
                }
            }
        }

        for (var i = from; i < to; i += tileRows)
        {
            var height = Math.Min(tileRows, to - i);

            // Where the target rows follow each other, the tile is subtracted as whole vectors.
            var contiguous = height == tileRows && rows[i + tileRows - 1] - rows[i] == tileRows - 1;
            for (var block = 0; block < columns && block < i + height; block += TileColumns)
            {
                MultiplyTile(a + i, stride, depth, packed + (block * depth), tile);
                for (int j = 0, count = Math.Min(TileColumns, columns - block); j < count; j++)
                {
                    double* column = c + (rows[block + j] * targetStride),
                        sums = tile + (j * tileRows);
                    if (contiguous)
                    {
                        column += rows[i];
                        TLanes.Store(TLanes.Subtract(TLanes.Load(column), TLanes.Load(sums)), column);
                        TLanes.Store(
                            TLanes.Subtract(TLanes.Load(column + TLanes.Count), TLanes.Load(sums + TLanes.Count)),
                            column + TLanes.Count
                        );
                        continue;
                    }

                    for (var row = 0; row < height; row++)
                    {
                        column[rows[i + row]] -= sums[row];
                    }
                }
            }
        }
    }

    /// <summary>
    /// tile[i, j] = Σ_k a[i, k] packed[k, j]. It is unrolled and kept apart, so that all twelve sums stay in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void MultiplyTile(double* a, nint stride, int depth, double* packed, double* tile)
    {
        TVector upper0 = default,
            upper1 = default,
            upper2 = default,
            upper3 = default,
            upper4 = default,
            upper5 = default;
        TVector lower0 = default,
            lower1 = default,
            lower2 = default,
            lower3 = default,
            lower4 = default,
            lower5 = default;
        for (var end = packed + (depth * TileColumns); packed < end; a += stride, packed += TileColumns)
        {
            TVector upper = TLanes.Load(a),
                lower = TLanes.Load(a + TLanes.Count);
            var weight = TLanes.Broadcast(packed[0]);
            upper0 = TLanes.MultiplyAdd(upper, weight, upper0);
            lower0 = TLanes.MultiplyAdd(lower, weight, lower0);
            weight = TLanes.Broadcast(packed[1]);
            upper1 = TLanes.MultiplyAdd(upper, weight, upper1);
            lower1 = TLanes.MultiplyAdd(lower, weight, lower1);
            weight = TLanes.Broadcast(packed[2]);
            upper2 = TLanes.MultiplyAdd(upper, weight, upper2);
            lower2 = TLanes.MultiplyAdd(lower, weight, lower2);
            weight = TLanes.Broadcast(packed[3]);
            upper3 = TLanes.MultiplyAdd(upper, weight, upper3);
            lower3 = TLanes.MultiplyAdd(lower, weight, lower3);
            weight = TLanes.Broadcast(packed[4]);
            upper4 = TLanes.MultiplyAdd(upper, weight, upper4);
            lower4 = TLanes.MultiplyAdd(lower, weight, lower4);
            weight = TLanes.Broadcast(packed[5]);
            upper5 = TLanes.MultiplyAdd(upper, weight, upper5);
            lower5 = TLanes.MultiplyAdd(lower, weight, lower5);
        }

        TLanes.Store(upper0, tile);
        TLanes.Store(lower0, tile + TLanes.Count);
        TLanes.Store(upper1, tile + (2 * TLanes.Count));
        TLanes.Store(lower1, tile + (3 * TLanes.Count));
        TLanes.Store(upper2, tile + (4 * TLanes.Count));
        TLanes.Store(lower2, tile + (5 * TLanes.Count));
        TLanes.Store(upper3, tile + (6 * TLanes.Count));
        TLanes.Store(lower3, tile + (7 * TLanes.Count));
        TLanes.Store(upper4, tile + (8 * TLanes.Count));
        TLanes.Store(lower4, tile + (9 * TLanes.Count));
        TLanes.Store(upper5, tile + (10 * TLanes.Count));
        TLanes.Store(lower5, tile + (11 * TLanes.Count));
    }
}
