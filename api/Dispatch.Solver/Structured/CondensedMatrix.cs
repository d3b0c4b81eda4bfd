using Dispatch.Threading;

namespace Dispatch.Solver.Structured;

/// <summary>
/// The matrix that is factored: [P + δ + A'(H + δ)⁻¹A, K'; K, -(H + δ)]. Cones and short inequalities are condensed
/// into the first block. Equalities and long inequalities, which would fill it, are kept as the rows K.
/// </summary>
internal sealed class CondensedMatrix
{
    private const int LongestCondensedRow = 12;
    private readonly int[] condensedRows;

    // For each entry that is listed, its place among the values. Many entries add up in one place.
    private readonly int[] slots;

    // The variables that each cone touches, and its rows of A as a dense block with a column for each of them.
    private readonly int[] coneColumnStarts,
        coneColumns;
    private readonly double[] coneBlocks;

    // What P, K and δ alone put in the place of each entry of a short inequality or a cone.
    private readonly double[] constantParts;
    private readonly double[] weighted;
    private readonly Cones cones;
    private readonly int equations,
        firstCondensedEntry;
    private SparseMatrix a;

    public CondensedMatrix(ConeProgram program, Cones cones)
    {
        (a, this.cones, equations) = (program.A, cones, program.ZeroRows);
        var (kept, condensed) = (new List<int>(program.ZeroRows), new List<int>(program.NonnegativeRows));
        for (var row = 0; row < cones.Starts[0]; row++)
        {
            (row < program.ZeroRows || a.Length(row) > LongestCondensedRow ? kept : condensed).Add(row);
        }

        (KeptRows, condensedRows) = ([.. kept], [.. condensed]);
        (coneColumnStarts, coneColumns) = ColumnsOfCones();
        coneBlocks = new double[program.ConeSizes.Select((rows, cone) => rows * ColumnsOf(cone).Length).Sum()];
        weighted = new double[program.ConeSizes.DefaultIfEmpty().Max()];

        var size = program.Variables + KeptRows.Length;
        using var entries = ListEntries(program, size, out firstCondensedEntry);
        var graph = entries.ToGraph();
        var order = ChooseOrder(program, graph);
        (Positions, Signs) = (new int[size], new double[size]);
        for (var position = 0; position < size; position++)
        {
            Positions[order.Nodes[position]] = position;
            Signs[position] = order.Nodes[position] < program.Variables ? 1 : -1;
        }

        ((var lower, slots), var supernodes) = ParallelLoop.Both(
            () => entries.ToLower(Positions),
            () => new Supernodes(graph, order, Positions),
            program.IsLarge
        );
        Pattern = new(lower, supernodes);
        (constantParts, Values) = (new double[slots.Length - firstCondensedEntry], new double[lower.Count]);
    }

    public int[] KeptRows { get; }

    /// <summary>The place in the elimination order of each variable, then of each kept row.</summary>
    public int[] Positions { get; }

    /// <summary>The sign of each pivot, by position: positive for a variable, and negative for a kept row.</summary>
    public double[] Signs { get; }

    public FactorPattern Pattern { get; }

    /// <summary>Of the lower triangle, in the order of the pattern's entries.</summary>
    public double[] Values { get; }

    /// <summary>Takes the numbers of a program of the analysed pattern.</summary>
    /// <param name="ofVariables">δ in the first block.</param>
    public void Load(ConeProgram program, double ofVariables)
    {
        a = program.A;
        var values = Values;
        Array.Clear(values);
        Array.Clear(coneBlocks);
        var entry = 0;
        for (; entry < Positions.Length; entry++)
        {
            values[slots[entry]] = entry < program.Variables ? ofVariables : -Cones.Regularisation;
        }

        foreach (var value in program.P.Values)
        {
            values[slots[entry++]] += value;
        }

        foreach (var row in KeptRows)
        {
            foreach (var value in a.Values.AsSpan(a.Starts[row], a.Length(row)))
            {
                values[slots[entry++]] += value;
            }
        }

        for (; entry < slots.Length; entry++)
        {
            constantParts[entry - firstCondensedEntry] = values[slots[entry]];
        }

        for (int cone = 0, block = 0; cone < program.ConeSizes.Length; cone++)
        {
            var columns = ColumnsOf(cone);
            var size = program.ConeSizes[cone];
            for (int i = 0, row = cones.Starts[cone]; i < size; i++, row++)
            {
                for (var k = a.Starts[row]; k < a.Starts[row + 1]; k++)
                {
                    coneBlocks[block + (columns.IndexOf(a.Indices[k]) * size) + i] = a.Values[k];
                }
            }

            block += columns.Length * size;
        }
    }

    /// <summary>Fills <see cref="Values"/> for the cones' present scaling.</summary>
    public void Assemble()
    {
        var values = Values;
        for (var place = 0; place < constantParts.Length; place++)
        {
            values[slots[firstCondensedEntry + place]] = constantParts[place];
        }

        for (
            int kept = equations, node = Positions.Length - KeptRows.Length + kept;
            kept < KeptRows.Length;
            kept++, node++
        )
        {
            values[slots[node]] = -Cones.Regularisation - cones.Diagonal[KeptRows[kept]];
        }

        // A short inequality with the row a adds a a' / (H + δ).
        var entry = firstCondensedEntry;
        foreach (var row in condensedRows)
        {
            var coefficients = a.Values.AsSpan(a.Starts[row], a.Length(row));
            if (cones.Weights[row] == 0)
            {
                entry += SymmetricEntries.PairsOf(coefficients.Length);
                continue;
            }

            for (var j = 0; j < coefficients.Length; j++)
            {
                for (var i = 0; i <= j; i++)
                {
                    values[slots[entry++]] += cones.Weights[row] * coefficients[i] * coefficients[j];
                }
            }
        }

        // A cone with the block B adds B'(H + δ)⁻¹B.
        for (int cone = 0, block = 0; cone < coneColumnStarts.Length - 1; cone++)
        {
            var (size, count) = (
                cones.Starts[cone + 1] - cones.Starts[cone],
                coneColumnStarts[cone + 1] - coneColumnStarts[cone]
            );
            var isIgnored = cones.IsIgnored(cone);
            entry += isIgnored ? SymmetricEntries.PairsOf(count) : 0;
            for (var j = 0; j < count && !isIgnored; j++)
            {
                cones.Weigh(cone, coneBlocks.AsSpan(block + (j * size), size), weighted);
                for (var i = 0; i <= j; i++)
                {
                    var sum = 0.0;
                    for (var k = 0; k < size; k++)
                    {
                        sum += coneBlocks[block + (i * size) + k] * weighted[k];
                    }

                    values[slots[entry++]] += sum;
                }
            }

            block += count * size;
        }
    }

    private ReadOnlySpan<int> ColumnsOf(int cone) =>
        coneColumns.AsSpan(coneColumnStarts[cone]..coneColumnStarts[cone + 1]);

    private (int[] Starts, int[] Columns) ColumnsOfCones()
    {
        List<int> columns = [];
        var starts = new int[cones.Starts.Length];
        for (var cone = 0; cone < starts.Length - 1; cone++)
        {
            foreach (var column in a.Indices.AsSpan(a.Starts[cones.Starts[cone]]..a.Starts[cones.Starts[cone + 1]]))
            {
                if (columns.IndexOf(column, starts[cone]) < 0)
                {
                    columns.Add(column);
                }
            }

            starts[cone + 1] = columns.Count;
        }

        return (starts, [.. columns]);
    }

    // In the order in which Load and then Assemble visit them: the diagonal, P, K, short inequalities and cones.
    private SymmetricEntries ListEntries(ConeProgram program, int size, out int firstCondensed)
    {
        var further =
            KeptRows.Sum(a.Length)
            + condensedRows.Sum(row => SymmetricEntries.PairsOf(a.Length(row)))
            + Enumerable
                .Range(0, program.ConeSizes.Length)
                .Sum(cone => SymmetricEntries.PairsOf(ColumnsOf(cone).Length));
        var entries = new SymmetricEntries(size, program.P, further);
        for (var kept = 0; kept < KeptRows.Length; kept++)
        {
            entries.AddColumn(a.IndicesOf(KeptRows[kept]), program.Variables + kept);
        }

        firstCondensed = entries.Count;
        foreach (var row in condensedRows)
        {
            entries.AddPairs(a.IndicesOf(row));
        }

        for (var cone = 0; cone < program.ConeSizes.Length; cone++)
        {
            entries.AddPairs(ColumnsOf(cone));
        }

        return entries;
    }

    private EliminationOrder ChooseOrder(ConeProgram program, SparsePattern graph)
    {
        if (program.Stages is not { } stages)
        {
            return EliminationOrder.General(graph);
        }

        var byNode = stages[..graph.Lines];
        for (var kept = program.ZeroRows; kept < KeptRows.Length; kept++)
        {
            byNode[program.Variables + kept] = stages[program.Variables + KeptRows[kept]];
        }

        return StagedOrder.Of(graph, byNode);
    }
}
